using System.Text;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>
/// Splits a GNU Makefile into statements. It runs nothing, and passes over what it does not understand.
/// </summary>
internal sealed class MakeParser
{
    private readonly SourceFile file;
    private readonly List<MakeStatement> top = [];
    private readonly Stack<OpenConditional> open = [];
    private List<MakeStatement> current;

    // The rule to which a line that starts with a tab belongs.
    private MakeRule? rule;
    private int position;

    private MakeParser(SourceFile file)
    {
        this.file = file;
        current = top;
    }

    public static List<MakeStatement> Parse(SourceFile file)
    {
        var parser = new MakeParser(file);
        while (parser.position < file.Length)
        {
            var at = new Location(file, parser.position);
            parser.ParseLine(at, parser.ReadLine());
        }
        return parser.top;
    }

    /// <summary>The first of <paramref name="wanted"/> that stands outside every pair of brackets, or -1.</summary>
    public static int IndexOutside(ReadOnlySpan<char> text, ReadOnlySpan<char> wanted)
    {
        int depth = 0;
        for (int i = 0; i < text.Length; i++)
        {
            if (depth == 0 && wanted.Contains(text[i]))
                return i;
            if (text[i] is '(' or '{')
                depth++;
            else if (text[i] is ')' or '}' && depth > 0)
                depth--;
        }
        return -1;
    }

    // Each backslash at the end of a line, with the blanks around it, becomes one space.
    private string ReadLine()
    {
        string line = ReadPhysicalLine();
        if (!IsContinued(line))
            return line;
        var joined = new StringBuilder();
        while (IsContinued(line))
        {
            joined.Append(line[..^1].TrimEnd()).Append(' ');
            line = ReadPhysicalLine().TrimStart();
        }
        return joined.Append(line).ToString();
    }

    private string ReadPhysicalLine()
    {
        int end = file.EndOfLine(position);
        string line = file.Slice(position, end);
        position = end + 1;
        return line;
    }

    private bool IsContinued(string line) => line.EndsWith('\\') && position < file.Length;

    private void ParseLine(Location at, string line)
    {
        if (rule is not null && line is ['\t', ..])
        {
            rule.Recipe.Add(line.Trim());
            current.Add(new MakeRecipeLine(at, line.Trim()));
            return;
        }
        line = WithoutComment(line).TrimStart();
        if (line.Length == 0)
            return;
        var (word, rest) = FirstWord(line);
        // A conditional does not end a recipe.
        if (!StartsWithOperator(rest) && TryParseConditional(at, word, rest, isChained: false))
            return;
        rule = null;
        ParseStatement(at, line);
    }

    // Before an assignment's operator, even a directive is only the name of a variable.
    private static bool StartsWithOperator(string text) => text is ['=', ..] or [':' or '+' or '?', '=', ..];

    private bool TryParseConditional(Location at, string word, string rest, bool isChained)
    {
        switch (word)
        {
            case "ifdef" or "ifndef" or "ifeq" or "ifneq" when open.Count < Limits.BlockDepth:
                var conditional = Conditional(at, word, rest.Trim());
                current.Add(conditional);
                open.Push(new OpenConditional(conditional, current, isChained));
                current = conditional.Then;
                return true;
            case "else" when open.Count > 0:
                current = open.Peek().Conditional.Else;
                var (next, afterNext) = FirstWord(rest);
                if (next.StartsWith("if", StringComparison.Ordinal))
                    TryParseConditional(at, next, afterNext, isChained: true);
                return true;
            case "endif":
                CloseConditional();
                return true;
            default:
                return false;
        }
    }

    private void CloseConditional()
    {
        while (open.TryPop(out var closed))
        {
            current = closed.Outer;
            if (!closed.IsChained)
                return;
        }
    }

    private static MakeConditional Conditional(Location at, string directive, string text)
    {
        bool isNegated = directive is "ifndef" or "ifneq";
        if (directive is "ifdef" or "ifndef")
            return new MakeConditional(at, isNegated, text, Right: null);
        var (left, right) = Operands(text);
        return new MakeConditional(at, isNegated, left, right);
    }

    // Either (A,B), or "A" "B" with any quotes.
    private static (string Left, string Right) Operands(string text)
    {
        if (text is ['(', .. var inside, ')'])
        {
            int comma = IndexOutside(inside, ",");
            if (comma >= 0)
                return (inside[..comma].TrimEnd(), inside[(comma + 1)..].TrimStart());
        }
        return text.Split('"', '\'') is [_, var left, _, var right, ..] ? (left, right) : (text, "");
    }

