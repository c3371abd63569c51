using System.Text.Json;
using Kconfig.Analysis.Checks;
using Kconfig.Projects;
using Kconfig.Workflows.Findings;

namespace Kconfig.Tests;

public class SarifTests
{
    private const string Faulty = "config A\n\tbool \"a\"\n\tdefault GONE || LOST # é\n";

    [Fact]
    public void RulesAndRegionsAreWhole()
    {
        using var sandbox = new Sandbox(Faulty);
        var run = Run(sandbox, "");
        foreach (var rule in run.GetProperty("tool").GetProperty("driver").Items("rules"))
        {
            string[] keys = ["shortDescription", "fullDescription", "help"];
            Assert.All(keys, key => Assert.InRange(rule.GetProperty(key).Text("text").Length, 1, 1024));
        }
        var region = PlaceOf(run.Items("results")[0]).GetProperty("region");
        string[] corners = ["startLine", "startColumn", "endLine", "endColumn"];
        Assert.Equal([3, 2, 3, 26], corners.Select(key => region.Number(key)));
    }

    [Fact]
    public void FingerprintsDifferAndSurviveOtherEdits()
    {
        using var sandbox = new Sandbox(Faulty + "\tdefault y\n\tdefault y\n");
        List<string> Fingerprints() => Run(sandbox, "").Items("results")
            .ConvertAll(result => result.GetProperty("partialFingerprints").Text("primaryLocationLineHash"));
        var before = Fingerprints();
        Assert.True(before.Count >= 4);
        Assert.Distinct(before);
        sandbox.Write("Kconfig", $"# moved\n{sandbox["Kconfig"]}config B\n\tbool \"b\"\n");
        Assert.Equal(before, Fingerprints());
    }

    [Theory]
    [InlineData(".git/HEAD", "sub/my%20tree/Kconfig")]
    [InlineData(".git", "sub/my%20tree/Kconfig")]
    [InlineData(".git/HEAD sub/.git", "my%20tree/Kconfig")]
    [InlineData("README", "Kconfig")]
    public void PathsCountFromTheNearestRepository(string marks, string uri)
    {
        using var sandbox = new Sandbox().Write("sub/my tree/Kconfig", Faulty);
        foreach (string mark in marks.Split(' '))
            sandbox.Write(mark, "");
        Directory.CreateSymbolicLink(sandbox.PathOf("link"), "sub/my tree");
        Assert.Equal(uri, UriOf(Run(sandbox, "-C link")));
    }

    [Fact]
    public void AFileOutsideTheRepositoryIsAbsolute()
    {
        using var sandbox = new Sandbox("source \"../outside/part\"\n").Write("../outside/part", Faulty);
        Assert.Equal($"file://{sandbox.Outside}/part", UriOf(Run(sandbox, "")));
    }

    [Fact]
    public void ARunKeepsItsFaultsWithinTheLimit()
    {
        using var sandbox = new Sandbox(Faulty);
        using var workspace = new Workspace(new WorkspaceOptions { Tree = sandbox.Folder });
        var fault = new Finding(FindingRules.DeadSymbol, "A", "Kconfig", 1, "dead");
        var report = new Report([.. Enumerable.Repeat(fault with { Scope = Scope.Note }, 25_001), fault], []);
        var run = JsonDocument.Parse(Sarif.Of(workspace, report, unfold: true)).RootElement.Items("runs")[0];
        Assert.Equal(25_000, run.Items("results").Count);
        Assert.Equal("warning", run.Items("results")[0].Text("level"));
        Assert.Contains("2 results", run.Items("invocations")[0].GetRawText());
    }

    private static JsonElement Run(Sandbox sandbox, string flags) =>
        sandbox.Run($"{flags} check --sarif").Json.Items("runs")[0];

    private static JsonElement PlaceOf(JsonElement result) =>
        result.Items("locations")[0].GetProperty("physicalLocation");

    private static string UriOf(JsonElement run) =>
        PlaceOf(run.Items("results")[0]).GetProperty("artifactLocation").Text("uri");
}
