using System.Buffers;
using Kconfig.Analysis.Kbuild;
using Kconfig.Text;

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
internal sealed record Directive(DirectiveKind Kind, int Line, string Argument, string Text);

/// <summary>Reads C or assembly as the preprocessor does, so that nothing in a comment or a string is taken for a directive.</summary>
internal static class Directives
{
    // Stands for a newline inside a comment, which does not end a directive.
    private const byte JoinedLine = (byte)'\v';

    private static readonly SearchValues<byte> Notable = SearchValues.Create("/\"'#"u8);

    /// <summary>
    /// The conditionals, the includes, and the definitions of <c>CONFIG_</c> names. Comments and strings in <paramref name="text"/> are
    /// overwritten with blanks on the way, so that what remains is code.
    /// </summary>
    public static List<Directive> Read(Span<byte> text)
    {
        List<Directive> directives = [];
        int line = 1, counted = 0;
        foreach (var (start, _) in BlankAndFindStarts(text))
        {
            if (Parse(text[(start + 1)..EndOfLine(text, start)]) is not { } directive)
                continue;
            line += CountLines(text[counted..start]);
            counted = start;
            directives.Add(directive with { Line = line });
        }
        return directives;
    }

    /// <summary>The line breaks in text that <see cref="Read"/> has been over, those in comments included.</summary>
    public static int CountLines(ReadOnlySpan<byte> text) => text.Count((byte)'\n') + text.Count(JoinedLine);

    private static List<(int Start, bool IsInclude)> BlankAndFindStarts(Span<byte> text)
    {
        List<(int Start, bool IsInclude)> starts = [];
        int at = 0;
        while (text[at..].IndexOfAny(Notable) is >= 0 and var offset)
        {
            at += offset;
            if (text[at] == '#')
            {
                if (BeginsLine(text, at))
                    starts.Add((at, text[(at + 1)..].TrimStart(" \t"u8).StartsWith("include"u8)));
                at++;
                continue;
            }
            int end = text[at] == '/' ? EndOfComment(text, at) : EndOfQuote(text, at);
            bool isFileName = text[at] == '"' && starts is [.., (var start, IsInclude: true)] && !text[start..at].Contains((byte)'\n');
            if (end > at + 1 && !isFileName)
                Blank(text[at..end], keepsQuotes: text[at] != '/');
            at = end;
        }
        return starts;
    }

    private static bool BeginsLine(ReadOnlySpan<byte> text, int at) =>
        text[..at].TrimEnd(" \t\v\f"u8) is [] or [(byte)'\n'] or [.., not (byte)'\\', (byte)'\n'];

    private static int EndOfLine(ReadOnlySpan<byte> text, int at)
    {
        while (text[at..].IndexOf((byte)'\n') is >= 0 and var length)
        {
            at += length + 1;
            if (text[at - 2] != '\\')
                return at - 1;
        }
        return text.Length;
    }

    private static int EndOfComment(ReadOnlySpan<byte> text, int at) => text[at..] switch
    {
        [_, (byte)'*', ..] => text[(at + 2)..].IndexOf("*/"u8) is >= 0 and var length ? at + length + 4 : text.Length,
        [_, (byte)'/', ..] => EndOfLine(text, at),
        _ => at + 1,
    };

    // A quote with no partner on its line, as in an assembler comment, is just a character.
    private static int EndOfQuote(ReadOnlySpan<byte> text, int at)
    {
        for (int i = at + 1; i < text.Length && text[i] != '\n'; i += text[i] == '\\' ? 2 : 1)
        {
            if (text[i] == text[at])
                return i + 1;
        }
        return at + 1;
    }

    private static void Blank(Span<byte> text, bool keepsQuotes)
    {
        foreach (ref byte b in keepsQuotes ? text[1..^1] : text)
            b = b == '\n' ? JoinedLine : (byte)' ';
    }

    private static Directive? Parse(ReadOnlySpan<byte> line)
    {
        line = line.TrimStart(" \t\v\\\n"u8);
        int length = line.IndexOfAnyExceptInRange((byte)'a', (byte)'z') is >= 0 and var end ? end : line.Length;
        // The huge tables of register names are nearly all of a kernel's directives.
        if (line.StartsWith("define"u8) && !line[length..].TrimStart(" \t"u8).StartsWith("CONFIG_"u8))
            return null;
        string name = RawText.Decode(line[..length]);
        string rest = string.Join(' ', RawText.Decode(line[length..]).Replace("\\\n", "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        string word = new([.. rest.TakeWhile(c => char.IsAsciiLetterOrDigit(c) || c == '_')]);
        Directive As(DirectiveKind kind, string argument) => new(kind, 0, argument, $"#{name} {rest}".TrimEnd());
        return name switch
        {
            "if" => As(DirectiveKind.If, rest),
            "ifdef" => As(DirectiveKind.If, $"defined({word})"),
            "ifndef" => As(DirectiveKind.If, $"!defined({word})"),
            "elif" => As(DirectiveKind.Elif, rest),
            "elifdef" => As(DirectiveKind.Elif, $"defined({word})"),
            "elifndef" => As(DirectiveKind.Elif, $"!defined({word})"),
            "else" => As(DirectiveKind.Else, "1"),
            "endif" => As(DirectiveKind.Endif, ""),
            "error" or "warning" => As(DirectiveKind.Error, rest),
            "include" => As(DirectiveKind.Include, rest.Trim('"', '<', '>')),
            "define" when word.StartsWith(BuildMap.Prefix, StringComparison.Ordinal) => As(DirectiveKind.Define, word),
            "undef" when word.StartsWith(BuildMap.Prefix, StringComparison.Ordinal) => As(DirectiveKind.Undef, word),
            _ => null,
        };
    }
}
