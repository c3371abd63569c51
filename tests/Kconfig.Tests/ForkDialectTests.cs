using Kconfig.Dialects;
using Kconfig.Evaluation;

namespace Kconfig.Tests;

/// <summary>What the recorded cases cannot show of the early dialects and the forks.</summary>
public class ForkDialectTests
{
    private const string OneOption = "config A\n\tbool \"a\"\n";

    [Fact]
    public void LinuxNamesReachBackThroughTheEarlySeries()
    {
        Assert.Equal(["linux-3.1", "linux-3.0", "linux-2.6.39"], DialectCatalog.LinuxNames.TakeLast(33).Take(3));
        Assert.All(DialectCatalog.LinuxNames, name => Assert.Equal(name, DialectCatalog.Named(name).Name));
        Assert.Throws<Text.KconfigException>(() => DialectCatalog.Named("linux-2.4.20"));
    }

    [Fact]
    public void AnEarlyDialectIsNeverGuessed() =>
        Assert.Equal("other-dialect", Trees.Errors("config A; bool; requires B", dialect: null)[0].Id);

    [Fact]
    public void TheDialectSaysWhatALetterMeans()
    {
        using var sandbox = new Sandbox(OneOption).Write(".config", "CONFIG_A=y\n");
        sandbox.Variables["KCONF_DIALECT"] = "linux-6.12";
        Assert.Contains("there is no option -y", sandbox.Run("conf -y Kconfig").Errors);
        Assert.Contains("has no -r FILE", sandbox.Run("conf --olddefconfig -w out Kconfig").Errors);
        sandbox.Variables["KCONF_DIALECT"] = "linux-2.6.32";
        sandbox.Ok("conf -s Kconfig");
        Assert.EndsWith("#define AUTOCONF_INCLUDED\n#define CONFIG_A 1\n", sandbox["include/linux/autoconf.h"]);
        Assert.Matches(@"\n# \w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}\n", sandbox["include/config/auto.conf"]);
    }

    [Fact]
    public void AQuestionWithNoAnswerStopsTheRun()
    {
        using var sandbox = new Sandbox("config SIZE\n\tint \"size\"\n");
        Assert.Contains("SIZE has no valid default", sandbox.Run("--dialect busybox allyesconfig").Errors);
        sandbox.Write("Kconfig", OneOption);
        Assert.Contains("A is new, and the input has ended", sandbox.Run("--dialect busybox oldconfig").Errors);
        Assert.False(sandbox.Has(".config"));
    }

    [Fact]
    public void TheLinesThatBusyBoxWritesForHiddenSymbolsAreNoLoss()
    {
        const string tree = "config S; string; config I; int; config H; hex; config A; def_bool y; config A; bool";
        using var sandbox = new Sandbox(Trees.Lines(tree));
        sandbox.Ok("--dialect busybox allnoconfig");
        Assert.Equal("S=\"\" I=0 H= A=y A=y", sandbox.Values);
        sandbox.Write("copy", sandbox[".config"]);
        Assert.Equal("", sandbox.Ok("--dialect busybox merge --strict copy").Errors);
    }

    [Fact]
    public void ToyboxsGoalsFollowItsPlainGenerator()
    {
        const string tree = """
            config OFF; bool
            menu "Hidden"; depends on OFF
            config A; bool "a"; depends on OFF; depends on !OFF
            config B; bool "b"; depends on OFF && A || A
            config N; int "n"; default 7
            endmenu
            """;
        using var sandbox = new Sandbox(Trees.Lines(tree));
        sandbox.Ok("--dialect toybox allyesconfig");
        Assert.Equal("OFF=n A=y B=n N=7", sandbox.Values);
        Assert.Matches(@"\A# \w{3} .* \d{4}\n\n# CONFIG_OFF is not set\n\n#\n# Hidden\n", sandbox[".config"]);

        sandbox.Write("Kconfig", Trees.Lines(tree + "; config S; bool; select A"));
        Assert.Contains("cannot read `if`, `select`", sandbox.Run("--dialect toybox allyesconfig").Errors);
    }

    [Fact]
    public void ALoopIsFatalInOpenWrtOnlyOnRequest()
    {
        using var sandbox = new Sandbox("config A\n\tbool \"a\"\n\tdepends on A\n");
        sandbox.Variables["KCONF_DIALECT"] = "openwrt";
        Assert.Equal(1, sandbox.Run("conf --fatalrecursive --alldefconfig Kconfig").Status);
        Assert.False(sandbox.Has(".config"));
        sandbox.Ok("conf --syncconfig Kconfig");
        Assert.True(sandbox.Has(".config"));
        Assert.False(sandbox.Has("include"));
    }

    [Theory]
    [InlineData("n", "n")]
    [InlineData("y", "y")]
    public void PickingAnotherTargetResetsTheAnswers(string keeps, string extra)
    {
        const string text = """
            config KEEP; bool "keep"
            config EXTRA; bool "extra"
            choice; prompt "target"; reset if !KEEP; config X; bool "x"; config Y; bool "y"; endchoice
            """;
        var configuration = new Configuration(Trees.Load(text, "openwrt")) { ["KEEP"] = keeps, ["EXTRA"] = "y" };
        configuration.Pick(configuration.Tree["X"]);
        Assert.Equal("y", configuration["EXTRA"]);
        configuration.Pick(configuration.Tree["Y"]);
        Assert.Equal(("y", extra), (configuration["Y"], configuration["EXTRA"]));
    }
}
