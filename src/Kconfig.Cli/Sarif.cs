using System.Text.Json;
using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary>A report as SARIF 2.1.0.</summary>
internal static class Sarif
{
    public static void Write(Terminal terminal, Report report, bool unfold) => terminal.WriteJson(json =>
    {
        var listed = report.Findings.Where(finding => unfold || finding.Scope == Scope.Tree);
        json.Text("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
        json.Text("version", "2.1.0");
        json.ArrayOfOne("runs", () =>
        {
            json.Object("tool", () => json.Object("driver", () => WriteDriver(json)));
            json.ArrayOfOne("invocations", () => json.WriteBoolean("executionSuccessful", report.Undecided.Count == 0));
            json.Objects("results", listed, finding => WriteResult(json, finding));
        });
    });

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
        // In SARIF's plain text, brackets make links and braces are placeholders.
        string text = string.Join('\n', finding.Notes.Prepend(finding.Message)).Replace("](", "] (").Replace("{", "{{").Replace("}", "}}");
        string uri = string.Join('/', RawText.Unicode(finding.File).Split('/').Select(Uri.EscapeDataString));
        json.Text("ruleId", finding.Rule);
        json.Text("level", LevelOf(finding));
        json.Object("message", () => json.Text("text", text));
        json.ArrayOfOne("locations", () => json.Object("physicalLocation", () =>
        {
            json.Object("artifactLocation", () => json.Text("uri", uri));
            json.Object("region", () => json.WriteNumber("startLine", Math.Max(finding.Line, 1)));
        }));
    }

    private static string LevelOf(Finding finding) => finding switch
    {
        { Scope: not Scope.Tree } => "note",
        { Rule: FindingRules.DependencyLoop } => "error",
        _ => "warning",
    };

    private static void ArrayOfOne(this Utf8JsonWriter json, string name, Action write) => json.Objects(name, [write], only => only());
}
