namespace Kconfig.Tests;

public class DroppedValueTests
{
    private const string Tree = Trees.Modules + """
        config ON; def_bool y; select FORCED
        config OFF; bool "off"
        config MOD; def_tristate m
        config DEP; bool "dep"; depends on ON && (OFF || !ON)
        config CAPPED; tristate "capped"; depends on MOD
        config FORCED; bool "forced"
        config SILENT; bool
        config N; int "n"; range 1 9; default 5
        config T; tristate "t"
        config SHY; bool "shy" if OFF
        choice; prompt "c"; config A; bool "a"; config B; bool "b"; endchoice
        """;

    [Theory]
    [InlineData("CONFIG_DEP=y", "dependency", "it depends on OFF [=n] || !ON [=y] (Kconfig:14)")]
    [InlineData("CONFIG_CAPPED=y", "dependency", "it depends on MOD [=m] (Kconfig:17)")]
    [InlineData("CONFIG_SHY=y", "dependency", "its prompt needs OFF [=n] (Kconfig:29)")]
    [InlineData("# CONFIG_FORCED is not set", "selected", "it is selected by ON [=y] (Kconfig:7)")]
    [InlineData("CONFIG_SILENT=y", "no-prompt", "it has no prompt, and nothing gives it a value (Kconfig:20)")]
    [InlineData("CONFIG_N=12", "out-of-range", "its range is 1 to 9 (Kconfig:24)")]
    [InlineData("CONFIG_N=many", "invalid-value", "N is an int, and 'many' is not a decimal number")]
    [InlineData("CONFIG_T=m\nCONFIG_MODULES=n", "modules-off", "modules are off: MODULES [=n]")]
    [InlineData("CONFIG_A=y\nCONFIG_B=y", "choice", "B won its choice (f:2)")]
    [InlineData("CONFIG_T=m\nCONFIG_T=y", "overridden", "the later line f:2 sets T=y")]
    [InlineData("CONFIG_FORCDE=y", "unknown-symbol", "there is no such symbol; did you mean FORCED?")]
    public void EachDroppedValueGetsItsTrueReason(string fragment, string cause, string reason)
    {
        using var sandbox = new Sandbox(Trees.Lines(Tree)).Write("f", fragment);
        sandbox.Ok("alldefconfig");
        var drop = Assert.Single(sandbox.Ok("merge --json f").Json.Items("dropped"));
        Assert.Equal(cause, drop.Text("cause"));
        Assert.Equal(reason, drop.Text("reason"));
        Assert.Equal("f", drop.Text("file"));
        Assert.Equal(1, drop.Number("line"));
    }

    [Fact]
    public void StrictWritesNothing()
    {
        using var sandbox = new Sandbox(Trees.Lines(Tree)).Write("f", "CONFIG_T=y\nCONFIG_DEP=y\n");
        sandbox.Ok("alldefconfig");
        string before = sandbox[".config"];
        var outcome = sandbox.Run("merge --strict f");
        Assert.Equal(1, outcome.Status);
        Assert.Equal(before, sandbox[".config"]);
        Assert.StartsWith("f:2:1: warning dropped: DEP=y became n: ", outcome.Errors);
    }

    [Fact]
    public void AFragmentMayOverrideItsBaseButNotAnotherFragment()
    {
        using var sandbox = new Sandbox(Trees.Lines(Tree))
            .Write("base", "CONFIG_T=y\n")
            .Write("f", "CONFIG_T=m\n")
            .Write("g", "# CONFIG_T is not set\n");
        Assert.Equal("", sandbox.Ok("defconfig --strict base f").Errors);
        Assert.Contains("T=m", sandbox.Values);
        Assert.Contains(
            "f:1:1: warning dropped: T=m became n: the later line g:1 sets T=n",
            sandbox.Ok("defconfig base f g").Errors);
    }

    [Fact]
    public void AFragmentRemovesTheEarlierLineOfAnOlderChoice()
    {
        const string choice = "choice; prompt \"c\"; config A; bool \"a\"; config B; bool \"b\"; endchoice";
        using var sandbox = new Sandbox(Trees.Lines(choice))
            .Write("base", "CONFIG_B=y\n")
            .Write("f", "# CONFIG_B is not set\n");
        sandbox.Ok("--dialect linux-6.1 defconfig base f");
        Assert.Equal("A=y B=n", sandbox.Values);
    }

    [Fact]
    public void OldDefconfigCountsAndItsAdviceWorks()
    {
        using var sandbox = new Sandbox(Trees.Lines(Tree))
            .Write(".config", "CONFIG_DEP=y\nCONFIG_N=12\n# CONFIG_GONE is not set\n");
        string note = sandbox.Ok("olddefconfig").Errors;
        Assert.StartsWith("kconf: note dropped: 2 values of .config were dropped or changed", note);
        string advisedCommand = note.Split('`')[1];
        string warnings = sandbox.Ok(advisedCommand).Errors;
        Assert.Equal(2, warnings.AsSpan().Count("warning dropped"));
    }
}
