using System.Text;
using Kconfig.Text;

namespace Kconfig.Make;

internal abstract record MakeStatement(Location Location);

/// <summary><paramref name="Operator"/> is <c>=</c>, <c>:=</c>, <c>+=</c>, <c>?=</c> or <c>!=</c>. Nothing is expanded yet.</summary>
internal sealed record MakeAssignment(Location Location, string Name, string Operator, string Text, bool IsExported) : MakeStatement(Location);

/// <summary><c>ifeq</c> and <c>ifneq</c>; or, where <paramref name="Right"/> is null, <c>ifdef</c> and <c>ifndef</c>.</summary>
internal sealed record MakeConditional(Location Location, bool IsNegated, string Left, string? Right) : MakeStatement(Location)
{
    public List<MakeStatement> Then { get; } = [];

    public List<MakeStatement> Else { get; } = [];
}

internal sealed record MakeInclude(Location Location, string Text) : MakeStatement(Location);

internal sealed record MakeExport(Location Location, string Names) : MakeStatement(Location);

internal sealed record MakeRule(Location Location, string Targets, string Prerequisites) : MakeStatement(Location)
{
    public List<string> Recipe { get; } = [];
}

/// <summary>A line that is only a reference, such as <c>$(eval …)</c>.</summary>
internal sealed record MakeExpansion(Location Location, string Text) : MakeStatement(Location);

/// <summary>Splits a GNU Makefile into statements. It runs nothing, and passes over what it does not understand.</summary>
internal sealed class MakeParser
{
    private readonly SourceFile file;
    private readonly List<MakeStatement> top = [];

    // `else ifeq` opens a conditional that the same `endif` closes.
    private readonly Stack<(MakeConditional Conditional, List<MakeStatement> Outer, bool IsChained)> open = [];
    private List<MakeStatement> current;
    private MakeRule? rule;
    private int position;

    private MakeParser(SourceFile file) => (this.file, current) = (file, top);

    public static List<MakeStatement> Parse(SourceFile file)
    {
        var parser = new MakeParser(file);
        while (parser.position < file.Length)
            parser.ParseLine(new Location(file, parser.position), parser.ReadLine());
        return parser.top;
    }

    /// <summary>The first of <paramref name="wanted"/> that stands outside every pair of brackets, or -1.</summary>
    public static int IndexOutside(ReadOnlySpan<char> text, ReadOnlySpan<char> wanted)
    {
        for (int i = 0, depth = 0; i < text.Length; i++)
        {
            if (depth == 0 && wanted.Contains(text[i]))
                return i;
            depth = Math.Max(depth + (text[i] is '(' or '{' ? 1 : text[i] is ')' or '}' ? -1 : 0), 0);
        }
        return -1;
    }

    private string ReadLine()
    {
        StringBuilder? joined = null;
        while (true)
        {
            int end = file.EndOfLine(position);
            string line = file.Slice(position, end);
            position = end + 1;
            if (!line.EndsWith('\\') || position >= file.Length)
                return joined?.Append(line.TrimStart()).ToString() ?? line;
            joined = (joined?.Append(line[..^1].Trim()) ?? new StringBuilder(line[..^1].TrimEnd())).Append(' ');
        }
    }

    private void ParseLine(Location at, string line)
    {
        if (rule is not null && line is ['\t', ..])
        {
            rule.Recipe.Add(line.Trim());
            return;
        }
        line = WithoutComment(line).TrimStart();
        if (line.Length == 0)
            return;
        var (word, rest) = FirstWord(line);
        if (rest is ['=', ..] or [':' or '+' or '?', '=', ..] || !ParseConditional(at, word, rest, isChained: false))
        {
            rule = null;
            ParseStatement(at, line, isExported: false);
        }
    }

    private bool ParseConditional(Location at, string word, string rest, bool isChained)
    {
        switch (word)
        {
            case "ifdef" or "ifndef" or "ifeq" or "ifneq" when open.Count < Limits.BlockDepth:
                var (left, right) = word.EndsWith("def", StringComparison.Ordinal) ? (rest.Trim(), null) : Operands(rest.Trim());
                var conditional = new MakeConditional(at, word[2] == 'n', left, right);
                current.Add(conditional);
                open.Push((conditional, current, isChained));
                current = conditional.Then;
                return true;
            case "else" when open.Count > 0:
                current = open.Peek().Conditional.Else;
                (word, rest) = FirstWord(rest);
                if (word.StartsWith("if", StringComparison.Ordinal))
                    ParseConditional(at, word, rest, isChained: true);
                return true;
            case "endif":
                for (bool more = true; more && open.Count > 0;)
                    (_, current, more) = open.Pop();
                return true;
            default:
                return false;
        }
    }

    private static (string Left, string? Right) Operands(string text)
    {
        if (text is ['(', .., ')'] && IndexOutside(text.AsSpan(1), ",") is >= 0 and var comma)
            return (text[1..(comma + 1)].TrimEnd(), text[(comma + 2)..^1].TrimStart());
        return text.Split('"', '\'') is [_, var left, _, var right, ..] ? (left, right) : (text, "");
    }

    private void ParseStatement(Location at, string line, bool isExported)
    {
        var (word, rest) = FirstWord(line);
        while (word is "export" or "override" or "private" && rest is not (['=', ..] or [':' or '+' or '?', '=', ..]))
        {
            (line, isExported) = (rest, isExported || word == "export");
            (word, rest) = FirstWord(line);
        }
        int sign = IndexOutside(line, ":=");
        if (word == "define")
        {
            current.Add(new MakeAssignment(at, rest.TrimEnd(' ', '\t', '=', ':'), "=", ReadDefinition(), isExported));
        }
        else if (word is "include" or "-include" or "sinclude" && sign < 0)
        {
            current.Add(new MakeInclude(at, rest.Trim()));
        }
        else if (sign < 0)
        {
            current.Add(isExported ? new MakeExport(at, line) : new MakeExpansion(at, line));
        }
        else if (line[sign] == '=' || line.AsSpan(sign).TrimStart(':') is ['=', ..])
        {
            int start = line[sign] == '=' && sign > 0 && line[sign - 1] is '+' or '?' or '!' ? sign - 1 : sign, end = line.IndexOf('=', sign) + 1;
            current.Add(new MakeAssignment(at, line[..start].Trim(), line[start..end].Replace("::", ":"), line[end..].TrimStart(), isExported));
        }
        else if (line[(sign + 1)..].TrimStart(':').Split(';')[0] is var after && IndexOutside(after, "=") < 0)
        {
            current.Add(rule = new MakeRule(at, line[..sign].Trim(), after.Trim()));
        }
    }

    private string ReadDefinition()
    {
        List<string> lines = [];
        for (int depth = 1; position < file.Length;)
        {
            string line = ReadLine();
            depth += FirstWord(line.TrimStart()).Word switch { "define" => 1, "endef" => -1, _ => 0 };
            if (depth == 0)
                break;
            lines.Add(line);
        }
        return string.Join('\n', lines);
    }

    private static (string Word, string After) FirstWord(string line) =>
        line.AsSpan().IndexOfAny(' ', '\t') is >= 0 and var blank ? (line[..blank], line[blank..].TrimStart()) : (line, "");

    private static string WithoutComment(string line)
    {
        for (int hash = line.IndexOf('#'); hash >= 0; hash = line.IndexOf('#', hash))
        {
            if (hash == 0 || line[hash - 1] != '\\')
                return line[..hash];
            line = line.Remove(hash - 1, 1);
        }
        return line;
    }
}
