using System.Buffers;
using System.Text;
using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Syntax;

internal enum TokenKind : byte
{
    EndOfLine, EndOfFile, Word, String, Not, And, Or, Open, Close,
    Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, ColonEqual, PlusEqual,
}

/// <summary>
/// Reads one file a token at a time, expanding macros as it meets them. Plain words and strings are never copied.
/// </summary>
/// <remarks>Without an expander, macros stay as they are written.</remarks>
internal sealed class Lexer(SourceFile file, Dialect dialect, MacroExpander? macros, DiagnosticBag diagnostics)
{
    private const string WordCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-";
    private static readonly SearchValues<byte> StrictWord = AnyOf(WordCharacters);
    private static readonly SearchValues<byte> LooseWord = AnyOf(WordCharacters + "./");

    // Every file ends with a newline, so a scan within a line needs no other bound.
    private readonly byte[] bytes = file.Buffer;
    private readonly int length = file.Length;
    private readonly SearchValues<byte> wordBytes = dialect.Has(Feature.LooseWords) ? LooseWord : StrictWord;
    private readonly bool hasMacros = dialect.Has(Feature.Macros);
    private int position;

    // Where the token begins.
    private int start;

    // The end of the last line that had a warning about a stray character.
    private int strayUntil;

    // The token's text, where it differs from its bytes in the file.
    private string? rewritten;

    public SourceFile File => file;

    public TokenKind Kind { get; private set; }

    /// <summary>For a word that is spelled like a keyword of any dialect. An expansion never is one.</summary>
    public Keyword Keyword { get; private set; }

    public Location Location => new(file, start);

    /// <summary>The offset just past what has been read.</summary>
    public int End => position;

    /// <summary>A word, or a string without its quotes.</summary>
    public TextSlice Slice
    {
        get
        {
            if (rewritten is not null)
                return new(rewritten);
            return Kind == TokenKind.String ? new(file, start + 1, position - 1) : new(file, start, position);
        }
    }

    public ReadOnlySpan<byte> WordBytes =>
        rewritten is null ? bytes.AsSpan(start, position - start) : RawText.Encode(rewritten);

    public string Text => Slice.Text!;

    /// <summary>For a word that a command's output went into: the macro as it is written.</summary>
    public string? ProbeSource => IsExpandedWord && macros!.UsedShell ? file.Slice(start, position) : null;

    public string Description => Kind switch
    {
        TokenKind.EndOfLine or TokenKind.EndOfFile => "the end of the line",
        TokenKind.String => "a string",
        _ => $"'{Text}'",
    };

    private bool IsExpandedWord => Kind == TokenKind.Word && rewritten is not null;

    public void Next()
    {
        rewritten = null;
        Keyword = Keyword.None;
        while (position < length)
        {
            byte b = bytes[position];
            if (b is (byte)' ' or (byte)'\t')
            {
                position++;
                continue;
            }
            start = position;
            if (b == '\n')
            {
                position++;
                Kind = TokenKind.EndOfLine;
                return;
            }
            bool startsWord = wordBytes.Contains(b) || (b == '$' && hasMacros);
            bool isToken = startsWord ? ReadWord() : ReadPunctuation(b);
            if (isToken)
                return;
        }
        start = Math.Max(length - 1, 0);
        Kind = TokenKind.EndOfFile;
    }

    /// <summary>After an assignment's operator: the rest of the line as it stands, comment signs included.</summary>
    public string ReadAssignedText()
    {
        int end = file.EndOfLine(position);
        string text = file.Slice(position, end).TrimStart(' ', '\t');
        position = end;
        Next();
        return text;
    }

    /// <summary>At the end of a <c>help</c> line: the text below it, not yet laid out.</summary>
    public TextSlice ReadHelp()
    {
        int first = position;
        position = HelpText.Skip(file.Bytes, position, dialect.LastAttributeWins);
        // The C tools drop the last newline when an unindented line follows.
        bool unindentedFollows = position < length && bytes[position] is not ((byte)' ' or (byte)'\t');
        bool dropsNewline = position > first && unindentedFollows;
        return new(file, first, dropsNewline ? position - 1 : position);
    }

    /// <summary>Moves to the end of the statement without expanding anything.</summary>
    public void SkipStatement()
    {
        if (position > 0 && bytes[position - 1] == '\n')
            return;
        do
            position = file.EndOfLine(position) + 1;
        while (position < length && position >= 2 && bytes[position - 2] == '\\');
        Kind = TokenKind.EndOfLine;
    }

    /// <summary>
    /// Skips the lines indented deeper than <paramref name="statement"/>: they belong to it, and would only add errors.
    /// </summary>
    public void SkipBodyOf(Location statement)
    {
        int indent = IndentAt(file.StartOfLine(statement.Offset));
        while (position < length && IndentAt(position) > indent)
            position = file.EndOfLine(position) + 1;
    }

    private static SearchValues<byte> AnyOf(string characters) =>
        SearchValues.Create(Encoding.ASCII.GetBytes(characters));

    // A blank line counts as deeper than any other.
    private int IndentAt(int line)
    {
        int width = 0;
        for (; bytes[line] is (byte)' ' or (byte)'\t'; line++)
            width = HelpText.Advance(width, bytes[line]);
        return bytes[line] == '\n' ? int.MaxValue : width;
    }

