using Kconfig.Text;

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

    /// <summary>No one's: the line is merely redundant, and does no harm.</summary>
    Note,
}

/// <summary>One thing that <c>check</c> or <c>scan</c> found, or ran out of time on.</summary>
/// <param name="Rule">One of <see cref="FindingRules"/>.</param>
/// <param name="Symbol">Without its prefix; null where it is about no one symbol.</param>
/// <param name="File">Relative to the tree.</param>
/// <param name="Line">From 1.</param>
/// <param name="Message">What is wrong, and why.</param>
public sealed record Finding(string Rule, string? Symbol, string File, int Line, string Message)
{
    internal Finding(string rule, string? symbol, Location location, string message)
        : this(rule, symbol, location.File.Name, location.Line, message) =>
            Source = string.Join(' ', location.LineText.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    public string? Selector { get; init; }

    public Scope Scope { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The text of a <c>.config</c> that shows the fault.</summary>
    public ReadOnlyMemory<byte>? Witness { get; init; }

    /// <summary>Where several architectures were checked, those on which it was found.</summary>
    public IReadOnlyList<string> Architectures { get; internal init; } = [];

    /// <summary>
    /// The line itself, with its blanks evened out. Unlike its number, this survives edits elsewhere in the file.
    /// </summary>
    internal string Source { get; init; } = "";

    /// <summary>What tells it from the other findings of its rule.</summary>
    internal string Place => FindingRules.IsAboutSymbol(Rule) ? Symbol! : $"{File}:{Line}";
}
