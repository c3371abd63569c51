using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Sources;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Tests;

/// <summary>The public entry points, held to what the command gives.</summary>
public class LibraryTests
{
    private static readonly Dictionary<string, Func<Workspace, Configuration>> Goals = new()
    {
        ["allnoconfig"] = workspace => workspace.AllNoConfig(),
        ["allyesconfig"] = workspace => workspace.AllYesConfig(),
        ["allmodconfig"] = workspace => workspace.AllModConfig(),
        ["alldefconfig"] = workspace => workspace.AllDefConfig(),
        ["olddefconfig"] = workspace => workspace.Read(),
        ["randconfig --seed 7"] = workspace => workspace.RandConfig(7),
        ["defconfig sensor"] = workspace => workspace.Defconfig("sensor"),
    };

    public static TheoryData<string> GoalNames => [.. Goals.Keys];

    [Theory]
    [MemberData(nameof(GoalNames))]
    public void AGoalWritesWhatTheCommandWrites(string goal)
    {
        using var byCommand = Sandbox.Firmware();
        using var byLibrary = Sandbox.Firmware();
        byCommand.Ok(goal);
        byCommand.Ok("syncconfig");
        using var workspace = Open(byLibrary);
        var configuration = Goals[goal](workspace);
        Assert.False(byLibrary.Has(".config"));
        workspace.Write(configuration);
        workspace.SyncConfig();
        foreach (string file in (string[])[".config", "include/generated/autoconf.h"])
            Assert.Equal(byCommand[file], byLibrary[file]);
    }

    [Fact]
    public void MergingExplainsTheFragmentsAndLeavesTheBasis()
    {
        using var sandbox = ToyKernel.Make();
        using var workspace = Open(sandbox);
        var basis = workspace.AllModConfig();
        List<DroppedValue> dropped = [];
        var fragment = File("more", "CONFIG_NET=n; CONFIG_GONE=y; # CONFIG_TYPO is not set");
        var merged = workspace.Merge(basis, [fragment], dropped.Add);
        Assert.Equal("m", basis["WIFI"]);
        Assert.Equal("n", merged["WIFI"]);
        Assert.Equal("m", merged["DISK"]);
        Assert.Equal(["GONE", "TYPO"], dropped.Select(drop => drop.Request.Name));
        Assert.Equal(["more:2", "more:3"], dropped.Select(drop => $"{drop.Request.Location}"));
        Assert.Equal(DropCause.Dependency, dropped[0].Cause);
    }

    [Fact]
    public void ABuildrootDefconfigBelongsToTheWorkspacesTree()
    {
        using var sandbox = new Sandbox()
            .Write("support/kconfig/x", "")
            .Write("Makefile", "")
            .Write("configs/b_defconfig", "BR2_A=y\n")
            .Write("Config.in", Trees.Lines("""
                config FROM; string; option env="BR2_DEFCONFIG"
                config BR2_DEFCONFIG; string "d"; default FROM if FROM != ""
                config BR2_A; bool "a"
                config BR2_B; bool "b"
                """));
        using var workspace = Open(sandbox);
        var configuration = workspace.Defconfig("b");
        configuration.Set(workspace.Tree["BR2_B"], "y");
        workspace.Write(configuration);
        string defconfig = sandbox.PathOf("configs/b_defconfig");
        Assert.EndsWith($"BR2_DEFCONFIG=\"{defconfig}\"\nBR2_A=y\nBR2_B=y\n", sandbox[".config"]);
    }

    [Fact]
    public void ASymbolOfAnotherTreeIsRefused()
    {
        var configuration = new Configuration(Trees.Load("config A; bool \"a\""));
        var foreign = Trees.Load("config B; bool \"b\"")["B"];
        Assert.Throws<ArgumentException>(() => configuration.Set(foreign, "y"));
        Assert.Throws<ArgumentException>(() => configuration.ValueOf(foreign));
        Assert.Equal("n", configuration["A"]);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r")]
    public void AValueCannotAddALine(string lineBreak)
    {
        using var sandbox = new Sandbox("config S\n\tstring \"s\"\n");
        sandbox.Ok("alldefconfig");
        var outcome = sandbox.Run(["set", "--yes", $"S=a{lineBreak}#define EXTRA 1"]);
        Assert.Equal(2, outcome.Status);
        Assert.Equal("S=\"\"", sandbox.Values);
        Assert.Contains("line break", outcome.Errors);
    }

    [Fact]
    public void ACarriageReturnThatWasReadIsKept()
    {
        using var sandbox = new Sandbox(Trees.Lines("config S; string \"s\"; config A; bool \"a\""))
            .Write(".config", "CONFIG_S=\"a\rb\"\n");
        sandbox.Ok("set --yes A=y");
        Assert.Equal("S=\"a\rb\" A=y", sandbox.Values);
    }

    [Fact]
    public void AConfigurationLoadsFromMemory()
    {
        var tree = Trees.Load("config A; bool \"a\"; config N; int \"n\"; range 1 5");
        List<DroppedValue> dropped = [];
        List<Diagnostic> warnings = [];
        SourceFile[] files = [File("base", "CONFIG_A=y; # CONFIG_OLD is not set; what"), File("more", "CONFIG_N=9")];
        var configuration = ConfigLoader.Load(tree, files, dropped.Add, warnings.Add);
        Assert.Equal("y", configuration["A"]);
        Assert.Equal("5", configuration["N"]);
        Assert.Equal([DropCause.InvalidValue, DropCause.OutOfRange], dropped.Select(drop => drop.Cause));
        Assert.Equal("not-an-assignment", Assert.Single(warnings).Id);
    }

    [Fact]
    public void AWorkspaceIsCheckedScannedAndCovered()
    {
        using var sandbox = ToyKernel.Make();
        using var workspace = Open(sandbox);
        Assert.Contains(
            Checker.Check(workspace).Findings,
            finding => finding is { Rule: FindingRules.DeadSymbol, Symbol: "GONE" });
        Assert.Contains(
            Scanner.Scan(workspace, ["init"]).Findings,
            finding => finding is { Rule: FindingRules.DeadFile, File: "init/gone.c" });
        var place = new CodePlace("init/main.c", 3);
        var cancellation = TestContext.Current.CancellationToken;
        var coverage = Coverer.Cover(workspace, workspace.AllNoConfig(), [place], 1, cancellation);
        Assert.Equal("y", coverage.Coverings[0].Fixes[0].Result["DEBUG"]);
    }

    private static Workspace Open(Sandbox sandbox) => new(new WorkspaceOptions { Tree = sandbox.Folder });

    private static SourceFile File(string name, string text) => new(name, RawText.Encode(Trees.Lines(text)));
}
