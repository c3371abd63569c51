namespace Kconfig.Tests;

public class MergeScriptTests
{
    private const string Tree = """
        config A; bool "a"
        config S; string "s"; default "usual"
        config H; hex "h"; default 0x10
        """;

    [Theory]
    [InlineData("# CONFIG_S is not set\n# CONFIG_H is not set", "A=y S=\"usual\" H=0x10")]
    [InlineData("CONFIG_S=\"new\"\n# CONFIG_S is not set", "A=y S=\"new\" H=0x20")]
    [InlineData("CONFIG_A=maybe\nCONFIG_H=", "A=n S=\"mine\" H=0x10")]
    [InlineData(" CONFIG_A=n\n#CONFIG_S is not set\nCONFIG_H = 1", "A=y S=\"mine\" H=0x20")]
    public void AFragmentRemovesTheLinesThatTheScriptRemoves(string fragment, string expected)
    {
        using var sandbox = Configured().Write("configs/own.config", fragment);
        sandbox.Ok("merge configs/own.config");
        Assert.Equal(expected, sandbox.Values);
    }

    [Fact]
    public void AValueThatIsTakenBackIsToldAndIsNoLoss()
    {
        using var sandbox = Configured().Write("one", "CONFIG_S=\"new\"\n").Write("two", "# CONFIG_S is not set\n");
        Assert.Equal(
            "two:1:1: note unset-value: this takes back S=\"new\", and leaves S to its default\n",
            sandbox.Ok("merge --strict one two").Errors);
        Assert.Equal("A=y S=\"usual\" H=0x20", sandbox.Values);
    }

    private static Sandbox Configured() =>
        new Sandbox(Trees.Lines(Tree)).Write(".config", "CONFIG_A=y\nCONFIG_S=\"mine\"\nCONFIG_H=0x20\n");
}
