using System.Buffers;
using Kconfig.Analysis.Kbuild;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// Reads C or assembly as the preprocessor does, so that nothing in a comment or a string is taken for a directive.
/// </summary>
internal static class Directives
{
    // Stands for a newline inside a comment, which does not end a directive.
    private const byte JoinedLine = (byte)'\v';

    private static readonly SearchValues<byte> Notable = SearchValues.Create("/\"'#"u8);

    /// <summary>
    /// The conditionals, the includes, and the definitions of <c>CONFIG_</c> names. Comments and strings in
    /// <paramref name="text"/> are overwritten with blanks on the way, so that what remains is code.
    /// </summary>
    public static List<Directive> Read(Span<byte> text)
    {
        List<Directive> directives = [];
        int line = 1;
        int counted = 0;
        foreach (int start in BlankAndFindStarts(text))
        {
            int end = EndOfLine(text, start);
            if (Parse(text[(start + 1)..end]) is not { } directive)
                continue;
            line += CountLines(text[counted..start]);
            counted = start;
            directives.Add(directive with { Line = line });
        }
        return directives;
    }

    /// <summary>The line breaks in text that <see cref="Read"/> has been over, those in comments included.</summary>
    public static int CountLines(ReadOnlySpan<byte> text) => text.Count((byte)'\n') + text.Count(JoinedLine);

    // The place of each directive's #.
    private static List<int> BlankAndFindStarts(Span<byte> text)
    {
        List<int> starts = [];
        bool lastIsInclude = false;
        int at = 0;
        while (true)
        {
            int offset = text[at..].IndexOfAny(Notable);
            if (offset < 0)
                return starts;
            at += offset;
            if (text[at] == '#')
            {
                if (BeginsLine(text, at))
                {
                    starts.Add(at);
                    lastIsInclude = text[(at + 1)..].TrimStart(" \t"u8).StartsWith("include"u8);
                }
                at++;
                continue;
            }
            bool isQuote = text[at] != '/';
            int end = isQuote ? EndOfQuote(text, at) : EndOfComment(text, at);
            bool isFileName = text[at] == '"' && lastIsInclude && !text[starts[^1]..at].Contains((byte)'\n');
            if (end > at + 1 && !isFileName)
                Blank(text[at..end], keepsQuotes: isQuote);
            at = end;
        }
    }

    private static bool BeginsLine(ReadOnlySpan<byte> text, int at)
    {
        var before = text[..at].TrimEnd(" \t\v\f"u8);
        return before.IsEmpty || (before.EndsWith("\n"u8) && !before.EndsWith("\\\n"u8));
    }

    // The first newline that no backslash continues.
    private static int EndOfLine(ReadOnlySpan<byte> text, int at)
    {
        while (true)
        {
            int length = text[at..].IndexOf((byte)'\n');
            if (length < 0)
                return text.Length;
            int newline = at + length;
            if (text[newline - 1] != '\\')
                return newline;
            at = newline + 1;
        }
    }

    private static int EndOfComment(ReadOnlySpan<byte> text, int at) => text[at..] switch
    {
        [_, (byte)'*', ..] => EndOfBlockComment(text, inside: at + "/*".Length),
        [_, (byte)'/', ..] => EndOfLine(text, at),
        _ => at + 1,
    };

    private static int EndOfBlockComment(ReadOnlySpan<byte> text, int inside)
    {
        int length = text[inside..].IndexOf("*/"u8);
        return length < 0 ? text.Length : inside + length + "*/".Length;
    }

    // A quote with no partner on its line, as in an assembler comment, is just a character.
    private static int EndOfQuote(ReadOnlySpan<byte> text, int at)
    {
        for (int i = at + 1; i < text.Length && text[i] != '\n'; i++)
        {
            if (text[i] == text[at])
                return i + 1;
            if (text[i] == '\\')
                i++;
        }
        return at + 1;
    }

    private static void Blank(Span<byte> text, bool keepsQuotes)
    {
        var content = keepsQuotes ? text[1..^1] : text;
        foreach (ref byte b in content)
            b = b == '\n' ? JoinedLine : (byte)' ';
    }

    private static Directive? Parse(ReadOnlySpan<byte> line)
    {
        line = line.TrimStart(" \t\v\\\n"u8);
        int length = line.IndexOfAnyExceptInRange((byte)'a', (byte)'z');
        if (length < 0)
            length = line.Length;
        // The huge tables of register names are nearly all of a kernel's directives.
        if (line.StartsWith("define"u8) && !line[length..].TrimStart(" \t"u8).StartsWith("CONFIG_"u8))
            return null;
        return Classify(RawText.Decode(line[..length]), OnOneLine(RawText.Decode(line[length..])));
    }

    // Without continuations, and with one blank between words.
    private static string OnOneLine(string text)
    {
        string[] words = text.Replace("\\\n", "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words);
    }

    private static Directive? Classify(string name, string rest)
    {
        string word = new([.. rest.TakeWhile(c => char.IsAsciiLetterOrDigit(c) || c == '_')]);
        bool namesConfig = word.StartsWith(BuildMap.Prefix, StringComparison.Ordinal);
        Directive As(DirectiveKind kind, string argument) => new(kind, Line: 0, argument, $"#{name} {rest}".TrimEnd());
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
            "define" when namesConfig => As(DirectiveKind.Define, word),
            "undef" when namesConfig => As(DirectiveKind.Undef, word),
            _ => null,
        };
    }
}
