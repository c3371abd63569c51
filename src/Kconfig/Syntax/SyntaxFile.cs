using Kconfig.Dialects;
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
    internal SyntaxToken(SyntaxKind kind, string before, string text, Location location) => (Kind, Before, Text, Location) = (kind, before, text, location);

    public SyntaxKind Kind { get; }

    /// <summary>What lies between the last token and this one: blanks, continued lines, a comment.</summary>
    public string Before { get; }

    public string Text { get; }

    public Location Location { get; }

    public override string ToString() => Before + Text;
}

/// <summary>
/// One Kconfig file as it is written, for tools that edit or format it. No macro is expanded, no <c>source</c> is followed, and nothing is
/// dropped: <see cref="ToString"/> gives <see cref="SourceFile.Text"/> back.
/// </summary>
public sealed class SyntaxFile
{
    private readonly SourceFile file;
    private readonly Lexer lexer;
    private readonly List<IReadOnlyList<SyntaxToken>> statements = [];
    private int done;

    /// <summary>By default, in the newest Linux dialect.</summary>
    /// <exception cref="KconfigException">A macro is not closed, or the dialect has none.</exception>
    public SyntaxFile(SourceFile file, Dialect? dialect = null)
    {
        this.file = file;
        lexer = new Lexer(file, dialect ?? DialectCatalog.Latest, macros: null, new DiagnosticBag(null));
        try
        {
            while (done < file.Length)
                statements.Add(ReadStatement());
        }
        catch (SyntaxException e)
        {
            throw new KconfigException([e.Diagnostic]);
        }
    }

    /// <summary>The tokens of each statement, with its line end and any help text. A blank line or a comment has a line end alone.</summary>
    public IReadOnlyList<IReadOnlyList<SyntaxToken>> Statements => statements;

    public override string ToString() => string.Concat(statements.SelectMany(tokens => tokens));

    private List<SyntaxToken> ReadStatement()
    {
        List<SyntaxToken> tokens = [];
        lexer.Next();
        bool isHelp = lexer.Keyword is Keyword.Help or Keyword.DashedHelp;
        while (lexer.Kind is not (TokenKind.EndOfLine or TokenKind.EndOfFile))
        {
            tokens.Add(Take(KindOfToken(), lexer.Location.Offset, lexer.End));
            if (tokens is [{ Kind: SyntaxKind.Word }, _] && lexer.Kind is TokenKind.Equal or TokenKind.ColonEqual or TokenKind.PlusEqual)
            {
                int length = RawText.Encode(lexer.ReadAssignedText()).Length, end = lexer.Location.Offset;
                tokens.Add(Take(SyntaxKind.AssignedText, end - length, end));
            }
            else
            {
                lexer.Next();
            }
        }
        tokens.Add(Take(SyntaxKind.EndOfLine, lexer.Kind == TokenKind.EndOfFile ? file.Length : lexer.Location.Offset, lexer.End));
        if (isHelp)
        {
            lexer.ReadHelp();
            tokens.Add(Take(SyntaxKind.Help, done, lexer.End));
        }
        return tokens;
    }

    private SyntaxKind KindOfToken() => lexer.Kind switch
    {
        TokenKind.Word => lexer.Keyword == Keyword.None ? SyntaxKind.Word : SyntaxKind.Keyword,
        TokenKind.String => SyntaxKind.Quoted,
        _ => SyntaxKind.Punctuation,
    };

    private SyntaxToken Take(SyntaxKind kind, int start, int end)
    {
        var token = new SyntaxToken(kind, file.Slice(done, start), file.Slice(start, end), new Location(file, start));
        done = end;
        return token;
    }
}
