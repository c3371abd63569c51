using System.Text;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>
/// Splits the functions of a C, flex or bison file into statements. This is no parser: it only has to cut two equal
/// pieces of code alike, whatever their layout. What merely prints or tidies up is left out.
/// </summary>
/// <param name="file">The source.</param>
/// <param name="ownNames">Strings that a fork may choose freely, since they are read elsewhere.</param>
internal sealed class CStatements(SourceFile file, IReadOnlyList<byte[]> ownNames)
{
    /// <summary>Stands as the function of the rules between the two <c>%%</c> of a flex or bison file.</summary>
    public const string Rules = "its rules";

    private static readonly HashSet<string> Harmless =
    [
        "printf", "puts", "perror", "fflush", "free", "xfree", "expr_free", "printd", "printo", "printc", "assert",
        "conf_warning", "conf_message", "conf_notice", "menu_warn", "prop_warn", "zconf_error", "zconfprint", "pperror",
        "conf_usage", "print_help", "setlocale", "bindtextdomain", "textdomain", "fallthrough",
    ];

    private static readonly HashSet<string> Types =
    [
        "int", "char", "bool", "long", "unsigned", "const", "struct", "enum", "size_t", "ssize_t", "tristate", "FILE",
        "static", "void", "time_t",
    ];

    private readonly List<ToolStatement> statements = [];
    private readonly List<Range> words = [];
    private string? function;
    private Range lastName;
    private int position;
    private int braces;
    private int brackets;
    private bool inRules;

    private ReadOnlySpan<byte> Bytes => file.Bytes;

    public List<ToolStatement> Read()
    {
        while (NextWord() is { } word)
        {
            if (Bytes[word].SequenceEqual("%%"u8))
                CrossSection();
            else if (function is null)
                TakeOutside(word);
            else
                TakeInside(word);
        }
        return statements;
    }

    private void CrossSection()
    {
        EndStatement();
        inRules = !inRules;
        function = inRules ? Rules : null;
        braces = 0;
        brackets = 0;
    }

    // A function's name is the last one before a bracket, and its body opens after the closing one.
    private void TakeOutside(Range word)
    {
        byte first = Bytes[word.Start];
        if (first == '(' && brackets++ == 0 && words.Count > 0)
            lastName = words[^1];
        if (first == ')')
            brackets = Math.Max(brackets - 1, 0);
        bool opensBody = first == '{' && words.Count > 0 && Bytes[words[^1].Start] == ')';
        words.Clear();
        if (!opensBody)
        {
            words.Add(word);
            return;
        }
        function = TextOf(lastName);
        braces = 1;
        brackets = 0;
    }

    private void TakeInside(Range word)
    {
        byte first = Bytes[word.Start];
        bool startsLine = Bytes[word.Start.Value - 1] == '\n';
        if (first is (byte)'{' or (byte)'}')
        {
            EndStatement();
            braces += first == '{' ? 1 : -1;
            // An #if can leave the braces uneven, so one at the margin always ends the function.
            if (!inRules && first == '}' && (braces == 0 || startsLine))
                function = null;
            return;
        }
        if (first == ';' && brackets == 0)
        {
            EndStatement();
            return;
        }

        words.Add(word);
        if (first == '(')
            brackets++;
        if (first == ')')
            brackets = Math.Max(brackets - 1, 0);
        if (brackets == 0 && EndsHeading(first))
            EndStatement();
    }

    // `if (…)`, `else` and `case X:` are statements of their own, so that what follows them can be judged alone.
    private bool EndsHeading(byte last)
    {
        var opening = Bytes[words[0]];
        if (last == ')')
            return opening.SequenceEqual("if"u8) || opening.SequenceEqual("for"u8) || opening.SequenceEqual("while"u8);
        if (last == ':')
            return opening.SequenceEqual("case"u8) || words.Count == 2;
        return opening.SequenceEqual("else"u8);
    }

    private void EndStatement()
    {
        if (function is not null && words.Count > 0 && !IsHarmless())
            statements.Add(new ToolStatement(function, Sum(), new Location(file, words[0].Start.Value)));
        words.Clear();
        brackets = 0;
    }

    private bool IsHarmless()
    {
        string opening = TextOf(words[0]);
        if (opening is "fprintf" or "fputs")
            return words.Exists(word => Bytes[word].SequenceEqual("stderr"u8));
        bool declares = Types.Contains(opening) && !words.Exists(word => Bytes[word.Start] == '=');
        return declares || Harmless.Contains(opening);
    }

    private uint Sum()
    {
        uint sum = StatementSum.Empty;
        foreach (var word in words)
        {
            var text = Bytes[word];
            sum = text[0] == '"' ? AddString(sum, text) : StatementSum.Add(sum, text);
        }
        return sum;
    }

    private uint AddString(uint sum, ReadOnlySpan<byte> text)
    {
        foreach (byte[] name in ownNames)
        {
            if (text.IndexOf(name) is >= 0 and var at)
                return AddString(StatementSum.Add(sum, text[..at]), text[(at + name.Length)..]);
        }
        return StatementSum.Add(sum, text);
    }

    private string TextOf(Range word) => Encoding.Latin1.GetString(Bytes[word]);

    private Range? NextWord()
    {
        SkipBlanksAndComments();
        if (position == file.Length)
            return null;
        int start = position;
        byte first = Bytes[position++];
        if (IsNameByte(first))
        {
            while (IsNameByte(Bytes[position]))
                position++;
        }
        else if (first is (byte)'"' or (byte)'\'')
        {
            SkipToClosing(first);
        }
        else if (first == '%' && Bytes[position] == '%' && (start == 0 || Bytes[start - 1] == '\n'))
        {
            position++;
        }
        return start..position;
    }

    // Flex's patterns hold lone quotes, so a string never runs past its line.
    private void SkipToClosing(byte quote)
    {
        int end = file.EndOfLine(position);
        while (position < end && Bytes[position] != quote)
            position += Bytes[position] == '\\' ? 2 : 1;
        position = Math.Min(position + 1, end);
    }

    private void SkipBlanksAndComments()
    {
        while (position < file.Length)
        {
            var rest = Bytes[position..];
            if (rest[0] <= ' ')
                position++;
            else if (rest.StartsWith("//"u8))
                position = file.EndOfLine(position);
            else if (rest.StartsWith("/*"u8))
                position = rest[2..].IndexOf("*/"u8) is >= 0 and var length ? position + length + 4 : file.Length;
            else
                return;
        }
    }

    private static bool IsNameByte(byte b) => char.IsAsciiLetterOrDigit((char)b) || b == '_';
}
