using Kconfig.Evaluation;
using Kconfig.Text;

namespace Kconfig.Tests;

public class DiagnosticTests
{
    [Theory]
    [InlineData("confg A; \tbool",
        "1:1: error unknown-statement: 'confg' is not a statement; did you mean config?")]
    [InlineData("config A; bool; depends B", "3:9: error syntax: expected 'on', found 'B'")]
    [InlineData("config A; bool; default (B", "3:11: error syntax: expected ')', found the end of the line")]
    [InlineData("config; bool", "1:7: error syntax: expected the name of a symbol, found the end of the line")]
    [InlineData("menu \"m\"; config A; bool", "1:1: error unclosed-block: this block has no 'endmenu' in its file")]
    [InlineData("menu \"m\"; if A; endmenu", "3:1: error unmatched-end: the block at Kconfig:2 needs 'endif' here")]
    [InlineData("endif", "1:1: error unmatched-end: this 'endif' closes nothing that was opened in its file")]
    [InlineData("comment \"c\"; select A", "2:1: error misplaced: 'select' cannot stand under 'comment'")]
    [InlineData("source \"gone\"", "1:8: error missing-file: there is no file gone")]
    [InlineData("source \"Kconfig\"", "1:8: error source-loop: Kconfig sources itself: Kconfig -> Kconfig")]
    [InlineData("X = $(X); $(info,$(X))", "2:1: error macro-loop: the variable 'X' refers to itself")]
    [InlineData("$(info,a,b)", "1:1: error macro-arguments: 'info' takes 1 argument, not 2")]
    [InlineData("$(error-if,y,too old)", "1:1: error error-if: too old")]
    [InlineData("X := $(shell,true)",
        "1:1: error no-shell: commands are not allowed, and this one was not run: true")]
    [InlineData("config A; string; default \"$(X\"", "3:10: error unclosed-macro: this '$(' has no ')' on its line")]
    [InlineData("config y; bool", "1:8: error constant-defined: 'y' is a constant, and cannot be defined")]
    public void OneFaultGivesOneErrorAtItsPlace(string text, string expected) =>
        Assert.Equal("Kconfig:" + expected, Assert.Single(Trees.Errors(text)).ToString());

    [Theory]
    [InlineData("linux-6.12", "config A; bool; ---help---;   text",
        "linux-2.6.9 to linux-5.8, u-boot, buildroot, kconfiglib, busybox, axtls and toybox", "write `help`")]
    [InlineData("linux-6.12", "config A; boolean", "linux-2.6.9 to linux-4.15, kconfiglib", "write `bool`")]
    [InlineData("linux-6.12", "config A; bool; option modules", "linux-2.6.18 to linux-5.12", "write `modules`")]
    [InlineData("linux-6.12", "config A; string; option env=\"A\"",
        "linux-2.6.25 to linux-4.17, buildroot and kconfiglib", "$(NAME)")]
    [InlineData("linux-6.12", "osource \"x\"", "kconfiglib", "write `source`")]
    [InlineData("linux-6.12", "config A; bool; transitional", "linux-6.18 to linux-7.0", "a prompt")]
    [InlineData("linux-6.18", "config A; bool; depends on B if C", "linux-7.0", "X || Y = n")]
    [InlineData("linux-6.12", "choice; prompt \"c\"; config A; tristate \"a\"; endchoice",
        "linux-2.6.9 to linux-6.10", "make each member `bool`")]
    [InlineData("linux-6.12", "source a/Kconfig", "linux-2.6.9 to linux-4.20", "put it in quotes")]
    [InlineData("linux-4.9", "config A; bool; imply B", "linux-4.10 to linux-7.0", "`default`")]
    [InlineData("u-boot", "config A; bool; modules",
        "linux-5.13 to linux-7.0, barebox, coreboot and openwrt", "write `option modules`")]
    public void SyntaxOfAnotherEraSaysWhoAcceptsIt(string dialect, string text, string accepting, string remedy)
    {
        var error = Assert.Single(Trees.Errors(text, dialect));
        Assert.StartsWith("accepted by " + accepting, error.Notes[0]);
        Assert.Contains(remedy, error.Notes[1]);
    }

    [Theory]
    [InlineData("config A; bool", "linux-7.0")]
    [InlineData("choice; bool \"c\"; config A; bool \"a\"; endchoice", "linux-6.12")]
    [InlineData("config A; bool; ---help---;   text", "linux-5.8")]
    [InlineData("config A; string; option env=\"A\"", "linux-4.17")]
    [InlineData("config A; boolean", "linux-4.15")]
    public void AnUnknownTreeGetsTheNewestDialectThatAcceptsIt(string text, string dialect) =>
        Assert.Equal(dialect, Trees.Load(text, dialect: null).Dialect.Name);