    private void ParseStatement(Location at, string whole)
    {
        var (line, modifiers) = WithoutModifiers(whole);
        var (word, rest) = FirstWord(line);
        int sign = IndexOutside(line, ":=");
        if (word == "define" && !StartsWithOperator(rest))
            current.Add(Definition(at, rest.TrimEnd(), modifiers));
        else if (sign < 0)
            current.Add(Directive(at, line, modifiers));
        else if (StartsWithEquals(line, sign))
            current.Add(Assignment(at, line, sign, modifiers));
        else
            ParseRule(at, line, sign);
    }

    private static bool StartsWithEquals(string line, int sign) => line.AsSpan(sign).TrimStart(':') is ['=', ..];

    private static (string Line, Modifiers Modifiers) WithoutModifiers(string line)
    {
        var modifiers = default(Modifiers);
        var (word, rest) = FirstWord(line);
        while (word is "export" or "override" or "private" && !StartsWithOperator(rest))
        {
            modifiers = new Modifiers(modifiers.Exports || word == "export", modifiers.Overrides || word == "override");
            line = rest;
            (word, rest) = FirstWord(line);
        }
        return (line, modifiers);
    }

    private static MakeStatement Directive(Location at, string line, Modifiers modifiers)
    {
        var (word, rest) = FirstWord(line);
        return word switch
        {
            "include" => new MakeInclude(at, rest.Trim()),
            "-include" or "sinclude" => new MakeInclude(at, rest.Trim()) { IsOptional = true },
            _ when modifiers.Exports => new MakeExport(at, line),
            "unexport" => new MakeUnexport(at, rest),
            "undefine" => new MakeUndefine(at, rest.Trim(), modifiers.Overrides),
            _ => new MakeExpansion(at, line),
        };
    }

    private MakeAssignment Definition(Location at, string head, Modifiers modifiers)
    {
        string line = head.EndsWith('=') ? head : $"{head} =";
        int sign = IndexOutside(line, ":=");
        return Assignment(at, line, sign < 0 ? line.Length - 1 : sign, modifiers) with { Text = ReadDefinition() };
    }

    // The sign is the first `:` or `=` of the operator.
    private static MakeAssignment Assignment(Location at, string line, int sign, Modifiers modifiers)
    {
        bool startsEarlier = line[sign] == '=' && sign > 0 && line[sign - 1] is '+' or '?' or '!';
        int start = startsEarlier ? sign - 1 : sign;
        int end = line.IndexOf('=', sign) + 1;
        string name = line[..start].Trim();
        // `::=` is another spelling of `:=`.
        string spelling = line[start..end].Replace("::", ":");
        return new MakeAssignment(at, name, spelling, line[end..].TrimStart(), modifiers.Exports)
        {
            IsOverride = modifiers.Overrides,
        };
    }

    private void ParseRule(Location at, string line, int colon)
    {
        string targets = line[..colon].Trim();
        string rest = line[(colon + 1)..].TrimStart(':');
        int end = IndexOutside(rest, ";=");
        if (end >= 0 && rest[end] == '=')
        {
            var (text, modifiers) = WithoutModifiers(rest.TrimStart());
            int sign = IndexOutside(text, ":=");
            if (sign >= 0 && StartsWithEquals(text, sign))
                current.Add(new MakeTargetAssignment(at, targets, Assignment(at, text, sign, modifiers)));
            return;
        }
        string prerequisites = end < 0 ? rest : rest[..end];
        rule = new MakeRule(at, targets, prerequisites.Trim()) { HasDoubleColon = line.AsSpan(colon) is [_, ':', ..] };
        current.Add(rule);
        if (end >= 0)
            current.Add(new MakeRecipeLine(at, rest[(end + 1)..].Trim()));
    }

    private string ReadDefinition()
    {
        List<string> lines = [];
        int depth = 1;
        while (position < file.Length)
        {
            string line = ReadLine();
            string word = FirstWord(line.TrimStart()).Word;
            if (word == "define")
                depth++;
            else if (word == "endef")
                depth--;
            if (depth == 0)
                break;
            lines.Add(line);
        }
        return string.Join('\n', lines);
    }

    private static (string Word, string After) FirstWord(string line)
    {
        int blank = line.AsSpan().IndexOfAny(' ', '\t');
        return blank < 0 ? (line, "") : (line[..blank], line[blank..].TrimStart());
    }

    // `\#` stands for the sign itself, as does a `#` inside a reference.
    private static string WithoutComment(string line)
    {
        for (int hash = line.IndexOf('#'); hash >= 0; hash = line.IndexOf('#', hash))
        {
            if (hash > 0 && line[hash - 1] == '\\')
                line = line.Remove(hash - 1, 1);
            else if (MakeText.IsInReference(line, hash))
                hash++;
            else
                return line[..hash];
        }
        return line;
    }

    private readonly record struct Modifiers(bool Exports, bool Overrides);

    // One that `else ifeq` opened is chained: the same `endif` closes it and the one before it.
    private readonly record struct OpenConditional(
        MakeConditional Conditional, List<MakeStatement> Outer, bool IsChained);
}
