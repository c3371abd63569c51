using Kconfig.Analysis.Formulas;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// What was found, and what could not be decided in time.
/// Only a report with nothing undecided can be called clean.
/// </summary>
public sealed record Report(IReadOnlyList<Finding> Findings, IReadOnlyList<Finding> Undecided)
{
    /// <summary>How much was looked at, and how much of it could not be understood.</summary>
    public IReadOnlyList<(string Name, int Count)> Counts { get; internal init; } = [];

    /// <summary>Where each rule looked and found nothing, for <see cref="Across"/>.</summary>
    internal HashSet<(string Rule, string Place)> Cleared { get; init; } = [];

    /// <summary>
    /// Joins the reports of several architectures. What can go wrong on any of them stays; what never happens
    /// stays only if no architecture has it happen.
    /// </summary>
    internal static Report Across(IReadOnlyList<(string Architecture, Report Report)> reports)
    {
        var undecided = Join(reports, report => report.Undecided);
        var open = undecided.Select(finding => (finding.Rule, finding.Place)).ToHashSet();
        var found = Join(reports, report => report.Findings);
        var settled = found.FindAll(finding => !open.Contains((finding.Rule, finding.Place)));
        var highestCounts = reports
            .SelectMany(each => each.Report.Counts)
            .GroupBy(count => count.Name)
            .Select(same => same.MaxBy(count => count.Count));
        return new Report(settled, undecided) { Counts = [.. highestCounts] };
    }

    // One part of every report, with each finding once, and without those that any architecture has cleared.
    private static List<Finding> Join(
        IReadOnlyList<(string Architecture, Report Report)> reports,
        Func<Report, IReadOnlyList<Finding>> part)
    {
        bool IsCleared(string rule, string place) => reports.Any(each => each.Report.Cleared.Contains((rule, place)));

        return reports
            .SelectMany(each => part(each.Report).Select(finding => new Sighting(each.Architecture, finding)))
            .GroupBy(sighting => (sighting.Finding.Rule, sighting.Finding.Place, sighting.Finding.Selector))
            .Where(same => !IsCleared(same.Key.Rule, same.Key.Place))
            .Select(same => Merge([.. same]))
            .ToList();
    }

    private static Finding Merge(List<Sighting> same)
    {
        var (architecture, finding) = same.MaxBy(sighting => Rank(sighting.Finding.Scope));
        return finding with
        {
            Architectures = [.. same.Select(sighting => sighting.Architecture).Prepend(architecture).Distinct()],
            Scope = finding.Scope == Scope.OtherArchitecture ? Scope.Tree : finding.Scope,
        };
    }

    // There is no other architecture left to blame, so the best-informed reason is that of one which did not blame
    // another.
    private static int Rank(Scope scope) => scope == Scope.OtherArchitecture ? -1 : (int)scope;

    private readonly record struct Sighting(string Architecture, Finding Finding);
}