    // False where the word comes to nothing: dashes alone, or a macro that is empty.
    private bool ReadWord()
    {
        Kind = TokenKind.Word;
        position += bytes.AsSpan(position).IndexOfAnyExcept(wordBytes);
        if (bytes[position] == '$' && hasMacros)
            return ReadExpandedWord();
        var word = bytes.AsSpan(start, position - start);
        if (word[0] == '-' && dialect.Has(Feature.LooseDashes))
        {
            word = word.Trim((byte)'-');
            if (word.IsEmpty)
                return false;
        }
        // Most words are names in capitals, which need no look-up.
        if (word[0] >= 'a' || word[0] == '-')
            Keyword = Keywords.Find(word);
        return true;
    }

    private bool ReadExpandedWord()
    {
        while (bytes[position] == '$' || wordBytes.Contains(bytes[position]))
            position = bytes[position] == '$' ? EndOfReference(position) : position + 1;
        string text = Expand(start);
        if (text.Length == 0)
            return false;
        rewritten = text;
        return true;
    }

    private string Expand(int from)
    {
        string written = file.Slice(from, position);
        return macros is null ? written : macros.Expand(written, new Location(file, from));
    }

    private int EndOfReference(int dollar)
    {
        if (bytes[dollar + 1] != '(')
            return dollar + 1;
        int depth = 1;
        for (int i = dollar + 2; bytes[i] != '\n'; i++)
        {
            if (bytes[i] == '(')
                depth++;
            else if (bytes[i] == ')')
                depth--;
            if (depth == 0)
                return i + 1;
        }
        position = dollar + 1;
        throw new SyntaxException("unclosed-macro", "this '$(' has no ')' on its line", new(file, dollar));
    }

    // False for what is no token: a comment, a continued line or a stray character.
    private bool ReadPunctuation(byte b)
    {
        position++;
        byte next = bytes[position];
        var (kind, width) = Punctuation((char)b, (char)next);
        if (width == 0)
        {
            SkipNonToken(b, next);
            return false;
        }
        Kind = kind;
        position = start + width;
        if (kind == TokenKind.String)
            ReadString(b);
        return true;
    }

    // The width is 0 where no token starts with these two. Of a string, it counts only the opening quote.
    private static (TokenKind Kind, int Width) Punctuation(char first, char second) => (first, second) switch
    {
        ('"' or '\'', _) => (TokenKind.String, 1),
        ('&', '&') => (TokenKind.And, 2),
        ('|', '|') => (TokenKind.Or, 2),
        ('!', '=') => (TokenKind.NotEqual, 2),
        ('!', _) => (TokenKind.Not, 1),
        ('(', _) => (TokenKind.Open, 1),
        (')', _) => (TokenKind.Close, 1),
        ('=', _) => (TokenKind.Equal, 1),
        ('<', '=') => (TokenKind.LessOrEqual, 2),
        ('<', _) => (TokenKind.Less, 1),
        ('>', '=') => (TokenKind.GreaterOrEqual, 2),
        ('>', _) => (TokenKind.Greater, 1),
        (':', '=') => (TokenKind.ColonEqual, 2),
        ('+', '=') => (TokenKind.PlusEqual, 2),
        _ => default,
    };

    private void SkipNonToken(byte b, byte next)
    {
        if (b == '#')
            SkipComment();
        else if (b == '\\' && next == '\n')
            position++;
        else if (b == '$' && next == '(')
            throw new SyntaxException(OtherDialects.Refuse(dialect, Feature.Macros, "$(…)", Location));
        else
            SkipStray(b);
    }

    private void SkipComment()
    {
        position = file.EndOfLine(position);
        while (dialect.Has(Feature.JoinsAllLines) && bytes[position - 1] == '\\' && position + 1 < length)
            position = file.EndOfLine(position + 1);
    }

    private void SkipStray(byte first)
    {
        // Bytes beyond ASCII go together, so that the warning shows whole characters.
        while (!Ascii.IsValid(first) && !Ascii.IsValid(bytes[position]))
            position++;
        // One warning serves for a line, which may hold a million of them.
        if (start < strayUntil)
            return;
        strayUntil = file.EndOfLine(start);
        string stray = file.Slice(start, position);
        diagnostics.Warning("stray-character", $"ignoring '{stray}', which has no meaning here", Location);
    }

    private void ReadString(byte quote)
    {
        var rest = bytes.AsSpan(position);
        int end = rest.IndexOfAny(quote, (byte)'\n');
        bool isPlain = rest[end] == quote && !rest[..end].ContainsAny((byte)'\\', (byte)'$');
        if (isPlain)
        {
            position += end + 1;
            return;
        }
        var text = new ByteWriter(64);
        while (position < length && bytes[position] != quote && bytes[position] != '\n')
            ReadStringPiece(text);
        if (position < length && bytes[position] == quote)
            position++;
        else
            diagnostics.Warning("unclosed-string", "this string has no closing quote; it ends with its line", Location);
        rewritten = RawText.Decode(text.Bytes.Span);
        if (macros is not null && dialect.Has(Feature.VariablesInStrings))
            rewritten = macros.ExpandBareVariables(rewritten);
    }

    // One macro, plain byte, escaped byte or continued line.
    private void ReadStringPiece(ByteWriter text)
    {
        int piece = position++;
        if (bytes[piece] == '$' && hasMacros)
        {
            position = EndOfReference(piece);
            text.Add(Expand(piece));
        }
        else if (bytes[piece] != '\\')
        {
            text.Add(bytes.AsSpan(piece, 1));
        }
        else if (bytes[position] != '\n')
        {
            text.Add(bytes.AsSpan(position, 1));
            position++;
        }
        else if (dialect.Has(Feature.JoinsAllLines))
        {
            position++;
        }
    }
}
