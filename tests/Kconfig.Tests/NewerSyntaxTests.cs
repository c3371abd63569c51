using Kconfig.Analysis.Checks;
using Kconfig.Evaluation;

namespace Kconfig.Tests;

public class NewerSyntaxTests
{
    [Fact]
    public void ATransitionalSymbolHandsItsValueOnAndGoes()
    {
        const string tree = "config NEW; bool \"new\"; default OLD; config OLD; bool; transitional";
        using var sandbox = new Sandbox(Trees.Lines(tree)).Write(".config", "CONFIG_OLD=y\n");
        Assert.Equal("", sandbox.Ok("--dialect linux-6.18 listnewconfig").Output);
        sandbox.Ok("--dialect linux-6.18 olddefconfig");
        Assert.Equal("NEW=y", sandbox.Values);
    }

    [Theory]
    [InlineData("select")]
    [InlineData("imply")]
    public void NothingRaisesATransitionalSymbol(string keyword)
    {
        var tree = Trees.Load(
            $"config A; def_bool y; {keyword} OLD; config OLD; bool; transitional; config NEW; def_bool OLD",
            "linux-6.18");
        Assert.Equal("n", new Configuration(tree)["NEW"]);
        var findings = Checker.Check(tree).Findings;
        Assert.Contains(findings, finding => finding is { Rule: "dead-symbol", Symbol: "NEW" });
    }

    [Theory]
    [InlineData("n", "n", "y")]
    [InlineData("n", "y", "n")]
    [InlineData("n", "m", "n")]
    [InlineData("m", "y", "m")]
    public void AConditionalDependencyCountsOnlyWhileItsConditionHolds(
        string dependency, string condition, string value)
    {
        const string text = Trees.Modules + """
            config X; tristate "x"
            config Y; tristate "y"
            config A; def_tristate y; depends on X if Y
            """;
        var configuration = new Configuration(Trees.Load(text, "linux-7.0")) { ["X"] = dependency, ["Y"] = condition };
        Assert.Equal(value, configuration["A"]);
    }
}
