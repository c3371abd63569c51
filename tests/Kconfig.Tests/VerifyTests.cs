namespace Kconfig.Tests;

/// <summary>The project's tool here is a script that gives a fixed answer.</summary>
public sealed class VerifyTests : IDisposable
{
    private const string Header = "#\n# Automatically generated file; DO NOT EDIT.\n# Main menu\n#\n";
    private const string Body = "\n#\n# M\n#\n# CONFIG_A is not set\n";

    private readonly Sandbox box = new("menu \"M\"\nconfig A\n\tbool \"a\"\nendmenu\n");

    public void Dispose() => box.Dispose();

    private void ToolRuns(string recipe) => box.Write("Makefile", $"allnoconfig:\n\t{recipe}\n");

    private void ToolWrites(string config)
    {
        box.Write("answer", config);
        ToolRuns("cp answer .config; touch litter");
    }

    [Fact]
    public void EqualResultsLeaveTheTreeAsItWas()
    {
        ToolWrites($"{Header}{Body}# end of M\n");
        box.Write(".config", "CONFIG_A=y\n");
        Assert.StartsWith("allnoconfig: identical\n", box.Ok("verify allnoconfig").Output);
        Assert.Equal("CONFIG_A=y\n", box[".config"]);
        Assert.False(box.Has("litter"));
    }

    [Fact]
    public void AVariableThatNamesTheTreeNamesTheCopy()
    {
        ToolWrites($"{Header}{Body}# end of M\n");
        ToolRuns("cp answer .config; touch $(TOP)/litter");
        box.Ok($"TOP={box.Folder} verify allnoconfig");
        Assert.False(box.Has("litter"));
    }

    [Fact]
    public void OneRunLeavesNoConfigurationForTheNext()
    {
        ToolWrites($"{Header}{Body}# end of M\n");
        const string AutoConf = "include/config/auto.conf";
        ToolRuns($"mkdir -p include/config; test ! -e {AutoConf} && tee .config <answer >{AutoConf}");
        Assert.Contains("2 of 2", box.Ok("verify allnoconfig allnoconfig").Output);
    }

    [Fact]
    public void ADifferenceComesWithTheSwitchThatExplainsIt()
    {
        ToolWrites(Header + Body);
        var outcome = box.Run("--dialect linux-6.12 verify --json allnoconfig");
        Assert.Equal(1, outcome.Status);
        var trial = outcome.Json.GetProperty("trials")[0];
        Assert.Equal(10, trial.GetProperty("line").GetInt32());
        Assert.Equal("# end of M", trial.GetProperty("ours").GetString());
        Assert.Equal("writesMenuEnds", trial.GetProperty("switch").GetString());
    }

    [Theory]
    [InlineData("yes")]
    [InlineData("sleep 100")]
    [InlineData("false")]
    [InlineData("true")]
    public void AToolWithNoResultProvesNothing(string recipe)
    {
        ToolRuns(recipe);
        var outcome = box.Run("verify --tool-timeout 1 allnoconfig");
        Assert.Equal(2, outcome.Status);
        Assert.Contains("not compared", outcome.Output);
    }

    [Fact]
    public void NothingRunsWithoutAShell()
    {
        ToolRuns($"touch {box.Outside}/ran");
        Assert.Equal(2, box.Run("--no-shell verify allnoconfig").Status);
        Assert.False(File.Exists($"{box.Outside}/ran"));
    }
}
