using Kconfig.Analysis.Formulas;

namespace Kconfig.Analysis.Checks;

/// <summary>What was found, and what could not be decided in time. Only a report with nothing undecided can be called clean.</summary>
public sealed record Report(IReadOnlyList<Finding> Findings, IReadOnlyList<Finding> Undecided)
{
    /// <summary>How much was looked at, and how much of it could not be understood.</summary>
    internal IReadOnlyList<(string Name, int Count)> Counts { get; init; } = [];

    /// <summary>Where each rule looked and found nothing, for <see cref="Across"/>.</summary>
    internal HashSet<(string Rule, string Place)> Cleared { get; init; } = [];

    /// <summary>
    /// Joins the reports of several architectures. What can go wrong on any of them stays; what never happens stays only if no
    /// architecture has it happen.
    /// </summary>
    internal static Report Across(IReadOnlyList<(string Architecture, Report Report)> reports)
    {
        List<Finding> Join(Func<Report, IReadOnlyList<Finding>> part) =>
        [
            .. reports.SelectMany(r => part(r.Report).Select(finding => (r.Architecture, Finding: finding)))
                .GroupBy(pair => (pair.Finding.Rule, pair.Finding.Place, pair.Finding.Selector))
                .Where(same => !reports.Any(r => r.Report.Cleared.Contains((same.Key.Rule, same.Key.Place))))
                .Select(same => Merge([.. same])),
        ];
        var undecided = Join(report => report.Undecided);
        var open = undecided.Select(finding => (finding.Rule, finding.Place)).ToHashSet();
        return new Report(Join(report => report.Findings).FindAll(finding => !open.Contains((finding.Rule, finding.Place))), undecided)
        {
            Counts = [.. reports.SelectMany(r => r.Report.Counts).GroupBy(count => count.Name).Select(same => same.MaxBy(count => count.Count))],
        };
    }

    // There is no other architecture left to blame, so the best-informed reason is that of one which did not blame another.
    private static Finding Merge(List<(string Architecture, Finding Finding)> same)
    {
        var chosen = same.MaxBy(pair => pair.Finding.Scope == Scope.OtherArchitecture ? -1 : (int)pair.Finding.Scope);
        return chosen.Finding with
        {
            Architectures = [.. same.Select(pair => pair.Architecture).Prepend(chosen.Architecture).Distinct()],
            Scope = chosen.Finding.Scope == Scope.OtherArchitecture ? Scope.Tree : chosen.Finding.Scope,
        };
    }
}
