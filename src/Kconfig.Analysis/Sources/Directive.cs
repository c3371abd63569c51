namespace Kconfig.Analysis.Sources;

internal enum DirectiveKind
{
    If,
    Elif,
    Else,
    Endif,
    Define,
    Undef,
    Include,
    Error,
}

/// <summary>A preprocessor line, without its comments and continuations.</summary>
/// <param name="Kind"><c>#ifdef</c> and its kin are given as <c>#if</c>.</param>
/// <param name="Line">Where it begins, from 1.</param>
/// <param name="Argument">The expression, the name that is defined, or the file that is included.</param>
/// <param name="Text">The whole line.</param>
internal sealed record Directive(DirectiveKind Kind, int Line, string Argument, string Text)
{
    /// <summary>It stands for Rust's <c>#[cfg]</c>, whose first and last line lie inside the block.</summary>
    public bool IsAttribute { get; init; }

    public bool IsConditional =>
        Kind is DirectiveKind.If or DirectiveKind.Elif or DirectiveKind.Else or DirectiveKind.Endif;
}
