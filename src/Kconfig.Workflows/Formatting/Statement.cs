using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Formatting;

/// <summary>What decides the indent of a statement.</summary>
internal enum Role
{
    Blank,

    /// <summary>A comment, or a macro that is called for its effect. It may stand anywhere.</summary>
    Aside,
    Assignment,
    Source,

    /// <summary>It takes attributes, and opens no block.</summary>
    Entry,
    Attribute,
    Opening,
    Closing,
}

/// <summary>One statement of a <see cref="SyntaxFile"/>, as lines.</summary>
internal sealed class Statement
{
    /// <exception cref="KconfigException">No dialect has such a statement.</exception>
    public Statement(IReadOnlyList<SyntaxToken> all)
    {
        Help = all[^1].Kind == SyntaxKind.Help ? Split(all[^1].Text) : [];
        Tokens = [.. all.Where(token => token.Kind != SyntaxKind.Help)];
        Lines = Split(string.Concat(Tokens));
        Role = FindRole();
    }

    /// <summary>The last is the end of the line.</summary>
    public SyntaxToken[] Tokens { get; }

    /// <summary>More than one where it is continued.</summary>
    public Line[] Lines { get; }

    public Line[] Help { get; }

    public Role Role { get; }

    public string Word => Tokens[0].Text;

    public Location Location => Tokens[0].Location;

    public bool HasComment => Tokens[^1].Before.Contains('#');

    /// <summary>A line break inside a string or a comment makes the next line's indent a part of that.</summary>
    public bool BreaksInsideText => Tokens[^1].Before.Contains('\n')
        || Tokens.SkipLast(1).Any(token => token.Text.Contains('\n'));

    /// <summary>Blanks at its end may belong to a variable's value, or to a string that is not closed.</summary>
    public bool MayEndInText => Role == Role.Assignment || (Tokens.Length > 1 && Tokens[^1].Before.Length == 0);

    private static Line[] Split(string text) =>
        text.Length == 0 ? [] : Array.ConvertAll((text[^1] == '\n' ? text[..^1] : text).Split('\n'), Line.Of);

    private Role FindRole()
    {
        if (Tokens.Length == 1)
            return Lines is [{ IsBlank: true }] ? Role.Blank : Role.Aside;
        if (Tokens[1].Text is "=" or ":=" or "+=")
            return Role.Assignment;
        return Word switch
        {
            "config" or "menuconfig" or "configdefault" or "comment" => Role.Entry,
            "mainmenu" or "menu" or "choice" or "if" => Role.Opening,
            "endmenu" or "endchoice" or "endif" => Role.Closing,
            "source" or "rsource" or "osource" or "orsource" or "gsource" or "grsource" => Role.Source,
            // Those of ESP-IDF, which the lexer does not know.
            "set" or "warning" or "float" => Role.Attribute,
            ['$', '(', ..] => Role.Aside,
            not "on" when Tokens[0].Kind == SyntaxKind.Keyword => Role.Attribute,
            _ => throw Formatter.Unsure($"'{Word}' is not a statement", Location),
        };
    }
}
