using Kconfig.Analysis.Checks;
using Kconfig.Cli.Output;
using Kconfig.Text;
using Kconfig.Workflows.Findings;

namespace Kconfig.Cli.Inspect;

/// <summary>A report as text.</summary>
internal sealed class FindingsOutput(UserTerminal terminal, Report report, string? witnesses)
{
    /// <summary><paramref name="known"/> counts the findings that a baseline took out.</summary>
    public void WriteText(bool unfold, int known)
    {
        foreach (var finding in report.Findings.Where(finding => unfold || finding.Scope == Scope.Tree))
            Print(finding);

        var byScope = report.Findings.ToLookup(finding => finding.Scope);
        terminal.Write(Headline([.. byScope[Scope.Tree]], known) + "\n", Colour.Bold);
        string heading = unfold ? "Not counted" : "Folded (--all lists them)";
        foreach (var group in byScope.Where(group => group.Key != Scope.Tree))
            terminal.WriteLine($"{heading}, {Describe(group.Key)}: {Tally(group)}");
        if (known > 0)
            terminal.WriteLine($"In the baseline: {known}");
        foreach (var (name, count) in report.Counts)
            terminal.WriteLine($"{char.ToUpperInvariant(name[0])}{name[1..]}: {count}");
        if (report.Undecided is [var first, ..])
            terminal.Write($"Undecided ({first.Message}): {Tally(report.Undecided)}\n", Colour.Red);
    }

    private void Print(Finding finding)
    {
        bool namesArchitectures = finding is { Rule: FindingRules.UnmetSelect, Architectures.Count: > 0 };
        string architectures = namesArchitectures ? $" [{Wording.List(finding.Architectures, most: 4)}]" : "";
        terminal.Write($"{finding.File}:{finding.Line}: ", Colour.Bold);
        terminal.Write($"{finding.Rule}: ", finding.Scope == Scope.Tree ? Colour.Magenta : Colour.Faint);
        terminal.WriteLine(finding.Message + architectures);
        foreach (string note in finding.Notes)
            terminal.WriteLine($"  {note}");
        if (witnesses is not null && Witnesses.PathOf(finding, witnesses) is { } path)
            terminal.WriteLine($"  witness: {path}");
    }

    private string Headline(List<Finding> counted, int known)
    {
        if (counted.Count > 0)
            return $"{Wording.Count(counted.Count, "finding")}: {Tally(counted)}";
        if (report.Undecided.Count > 0)
            return "No findings so far";
        return known > 0 ? "No new findings" : "No findings";
    }

    private static string Describe(Scope scope) => scope switch
    {
        Scope.OtherArchitecture => "for other architectures",
        Scope.OtherToolchain => "for other toolchains",
        _ => "off on purpose",
    };

    private static string Tally(IEnumerable<Finding> findings) =>
        Wording.List(findings.CountBy(finding => finding.Rule).Select(rule => $"{rule.Value} {rule.Key}"));
}
