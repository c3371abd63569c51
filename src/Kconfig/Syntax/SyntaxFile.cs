using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>
/// One Kconfig file as it is written, for tools that edit or format it. No macro is expanded, no <c>source</c> is
/// followed, and nothing is dropped: <see cref="ToString"/> gives <see cref="SourceFile.Text"/> back.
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

    /// <summary>
    /// The tokens of each statement, with its line end and any help text. A blank line or a comment has a line end
    /// alone.
    /// </summary>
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
            bool followsName = tokens is [{ Kind: SyntaxKind.Word }, _];
            if (followsName && lexer.Kind is TokenKind.Equal or TokenKind.ColonEqual or TokenKind.PlusEqual)
                tokens.Add(TakeAssignedText());
            else
                lexer.Next();
        }
        int lineEnd = lexer.Kind == TokenKind.EndOfFile ? file.Length : lexer.Location.Offset;
        tokens.Add(Take(SyntaxKind.EndOfLine, lineEnd, lexer.End));
        if (isHelp)
        {
            lexer.ReadHelp();
            tokens.Add(Take(SyntaxKind.Help, done, lexer.End));
        }
        return tokens;
    }

    private SyntaxToken TakeAssignedText()
    {
        int length = RawText.Encode(lexer.ReadAssignedText()).Length;
        // The lexer now stands at the end of the line.
        int end = lexer.Location.Offset;
        return Take(SyntaxKind.AssignedText, end - length, end);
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
