using System.Text.Json;
using Kconfig.Analysis.Checks;
using Kconfig.Json;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Findings;

/// <summary>A report as SARIF 2.1.0, within the rules of GitHub's code scanning.</summary>
public static class Sarif
{
    // GitHub rejects a run with more results, and a file that is too large.
    private const int MostResults = 25_000;
    private const int LongestMessage = 4096;

    private const string RootId = "%SRCROOT%";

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
            json.ArrayOfOne("runs", () => WriteRun(json, new RepositoryFiles(workspace), report, unfold));
        });
    }

    private static void WriteRun(Utf8JsonWriter json, RepositoryFiles files, Report report, bool unfold)
    {
        var listed = report.Findings
            .Where(finding => unfold || finding.Scope == Scope.Tree)
            .OrderBy(finding => finding.Scope != Scope.Tree)
            .ToList();
        json.Object("tool", () => json.Object("driver", () => WriteDriver(json)));
        json.ArrayOfOne("invocations", () => WriteInvocation(json, report, leftOut: listed.Count - MostResults));
        json.Object("originalUriBaseIds", () => json.Object(RootId, () =>
            json.Message("description", "The root of the repository, or of the tree where it is in none.")));
        json.Text("columnKind", "utf16CodeUnits");
        Dictionary<FindingKey, int> seen = [];
        json.Objects("results", listed.Take(MostResults), finding =>
        {
            var key = FindingKey.Of(finding);
            seen[key] = seen.GetValueOrDefault(key) + 1;
            WriteResult(json, files, finding, fingerprint: $"{key.Digest():x16}:{seen[key]}");
        });
    }

    private static void WriteDriver(Utf8JsonWriter json)
    {
        json.Text("name", "kconf");
        json.Text("version", typeof(Sarif).Assembly.GetName().Version!.ToString(3));
        json.Objects("rules", FindingRules.All, rule =>
        {
            json.Text("id", rule.Id);
            json.Message("shortDescription", rule.Meaning);
            json.Message("fullDescription", $"{rule.Meaning} {rule.Remedy}");
            json.Message("help", rule.Remedy);
        });
    }

    private static void WriteInvocation(Utf8JsonWriter json, Report report, int leftOut)
    {
        json.WriteBoolean("executionSuccessful", report.Undecided.Count == 0);
        if (leftOut <= 0)
            return;
        json.ArrayOfOne("toolExecutionNotifications", () =>
        {
            json.Text("level", "warning");
            json.Message("message", $"Left out, past the limit of {MostResults}: {Wording.Count(leftOut, "result")}.");
        });
    }

    private static void WriteResult(Utf8JsonWriter json, RepositoryFiles files, Finding finding, string fingerprint)
    {
        string text = string.Join('\n', finding.Notes.Prepend(finding.Message));
        json.Text("ruleId", finding.Rule);
        json.Text("level", LevelOf(finding));
        json.Message("message", Plain(text.Length > LongestMessage ? $"{text[..LongestMessage]}…" : text));
        json.ArrayOfOne("locations", () => json.Object("physicalLocation", () => WritePlace(json, files, finding)));
        // This is the only kind of fingerprint that GitHub reads.
        json.Object("partialFingerprints", () => json.Text("primaryLocationLineHash", fingerprint));
    }

    private static void WritePlace(Utf8JsonWriter json, RepositoryFiles files, Finding finding)
    {
        var file = files[finding.File];
        json.Object("artifactLocation", () =>
        {
            json.Text("uri", file.Uri);
            if (file.IsInside)
                json.Text("uriBaseId", RootId);
        });
        int line = Math.Max(finding.Line, 1);
        string text = (file.Lines.ElementAtOrDefault(line - 1) ?? "").TrimEnd();
        json.Object("region", () =>
        {
            json.WriteNumber("startLine", line);
            json.WriteNumber("startColumn", text.Length - text.TrimStart().Length + 1);
            json.WriteNumber("endLine", line);
            json.WriteNumber("endColumn", text.Length + 1);
        });
    }

    // In SARIF's plain text, brackets make links and braces are placeholders.
    private static string Plain(string text) => text.Replace("](", "] (").Replace("{", "{{").Replace("}", "}}");

    private static string LevelOf(Finding finding) => finding switch
    {
        { Scope: not Scope.Tree } => "note",
        { Rule: FindingRules.DependencyLoop } => "error",
        _ => "warning",
    };

    private static void Message(this Utf8JsonWriter json, string name, string text) =>
        json.Object(name, () => json.Text("text", text));

    private static void ArrayOfOne(this Utf8JsonWriter json, string name, Action write) =>
        json.Objects(name, [write], only => only());
}
