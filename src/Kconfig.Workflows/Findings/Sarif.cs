using System.Text.Json;
using Kconfig.Analysis.Checks;
using Kconfig.Json;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Findings;

/// <summary>A report as SARIF 2.1.0.</summary>
public static class Sarif
{
    /// <param name="workspace">The tree that the report is about.</param>
    /// <param name="report">What was found.</param>
    /// <param name="unfold">Also list, as notes, the findings that are no fault of the tree.</param>
    public static ReadOnlyMemory<byte> Of(Workspace workspace, Report report, bool unfold = false)
    {
        ArgumentNullException.ThrowIfNull(workspace);
        return JsonWriting.Document(json =>
        {
            json.Text("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
            json.Text("version", "2.1.0");
            json.ArrayOfOne("runs", () => WriteRun(json, report, unfold));
        });
    }

    private static void WriteRun(Utf8JsonWriter json, Report report, bool unfold)
    {
        var listed = report.Findings.Where(finding => unfold || finding.Scope == Scope.Tree);
        json.Object("tool", () => json.Object("driver", () => WriteDriver(json)));
        json.ArrayOfOne("invocations", () => json.WriteBoolean("executionSuccessful", report.Undecided.Count == 0));
        json.Objects("results", listed, finding => WriteResult(json, finding));
    }

    private static void WriteDriver(Utf8JsonWriter json)
    {
        json.Text("name", "kconf");
        json.Objects("rules", FindingRules.All, rule =>
        {
            json.Text("id", rule.Id);
            json.Object("shortDescription", () => json.Text("text", rule.Meaning));
        });
    }

    private static void WriteResult(Utf8JsonWriter json, Finding finding)
    {
        string text = string.Join('\n', finding.Notes.Prepend(finding.Message));
        string uri = string.Join('/', RawText.Unicode(finding.File).Split('/').Select(Uri.EscapeDataString));
        json.Text("ruleId", finding.Rule);
        json.Text("level", LevelOf(finding));
        json.Object("message", () => json.Text("text", Plain(text)));
        json.ArrayOfOne("locations", () => json.Object("physicalLocation", () =>
        {
            json.Object("artifactLocation", () => json.Text("uri", uri));
            json.Object("region", () => json.WriteNumber("startLine", Math.Max(finding.Line, 1)));
        }));
    }

    // In SARIF's plain text, brackets make links and braces are placeholders.
    private static string Plain(string text) => text.Replace("](", "] (").Replace("{", "{{").Replace("}", "}}");

    private static string LevelOf(Finding finding) => finding switch
    {
        { Scope: not Scope.Tree } => "note",
        { Rule: FindingRules.DependencyLoop } => "error",
        _ => "warning",
    };

    private static void ArrayOfOne(this Utf8JsonWriter json, string name, Action write) =>
        json.Objects(name, [write], only => only());
}
