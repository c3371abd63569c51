namespace Kconfig.Analysis.Checks;

/// <summary>Whose fault a finding is.</summary>
public enum Scope
{
    /// <summary>The tree's, as far as can be told from here.</summary>
    Tree,

    /// <summary>No one's: it is meant for another architecture.</summary>
    OtherArchitecture,

    /// <summary>No one's: it needs another compiler, or a tool that this machine lacks.</summary>
    OtherToolchain,

    /// <summary>No one's: it was switched off on purpose, as by <c>depends on BROKEN</c>.</summary>
    Deliberate,
}

/// <summary>One thing that <c>check</c> or <c>scan</c> found, or ran out of time on.</summary>
/// <param name="Rule">One of <see cref="FindingRules.All"/>.</param>
/// <param name="Symbol">Without its prefix; null where it is about no one symbol.</param>
/// <param name="File">Relative to the tree.</param>
/// <param name="Line">From 1.</param>
/// <param name="Message">What is wrong, and why.</param>
public sealed record Finding(string Rule, string? Symbol, string File, int Line, string Message)
{
    public Finding(string rule, string? symbol, Location location, string message)
        : this(rule, symbol, location.File.Name, location.Line, message) =>
            Source = string.Join(' ', location.LineText.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    public string? Selector { get; init; }

    public Scope Scope { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The text of a <c>.config</c> that shows the fault.</summary>
    public ReadOnlyMemory<byte>? Witness { get; init; }

    /// <summary>Where several architectures were checked, those on which it was found.</summary>
    public IReadOnlyList<string> Architectures { get; init; } = [];

    /// <summary>The line itself, with its blanks evened out. Unlike its number, this survives edits elsewhere in the file.</summary>
    public string Source { get; init; } = "";
}

/// <summary>What was found, and what could not be decided in time. Only a report with nothing undecided can be called clean.</summary>
public sealed record Report(IReadOnlyList<Finding> Findings, IReadOnlyList<Finding> Undecided)
{
    /// <summary>How much was looked at, and how much of it could not be understood.</summary>
    public IReadOnlyList<(string Name, int Count)> Counts { get; init; } = [];

    /// <summary>Where each rule looked and found nothing, for <see cref="Across"/>.</summary>
    internal HashSet<(string Rule, string Place)> Cleared { get; init; } = [];

    /// <summary>
    /// Joins the reports of several architectures. What can go wrong on any of them stays; what never happens stays only if no
    /// architecture has it happen.
    /// </summary>
    public static Report Across(IReadOnlyList<(string Architecture, Report Report)> reports)
    {
        List<Finding> Join(Func<Report, IReadOnlyList<Finding>> part) =>
        [
            .. reports.SelectMany(r => part(r.Report).Select(finding => (r.Architecture, Finding: finding)))
                .GroupBy(pair => (pair.Finding.Rule, Place: PlaceOf(pair.Finding), pair.Finding.Selector))
                .Where(same => !reports.Any(r => r.Report.Cleared.Contains((same.Key.Rule, same.Key.Place))))
                .Select(same => Merge([.. same])),
        ];
        var undecided = Join(report => report.Undecided);
        var open = undecided.Select(finding => (finding.Rule, PlaceOf(finding))).ToHashSet();
        return new Report(Join(report => report.Findings).FindAll(finding => !open.Contains((finding.Rule, PlaceOf(finding)))), undecided)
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

    internal static string PlaceOf(Finding finding) =>
        FindingRules.IsAboutSymbol(finding.Rule) ? finding.Symbol! : $"{finding.File}:{finding.Line}";
}

public static class FindingRules
{
    public const string DependencyLoop = "dependency-loop", UnmetSelect = "unmet-select", UndefinedSymbol = "undefined-symbol", DeadSymbol = "dead-symbol",
        DeadPrompt = "dead-prompt", DeadDefault = "dead-default", UndefinedConfig = "undefined-config", DeadFile = "dead-file", DeadBlock = "dead-block",
        UndeadBlock = "undead-block", UnusedSymbol = "unused-symbol";

    /// <summary>Whether the rule's findings are told apart by their symbols, rather than by their places.</summary>
    public static bool IsAboutSymbol(string? rule) => rule is DeadSymbol or UndefinedSymbol or UnusedSymbol or UnmetSelect;

    /// <summary>Each rule with what it means, the gravest first.</summary>
    public static IReadOnlyList<(string Id, string Meaning)> All { get; } =
    [
        (DependencyLoop, "Symbols depend on each other in a circle."),
        (UnmetSelect, "A select can force a symbol past its dependencies."),
        (UndefinedSymbol, "A Kconfig file names a symbol that none defines."),
        (DeadSymbol, "A symbol can never be above n."),
        (DeadPrompt, "A prompt, menu or comment can never show."),
        (DeadDefault, "A default can never apply."),
        (UndefinedConfig, "Code or a Makefile tests a CONFIG_ name that no Kconfig file defines."),
        (DeadFile, "A source file is never compiled."),
        (DeadBlock, "A conditional block is never compiled when its surroundings are."),
        (UndeadBlock, "A conditional block is always compiled when its surroundings are."),
        (UnusedSymbol, "A symbol has no effect on anything."),
    ];
}
