using Kconfig.Text;

namespace Kconfig.Syntax;

public enum SyntaxKind
{
    /// <summary>A word that is spelled like a keyword.</summary>
    Keyword,

    /// <summary>A name, a number or a macro.</summary>
    Word,

    /// <summary>With its quotes and escapes.</summary>
    Quoted,

    /// <summary>An operator or a bracket.</summary>
    Punctuation,

    /// <summary>All that stands to the right of a variable's assignment.</summary>
    AssignedText,

    /// <summary>The lines below <c>help</c>, with their indent.</summary>
    Help,
    EndOfLine,
}

/// <summary>One token, exactly as it is written.</summary>
public sealed class SyntaxToken
{
    internal SyntaxToken(SyntaxKind kind, string before, string text, Location location)
    {
        Kind = kind;
        Before = before;
        Text = text;
        Location = location;
    }

    public SyntaxKind Kind { get; }

    /// <summary>What lies between the last token and this one: blanks, continued lines, a comment.</summary>
    public string Before { get; }

    public string Text { get; }

    public Location Location { get; }

    public override string ToString() => Before + Text;
}
