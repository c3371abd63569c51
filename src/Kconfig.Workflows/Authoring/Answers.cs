using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Something to underline. <paramref name="Id"/> is that of the message or rule in the commands.</summary>
public sealed record Problem(Severity Severity, string Id, string Message, TextSpan Span);

/// <summary>All the problems of one file. The version is that of its <see cref="Document"/>, if it is open.</summary>
public sealed record FileProblems(string Path, int? Version, IReadOnlyList<Problem> Problems);

/// <summary>Changes that mend a problem. They do not overlap, and each counts from the text before any.</summary>
public sealed record QuickFix(string Title, Problem Problem, IReadOnlyList<TextChange> Changes);

/// <summary>What there is to say about a name.</summary>
/// <param name="Span">The name.</param>
/// <param name="Title">Its value, type and prompt.</param>
/// <param name="Help">Its help text.</param>
/// <param name="Facts">Lines on the cause of its value, its dependencies and its place.</param>
public sealed record Description(TextSpan Span, string Title, string? Help, IReadOnlyList<string> Facts);

public enum SuggestionKind
{
    Keyword,
    Symbol,
    Value,
    File,
    Folder,
}

/// <summary>A text that could take the place of a span.</summary>
public sealed record Suggestion(SuggestionKind Kind, string Text, string? Detail, TextSpan Span);

/// <summary>An entry or block of a file.</summary>
/// <param name="Name">The symbol, the title or the condition.</param>
/// <param name="Keyword">Such as <c>config</c> or <c>menu</c>.</param>
/// <param name="Heading">The name within the file.</param>
/// <param name="Span">All of it.</param>
/// <param name="Children">The entries in a block.</param>
public sealed record OutlineEntry(
    string Name, string Keyword, TextSpan Heading, TextSpan Span, IReadOnlyList<OutlineEntry> Children);

/// <summary>A symbol, and one place that defines it.</summary>
public sealed record SymbolPlace(string Name, string? Prompt, FileSpan Place);

public enum HighlightKind
{
    Keyword,
    Definition,
    Symbol,

    /// <summary>A symbol whose value is n.</summary>
    SymbolOff,
    Constant,
    Text,
    Macro,
    Operator,
    Comment,
    Help,
}

/// <summary>A span within one line, to be coloured.</summary>
public readonly record struct Highlight(HighlightKind Kind, TextSpan Span);
