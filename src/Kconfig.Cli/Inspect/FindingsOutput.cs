using Kconfig.Analysis.Checks;
using Kconfig.Cli.Output;
using Kconfig.Text;
using Kconfig.Workflows.Findings;

namespace Kconfig.Cli.Inspect;

/// <summary>A report as text.</summary>
internal sealed class FindingsOutput(UserTerminal terminal, Report report, string? witnesses)
{
    // More notes than this would bury the faults.
    private const int MostNotes = 20;

    /// <summary><paramref name="known"/> counts the findings that a baseline took out.</summary>
    public void WriteText(bool unfold, int known)
    {
        var byScope = report.Findings.ToLookup(finding => finding.Scope);
        bool IsListed(Scope scope) =>
            unfold || scope == Scope.Tree || (scope == Scope.Note && byScope[scope].Count() <= MostNotes);
        foreach (var finding in byScope.Where(group => IsListed(group.Key)).SelectMany(group => group))
            Print(finding);

        terminal.Write(Headline([.. byScope[Scope.Tree]], known) + "\n", Colour.Bold);
        foreach (var group in byScope.Where(group => group.Key != Scope.Tree))
        {
            string heading = IsListed(group.Key) ? "Not counted" : "Folded (--all lists them)";
            terminal.WriteLine($"{heading}, {Describe(group.Key)}: {Tally(group)}");
        }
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
        if (finding.Scope == Scope.Note)
            terminal.Write("note: ", Colour.Faint);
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
        Scope.Note => "merely redundant",
        _ => "off on purpose",
    };

    private static string Tally(IEnumerable<Finding> findings) =>
        Wording.List(findings.CountBy(finding => finding.Rule).Select(rule => $"{rule.Value} {rule.Key}"));
}