    [Fact]
    public void AllErrorsAreListedWithTheirLines()
    {
        using var sandbox = new Sandbox("config A\n\tbool\n\tdefault y if\nconfig B\n\tbol \"b\"\n");
        var outcome = sandbox.Run("alldefconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains(
            "Kconfig:3:14: error syntax: expected a symbol or a value, found the end of the line\n"
            + "    \tdefault y if\n"
            + "    \t            ^\n",
            outcome.Errors);
        Assert.Contains(
            "Kconfig:5:2: error unknown-statement: 'bol' is not a statement; did you mean bool?\n",
            outcome.Errors);
        Assert.False(sandbox.Has(".config"));
        Assert.Equal(1, sandbox.Run("conf --alldefconfig Kconfig").Status);
    }

    // `conf` lets go of each file once it is parsed, so this line is counted in a second reading.
    [Fact]
    public void ALateWarningNamesItsLineInAFileThatWasLetGo()
    {
        using var sandbox = new Sandbox("source \"first\"\nsource \"second\"\n");
        sandbox.Write("first", Trees.Lines("; ; config ON; def_bool y; select T"));
        sandbox.Write("second", Trees.Lines("config T; int"));
        Assert.Equal(
            "first:5:warning: 'T' has wrong type. 'select' only accept arguments of bool and tristate type\n",
            sandbox.Ok("conf --alldefconfig Kconfig").Errors);
    }

    [Fact]
    public void AFileThatGoesAfterItWasLetGoSpoilsNoValue()
    {
        using var sandbox = new Sandbox("source \"first\"\n$(shell,rm first)\n");
        sandbox.Write("first", Trees.Lines("""
            menu "Kept"
            config S; string "s"; default "text"
            config ON; def_bool y; select S
            endmenu
            """));
        Assert.Contains("has wrong type", sandbox.Ok("conf --alldefconfig Kconfig").Errors);
        Assert.Contains("# Kept\n#\nCONFIG_S=\"text\"\n", sandbox[".config"]);
    }

    [Fact]
    public void ALoopIsReportedLinkByLink()
    {
        var error = Assert.Single(Trees.Errors("""
            config A; bool "a"; depends on B; select C
            config B; bool; default C
            config C; bool
            """));
        Assert.Equal(
            ["Kconfig:3: A depends on B", "Kconfig:7: B takes its default from C", "Kconfig:4: C is selected by A"],
            error.Notes.Take(3));
        Assert.Contains("into `depends on`", error.Notes[^1]);
    }

    [Fact]
    public void ALoopMayPassThroughAChoice()
    {
        var error = Assert.Single(Trees.Errors("""
            choice; prompt "c"
            config A; bool "a"
            config B; bool "b"; depends on A
            endchoice
            """));
        string[] links =
        [
            "Kconfig:3: A is a member of <choice \"c\">",
            "Kconfig:5: <choice \"c\"> has the member B",
            "Kconfig:7: B depends on A",
        ];
        Assert.Equal(links, error.Notes.Take(3));
    }

    [Fact]
    public void OldDialectsOnlyWarnOfLoops()
    {
        List<Diagnostic> warnings = [];
        Trees.Load("config A; bool; default B; config B; bool; default A", "buildroot", warnings.Add);
        Assert.Equal("dependency-loop", Assert.Single(warnings).Id);
    }

    [Fact]
    public void AnUnmetSelectNamesTheSelectorAndTheFalsePart()
    {
        using var sandbox = new Sandbox(Trees.Lines("""
            config ON; def_bool y; select T
            config OFF; bool
            config T; bool; depends on ON && OFF
            """));
        Assert.Equal(
            "Kconfig:3:1: warning unmet-select: ON selects T, which depends on OFF [=n] (Kconfig:8)\n",
            sandbox.Ok("alldefconfig").Errors);
        sandbox.Variables["KCONFIG_WERROR"] = "";
        Assert.Equal(1, sandbox.Run("conf --olddefconfig Kconfig").Status);
    }

    [Theory]
    [InlineData("config X; def_bool y if B != y", "linux-6.12", "y", true)]
    [InlineData("config X; def_bool y if B != y", "linux-6.8", "n", false)]
    [InlineData("config X; bool \"x\"; default y; depends on B != y && B", "linux-6.12", "n", false)]
    public void BoolNotEqualYIsMisreadOnlyWhereTheReferenceSurvivesIt(
        string text, string dialect, string value, bool warns)
    {
        List<Diagnostic> warnings = [];
        var tree = Trees.Load("config B; def_bool y; " + text, dialect, warnings.Add);
        Assert.Equal(value, new Configuration(tree)["X"]);
        Assert.Equal(warns, warnings.Exists(warning => warning.Id == "bool-not-equal-y"));
    }
}
