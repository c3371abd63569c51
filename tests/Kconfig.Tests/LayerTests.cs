using Kconfig.Tests.Layering;

namespace Kconfig.Tests;

/// <summary>Holds the sources to the architecture, and shows on planted files that each rule can fail.</summary>
public class LayerTests
{
    /// <summary>A folder may use only those before it, and no front end may use another.</summary>
    private static readonly LayerTable Table = new(
        new("src/Kconfig", Role.Library,
        [
            "Text", "Hosting", "Dialects", "Syntax", "Model", "Evaluation", "Loading", "ConfigFiles", "Conf",
            "Probes", "Make", "Tools", "Projects",
        ]),
        new("src/Kconfig.Analysis", Role.Library,
        [
            "Logic", "Graph", "Formulas", "Explaining", "Fixing", "Exporting", "Presence", "Kbuild", "Sources",
            "Covering", "Checks",
        ]),
        new("src/Json", Role.Library, [Part.RootFiles]),
        new("src/Kconfig.Workflows", Role.Library,
        [
            "Inputs", "Configuring|Upgrading|Reasoning|Findings|Code|Editing|Formatting|Adopting",
            "Authoring",
        ]),
        new("src/Native", Role.FrontEndSupport, [Part.RootFiles]),
        new("src/Kconfig.Cli", Role.FrontEnd,
        [
            "Output", "Input", "Configure|LookUp|Reason|Inspect|Adopt|Status", Part.RootFiles,
        ]),
        new("src/Kconfig.LanguageServer", Role.FrontEnd, [Part.Everything]),
        new("src/Kconfig.Terminal", Role.FrontEnd, [Part.Everything]));

    private static readonly string[] CodeFolders = ["src", "tests", "examples"];
    private static readonly UseRules UseRules = new(Table);
    private static readonly TextRules TextRules = new(Table);
    private static readonly List<RepositoryFile> Sources = RepositoryFile.Under("src", ".cs");
    private static readonly Lazy<BoundSources> Bound = new(() => BoundSources.Of(Sources));

    private static readonly Lazy<List<Use>> Uses =
        new(() => [.. Sources.AsParallel().AsOrdered().SelectMany(Bound.Value.UsesIn)]);

    [Fact]
    public void EverySourceFolderIsInTheTable() => AssertNone(UseRules.UnlistedFolders(Sources));

    [Fact]
    public void EveryNameIsBound() => AssertNone(UseRules.UnboundNames(Uses.Value));

    [Fact]
    public void EveryArrowPointsToAnEarlierLayer() => AssertNone(UseRules.WrongArrows(Uses.Value));

    [Fact]
    public void TheLibrariesLeaveTheProcessAlone() => AssertNone(UseRules.UsesOfTheProcess(Uses.Value));

    [Fact]
    public void NoFrontEndSeesInternals() =>
        AssertNone(CodeAndProjectFiles().SelectMany(TextRules.InternalsForFrontEnds));

    [Fact]
    public void EachFileNamesItsOwnUsings() =>
        AssertNone(CodeAndProjectFiles().SelectMany(TextRules.ProjectWideUsings));

    [Fact]
    public void NoLineIsTooLong() => AssertNone(FilesOfKind(".cs").SelectMany(TextRules.LongLines));

    [Fact]
    public void TheRealSourcesBreakATableThatIsUpsideDown()
    {
        var upsideDown = new UseRules(new LayerTable(new Part("src/Kconfig", Role.Library, ["Model", "Text"])));
        Assert.Contains(upsideDown.WrongArrows(Uses.Value), arrow => arrow.Contains("src/Kconfig/Model may not use"));
    }

    [Theory]
    [InlineData("src/Kconfig/Text", "Kconfig.Text", "Kconfig.Model.KconfigTree", "src/Kconfig/Model")]
    [InlineData("src/Kconfig/Projects", "Kconfig.Projects", "Kconfig.Analysis.Fixer", "src/Kconfig.Analysis/Fixing")]
    [InlineData("src/Kconfig.Analysis/Explaining", "Kconfig.Analysis", "Fixer", "src/Kconfig.Analysis/Fixing")]
    public void APlantedArrowIsReported(string folder, string space, string type, string targetFolder)
    {
        string name = type.Split('.')[^1];
        Assert.Equal(
            [$"{folder}/Planted.cs:4: {folder} may not use {name} of {targetFolder}/{name}.cs"],
            Plant(folder, space, $"typeof({type})"));
    }

    [Theory]
    [InlineData("src/Kconfig.Analysis/Fixing")]
    [InlineData("src/Kconfig.Analysis/Checks")]
    [InlineData("src/Kconfig.Terminal/Pages")]
    public void APlantedArrowTheRightWayPasses(string folder) =>
        Assert.Empty(Plant(folder, "Kconfig.Analysis", "typeof(Fixer)"));

    [Fact]
    public void AnExtensionMethodCountsThoughItsTypeIsNotNamed()
    {
        var extensions = new RepositoryFile(
            "src/Kconfig/Make/Later.cs",
            "namespace Kconfig.Text; static class Later { public static int Twice(this int n) => 2 * n; }");
        Assert.Equal(
            ["src/Kconfig/Text/Planted.cs:4: src/Kconfig/Text may not use Later.Twice of src/Kconfig/Make/Later.cs"],
            Plant("src/Kconfig/Text", "Kconfig.Text", "1.Twice()", Bound.Value.With(extensions)));
    }

