namespace Kconfig.Tests;

public class MissingSourceTests
{
    [Theory]
    [InlineData("dead/x/Kconfig", "dead is a link to ../vendor/soc, which does not exist")]
    [InlineData("twice/Kconfig", "twice is a link to dead, and so to ../vendor/soc, which does not exist")]
    [InlineData("round/Kconfig", "round is a link to round, and the links go round in a loop")]
    [InlineData("net", "it is a folder; did you mean net/Kconfig?")]
    [InlineData("Net/Kconfig", "net differs from Net only in case")]
    [InlineData("net/kconfig", "net/Kconfig differs from net/kconfig only in case")]
    [InlineData("net/Kconfig ", "'Kconfig ' has a blank at its start or end")]
    [InlineData("net/Kconfig/more", "net/Kconfig is a file, not a folder")]
    [InlineData("net/ipx/Kconfig", "there is no folder net/ipx")]
    [InlineData("module/src/Kconfig", "the folder module is empty; if it is a submodule")]
    [InlineData("net/$(BOARD)/Kconfig.board", ": $(BOARD) is empty or not set")]
    [InlineData("$(PLACE)/Kconfig.board", ": $(BOARD) is empty or not set")]
    public void TheCauseIsNamed(string path, string cause)
    {
        using var sandbox = new Sandbox($"PLACE := net/$(BOARD)\nsource \"{path}\"\n");
        sandbox.Write("net/Kconfig", "\n");
        Directory.CreateDirectory(sandbox.PathOf("module"));
        File.CreateSymbolicLink(sandbox.PathOf("dead"), "../vendor/soc");
        File.CreateSymbolicLink(sandbox.PathOf("twice"), "dead");
        File.CreateSymbolicLink(sandbox.PathOf("round"), "round");
        var outcome = sandbox.Run("alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(cause, outcome.Errors);
        Assert.Contains(cause, sandbox.Run(["-O", sandbox.Outside, "alldefconfig"]).Errors);
    }

    [Fact]
    public void AnEmptySymbolInAnOlderPathIsNamed()
    {
        using var sandbox = new Sandbox("source \"Kconfig.$BOARD\"\n");
        Assert.Contains("$BOARD is empty or not set", sandbox.Run("--dialect linux-4.9 alldefconfig").Errors);
    }
}
