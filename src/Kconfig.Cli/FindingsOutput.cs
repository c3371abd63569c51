using System.Text.Json;
using Kconfig.Analysis.Checks;

namespace Kconfig.Cli;

/// <summary>A report as text, JSON or SARIF.</summary>
internal sealed class FindingsOutput(Terminal terminal, Report report, string? witnesses)
{
    public string? WitnessPath(Finding finding) =>
        finding.Witness is null ? null : Path.Combine(witnesses!, $"{finding.Rule}-{finding.Symbol}-{finding.Selector}.config".Replace('/', '_'));

    public void WriteText(bool unfold, int known)
    {
        foreach (var finding in report.Findings.Where(finding => unfold || finding.Scope == Scope.Tree))
        {
            terminal.Write($"{finding.File}:{finding.Line}: ", Colour.Bold);
            terminal.Write($"{finding.Rule}: ", finding.Scope == Scope.Tree ? Colour.Magenta : Colour.Faint);
            terminal.WriteLine(finding.Message
                + (finding is { Rule: FindingRules.UnmetSelect, Architectures: [_, ..] on } ? $" [{Wording.List(on, most: 4)}]" : ""));
            foreach (string note in WitnessPath(finding) is { } path ? finding.Notes.Append($"witness: {path}") : finding.Notes)
                terminal.WriteLine($"  {note}");
        }
        static string Tally(IEnumerable<Finding> some) => Wording.List(some.CountBy(finding => finding.Rule).Select(rule => $"{rule.Value} {rule.Key}"));
        var byScope = report.Findings.ToLookup(finding => finding.Scope);
        terminal.Write(byScope[Scope.Tree].Any() ? $"{Wording.Count(byScope[Scope.Tree].Count(), "finding")}: {Tally(byScope[Scope.Tree])}\n"
            : report.Undecided.Count > 0 ? "No findings so far\n" : $"No {(known > 0 ? "new " : "")}findings\n", Colour.Bold);
        foreach (var group in byScope.Where(group => group.Key != Scope.Tree))
        {
            string whose = group.Key switch
            {
                Scope.OtherArchitecture =>
                "for other architectures",
                Scope.OtherToolchain => "for other toolchains",
                _ => "off on purpose"
            };
            terminal.WriteLine($"{(unfold ? "Not counted" : "Folded (--all lists them)")}, {whose}: {Tally(group)}");
        }
        if (known > 0)
            terminal.WriteLine($"In the baseline: {known}");
        foreach (var (name, count) in report.Counts)
            terminal.WriteLine($"{char.ToUpperInvariant(name[0])}{name[1..]}: {count}");
        if (report.Undecided is [var first, ..])
            terminal.Write($"Undecided ({first.Message}): {Tally(report.Undecided)}\n", Colour.Red);
    }

    public void WriteJson() => terminal.WriteJson(json =>
    {
        json.WriteNumber("version", Baseline.Version);
        json.Objects("findings", report.Findings, finding => Write(json, finding));
        json.Objects("undecided", report.Undecided, finding => Write(json, finding));
        json.Object("counts", () => report.Counts.ToList().ForEach(count => json.WriteNumber(count.Name, count.Count)));
    });

    public void WriteSarif(bool unfold) => terminal.WriteJson(json =>
    {
        json.Text("$schema", "https://json.schemastore.org/sarif-2.1.0.json");
        json.Text("version", "2.1.0");
        json.Objects("runs", [report], _ =>
        {
            json.Object("tool", () => json.Object("driver", () =>
            {
                json.Text("name", "kconf");
                json.Objects("rules", FindingRules.All, rule =>
                {
                    json.Text("id", rule.Id);
                    json.Object("shortDescription", () => json.Text("text", rule.Meaning));
                });
            }));
            json.Objects("invocations", [report], _ => json.WriteBoolean("executionSuccessful", report.Undecided.Count == 0));
            json.Objects("results", report.Findings.Where(finding => unfold || finding.Scope == Scope.Tree), finding => WriteResult(json, finding));
        });
    });

    private static void WriteResult(Utf8JsonWriter json, Finding finding)
    {
        json.Text("ruleId", finding.Rule);
        json.Text("level", finding.Scope != Scope.Tree ? "note" : finding.Rule == FindingRules.DependencyLoop ? "error" : "warning");
        // In SARIF's plain text, brackets make links and braces are placeholders.
        string text = string.Join('\n', finding.Notes.Prepend(finding.Message)).Replace("](", "] (").Replace("{", "{{").Replace("}", "}}");
        json.Object("message", () => json.Text("text", text));
        json.Objects("locations", [finding], _ => json.Object("physicalLocation", () =>
        {
            json.Object("artifactLocation", () => json.Text("uri", string.Join('/', RawText.Unicode(finding.File).Split('/').Select(Uri.EscapeDataString))));
            json.Object("region", () => json.WriteNumber("startLine", Math.Max(finding.Line, 1)));
        }));
    }

    private void Write(Utf8JsonWriter json, Finding finding)
    {
        json.Text("rule", finding.Rule);
        json.Text("symbol", finding.Symbol);
        json.Text("selector", finding.Selector);
        json.Text("file", finding.File);
        json.WriteNumber("line", finding.Line);
        json.Text("message", finding.Message);
        json.Texts("notes", finding.Notes);
        json.Text("scope", finding.Scope.Slug());
        json.Text("source", finding.Source);
        json.Text("witness", WitnessPath(finding));
        if (finding.Architectures.Count > 0)
            json.Texts("arches", finding.Architectures);
    }
}
