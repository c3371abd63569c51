using Kconfig.Syntax;

namespace Kconfig.Workflows.Authoring;

/// <summary>What a token is for.</summary>
internal enum Role
{
    Keyword,
    Definition,
    Reference,
    Constant,
    Text,
    Path,
    Macro,
    Operator,
}

internal sealed record Token(Role Role, string Text, TextSpan Span);

/// <summary>One statement of a Kconfig file, or as much of it as can be read. It has at least one token.</summary>
/// <param name="Keyword">Its first word; none for an assignment or a mistake.</param>
/// <param name="Tokens">Without comments and help text.</param>
/// <param name="Entry">The symbol among whose lines it stands.</param>
internal sealed record Statement(Keyword Keyword, List<Token> Tokens, string? Entry)
{
    /// <summary>The text below <c>help</c>, as far as its last character.</summary>
    public TextSpan? Help { get; init; }

    public TextSpan Span => new(Tokens[0].Span.Start, Tokens[^1].Span.End);

    public Position End => Help?.End ?? Span.End;

    /// <summary>From after its <c>if</c> to its end.</summary>
    public TextSpan? Condition
    {
        get
        {
            int at = Tokens.FindIndex(token => token is { Role: Role.Keyword, Text: "if" });
            return at < 0 || at == Tokens.Count - 1 ? null : new TextSpan(Tokens[at + 1].Span.Start, Span.End);
        }
    }
}