    [Theory]
    [InlineData("src/Kconfig.Cli/Reason", "src/Kconfig.Cli/Input", true)]
    [InlineData("src/Kconfig.Cli/Reason", "src/Kconfig.Cli/LookUp", false)]
    [InlineData("src/Kconfig.Cli/LookUp", "src/Kconfig.Cli/Reason", false)]
    [InlineData("src/Kconfig.Cli/Reason", "src/Kconfig.Cli", false)]
    [InlineData("src/Kconfig.Cli", "src/Kconfig.Cli/Reason", true)]
    [InlineData("src/Kconfig.Cli", "src/Kconfig.Terminal", false)]
    [InlineData("src/Kconfig.Terminal", "src/Kconfig.Cli/Output", false)]
    [InlineData("src/Kconfig.Terminal/Pages", "src/Kconfig.Terminal", true)]
    [InlineData("src/Kconfig.Terminal", "src/Native", true)]
    [InlineData("src/Native", "src/Kconfig.Cli/Output", false)]
    public void FrontEndsAndCommandsStandSideBySide(string from, string to, bool allowed) =>
        Assert.Equal(allowed, Table.LayerOf(from).MayUse(Table.LayerOf(to)));

    [Theory]
    [InlineData("src/Kconfig/Conf", "Console.Out", "Console.Out")]
    [InlineData("src/Kconfig/Hosting", "System.Console.ReadLine()", "Console.ReadLine")]
    [InlineData("src/Kconfig/Hosting", "Environment.GetEnvironmentVariables()", "Environment.GetEnvironmentVariables")]
    [InlineData("src/Kconfig/Hosting", "Environment.CurrentDirectory", "Environment.CurrentDirectory")]
    [InlineData("src/Kconfig.Analysis/Logic", "Environment.ProcessorCount", "Environment.ProcessorCount")]
    [InlineData("src/Kconfig.Workflows/Code", "new System.Diagnostics.Process()", "Process")]
    public void APlantedUseOfTheProcessIsReported(string folder, string expression, string used) =>
        Assert.Equal([$"{folder}/Planted.cs:4: {folder} may not use {used}"], Plant(folder, "Kconfig", expression));

    [Theory]
    [InlineData("src/Kconfig/Hosting", "Environment.TickCount64 + Environment.ProcessorCount")]
    [InlineData("src/Native", "Environment.CurrentDirectory")]
    [InlineData("src/Kconfig.Cli", "Console.Out")]
    public void APlantedUseOfTheProcessPassesWhereItBelongs(string folder, string expression) =>
        Assert.Empty(Plant(folder, "Kconfig", expression));

    [Theory]
    [InlineData("src/Kconfig")]
    [InlineData("src/Kconfig/Helpers")]
    [InlineData("src/Kconfig/Text/More")]
    [InlineData("src/Kconfig.Other")]
    public void APlantedFolderIsReported(string folder) =>
        Assert.Equal([$"{folder}/Planted.cs:1: {folder} is not in the table of layers"], Plant(folder, "Kconfig", "1"));

    [Fact]
    public void APlantedUnknownNameIsReported() => Assert.Equal(
        ["src/Kconfig/Text/Planted.cs:4: 'Nothing' is unknown or ambiguous among all projects' sources"],
        Plant("src/Kconfig/Text", "Kconfig.Text", "Nothing"));

    [Theory]
    [InlineData("a.props", "<Project>\n<InternalsVisibleTo Include='Kconfig.Tests;kconf' />\n</Project>")]
    [InlineData("a.cs", "[assembly: InternalsVisibleTo(\"Kconfig.Tests\")]\n[assembly: InternalsVisibleTo(\"kconf\")]")]
    public void PlantedInternalsForAFrontEndAreReported(string name, string text) => Assert.Equal(
        [$"{name}:2: internals are visible to the front end kconf"],
        TextRules.InternalsForFrontEnds(new RepositoryFile(name, text)));

    [Theory]
    [InlineData("a.csproj", "<Project><Using Include='Xunit' />\n<Using Include='Kconfig.Text' />\n</Project>")]
    [InlineData("a.cs", "global using Xunit;\nglobal using Kconfig.Text;\nusing Kconfig.Model;")]
    public void APlantedProjectWideUsingIsReported(string name, string text) => Assert.Equal(
        [$"{name}:2: the whole project is given Kconfig.Text"],
        TextRules.ProjectWideUsings(new RepositoryFile(name, text)));

    [Fact]
    public void APlantedLongLineIsReported()
    {
        var file = new RepositoryFile("a.cs", $"{new string('é', 120)}\n{new string('x', 121)}\n");
        Assert.Equal(["a.cs:2: 121 columns, where the most is 120"], TextRules.LongLines(file));
    }

    /// <summary>All that is wrong with an extra file that has this expression on line 4.</summary>
    private static List<string> Plant(string folder, string space, string expression, BoundSources among = null)
    {
        var file = new RepositoryFile($"{folder}/Planted.cs", $$"""
            namespace {{space}};
            static class Planted
            {
                static object Value => {{expression}};
            }
            """);
        var uses = (among ?? Bound.Value).With(file).UsesIn(file);
        return
        [
            .. UseRules.UnlistedFolders([file]),
            .. UseRules.UnboundNames(uses),
            .. UseRules.WrongArrows(uses),
            .. UseRules.UsesOfTheProcess(uses),
        ];
    }

    private static IEnumerable<RepositoryFile> FilesOfKind(params string[] extensions) =>
        CodeFolders.SelectMany(folder => RepositoryFile.Under(folder, extensions));

    private static IEnumerable<RepositoryFile> CodeAndProjectFiles() =>
        FilesOfKind(".cs", ".csproj", ".props", ".targets").Append(RepositoryFile.Read("Directory.Build.props"));

    // Assert.Empty would cut the list short.
    private static void AssertNone(IEnumerable<string> violations)
    {
        string report = string.Join('\n', violations);
        Assert.True(report == "", report);
    }
}
