namespace Kconfig.Tests;

public class ConfWordingTests
{
    private const string Forced =
        "config ON; def_bool y; select T; config T; bool; depends on OFF; config OFF; bool";

    private const string Loop = "config P; bool \"p\"; depends on Q; config Q; bool; default P";

    [Theory]
    [InlineData("linux-6.12", Forced,
        "\nWARNING: unmet direct dependencies detected for T\n  Depends on [n]: OFF [=n]\n"
        + "  Selected by [y]:\n  - ON [=y]\n")]
    [InlineData("linux-4.9", Forced, "warning: (ON) selects T which has unmet direct dependencies (OFF)\n")]
    [InlineData("linux-6.12", "$(warning-if,y,mind the gap)", "Kconfig:1: mind the gap\n")]
    [InlineData("linux-6.12", "$(error-if,y,too old)", "Kconfig:1: too old\n")]
    [InlineData("linux-6.12", "$(info,a,b)", "Kconfig:1: too many function arguments passed to 'info'\n")]
    [InlineData("linux-6.12", "config A", "Kconfig:1:warning: config symbol defined without type\n")]
    [InlineData("linux-6.12", "config N; int; default x", "Kconfig:3:warning: 'N': number is invalid\n")]
    [InlineData("linux-6.12", "source \"Kconfig\"",
        "Recursive inclusion detected.\nInclusion path:\n  current file : Kconfig\n  included from: Kconfig:1\n")]
    public void TheMessageIsTheReferences(string dialect, string text, string expected) =>
        Assert.Equal(expected, Errors(dialect, text, "--alldefconfig"));

    [Theory]
    [InlineData("linux-6.12", Loop,
        "error: recursive dependency detected!\n\tsymbol P depends on Q\n\tsymbol Q default value contains P\n")]
    [InlineData("linux-6.1", Loop,
        "Kconfig:1:error: recursive dependency detected!\nKconfig:1:\tsymbol P depends on Q\nKconfig:6:\tsymbol Q")]
    [InlineData("linux-6.12", "source \"a/b\"",
        "Kconfig:1: can't open file \"a/b\"\nKconfig:1:8: error missing-file: there is no file a/b: there is no")]
    [InlineData("linux-6.12", "confg A", "Kconfig:1: syntax error\nKconfig:1: unknown statement \"confg\"\nKconfig:1:")]
    public void AFailureOpensWithTheReferencesPhrase(string dialect, string text, string expected) =>
        Assert.StartsWith(expected, Errors(dialect, text, "--alldefconfig"));

    [Theory]
    [InlineData("linux-6.12", "CONFIG_A=y\nCONFIG_A=y", "2:warning: override: reassigning to symbol A")]
    [InlineData("linux-6.12", "CONFIG_A=m", "1:warning: symbol value 'm' invalid for A")]
    [InlineData("linux-6.12", "# CONFIG_N is not set", "1:warning: symbol value 'n' invalid for N")]
    [InlineData("linux-6.12", " CONFIG_A=y", "1:warning: unexpected data:  CONFIG_A=y")]
    [InlineData("linux-6.1", "CONFIG_A=y\nCONFIG_B=y", "2:warning: override: B changes choice state")]
    public void ALineOfAConfigurationGetsTheReferencesWarning(string dialect, string lines, string expected)
    {
        const string tree =
            "config N; int \"n\"; choice; prompt \"c\"; config A; bool \"a\"; config B; bool \"b\"; endchoice";
        Assert.Equal($".config:{expected}\n", Errors(dialect, tree, "--olddefconfig", lines + "\n"));
    }

    [Fact]
    public void OnlyConfSaysThatTheInputEnded()
    {
        using var sandbox = new Sandbox(Trees.Lines("config A; bool \"a\""));
        Assert.Contains("Error in reading or end of file.", sandbox.Ok("conf --oldconfig Kconfig").Errors);
        Assert.Equal("", sandbox.Write(".config", "").Ok("oldconfig").Errors);
    }

    [Fact]
    public void SaveDefconfigWritesIntoTheFileThatIsThere()
    {
        using var sandbox = new Sandbox(Trees.Lines("config A; bool \"a\""));
        sandbox.Write(".config", "CONFIG_A=y\n").Write("board", "a longer text than the new\n");
        using var held = new FileStream(sandbox.PathOf("board"), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        sandbox.Ok("conf --savedefconfig=board Kconfig");
        Assert.Equal("CONFIG_A=y\n", new StreamReader(held).ReadToEnd());
    }

    private static string Errors(string dialect, string text, string mode, string config = "")
    {
        using var sandbox = new Sandbox(Trees.Lines(text));
        sandbox.Variables["KCONF_DIALECT"] = dialect;
        return sandbox.Write(".config", config).Run($"conf {mode} Kconfig").Errors;
    }
}
