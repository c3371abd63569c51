using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>Reads the shell text of a recipe. It accepts anything, and gives its best reading.</summary>
internal sealed class ShellParser
{
    private static readonly string[] Operators =
        ["&&", "||", ";;", ">>", ">&", "<&", "<<", ";", "|", "&", "(", ")", ">", "<"];

    private static readonly string[] Closers = ["then", "elif", "else", "fi", "do", "done", "esac", "}", ")", ";;"];

    private readonly List<string> tokens;
    private int position;
    private int depth;

    private ShellParser(List<string> tokens) => this.tokens = tokens;

    private string? Next => position < tokens.Count ? tokens[position] : null;

    public static ShellList Parse(string text)
    {
        var parser = new ShellParser(Tokens(text));
        List<ShellStep> steps = [];
        while (parser.Next is not null)
        {
            steps.AddRange(parser.List().Steps);
            parser.position++;
        }
        return new ShellList(steps);
    }

    /// <summary>Just past the character, quotation, escape or substitution that starts at an index.</summary>
    public static int Skip(string text, int index)
    {
        Stack<char> awaited = [];
        do
        {
            char c = text[index++];
            char closer = awaited.Count > 0 ? awaited.Peek() : '\0';
            bool isQuoted = closer is '"' or '`';
            if (c == closer && awaited.Count > 0)
                awaited.Pop();
            else if (closer == '\'')
                continue;
            else if (c == '\\')
                index++;
            else if (c == '$' && index < text.Length && text[index] is '(' or '{')
                awaited.Push(text[index++] == '(' ? ')' : '}');
            else if (c == '`' || (c is '"' or '\'' && !isQuoted))
                awaited.Push(c);
            else if (c == '(' && closer == ')')
                awaited.Push(')');
        }
        while (awaited.Count > 0 && index < text.Length);
        return Math.Min(index, text.Length);
    }

    // Words keep their quotes. A redirection keeps the number before it.
    private static List<string> Tokens(string text)
    {
        List<string> tokens = [];
        int at = 0;
        while (at < text.Length && text[at] != '#')
        {
            int start = at;
            if (char.IsAsciiDigit(text[at]) && text.AsSpan(at + 1) is ['>' or '<', ..])
                at++;
            if (Array.Find(Operators, sign => text.AsSpan(at).StartsWith(sign)) is { } found)
                at += found.Length;
            else
                at = EndOfWord(text, at);
            if (at > start)
                tokens.Add(text[start..at]);
            while (at < text.Length && char.IsWhiteSpace(text[at]))
                at++;
        }
        return tokens;
    }

    private static int EndOfWord(string text, int at)
    {
        while (at < text.Length && !char.IsWhiteSpace(text[at]) && !";|&()<>".Contains(text[at]))
            at = Skip(text, at);
        return at;
    }

    private static bool IsRedirection(string? token) =>
        token is ['>' or '<', ..] or [>= '0' and <= '9', '>' or '<', ..];

    private static bool IsWord(string? token) =>
        token is not null && !Operators.Contains(token) && !IsRedirection(token);

    private bool Take(string token)
    {
        if (Next != token)
            return false;
        position++;
        return true;
    }

    private ShellList List()
    {
        if (++depth > Limits.BlockDepth)
            throw new KconfigException("makefile", $"a recipe nests commands more than {Limits.BlockDepth} deep");
        List<ShellStep> steps = [];
        string joint = ";";
        while (Next is { } token && !Closers.Contains(token))
        {
            if (token is ";" or "&" or "&&" or "||" or "|")
            {
                joint = token == "&" ? ";" : token;
                position++;
                continue;
            }
            bool isNegated = Take("!");
            steps.Add(new ShellStep(joint, Command(), isNegated));
            joint = ";";
        }
        depth--;
        return new ShellList(steps);
    }

    private ShellList ListUntil(string closer)
    {
        var list = List();
        Take(closer);
        return list;
    }

    private ShellCommand Command()
    {
        var command = Compound();
        List<string> words = [];
        ShellOutput? output = null;
        while (IsRedirection(Next) || (command is null && IsWord(Next)))
        {
            string token = tokens[position++];
            if (IsWord(token))
                words.Add(token);
            else if (IsWord(Next) && tokens[position++] is var file && token.TrimStart('1') is ">" or ">>" or ">&")
                output = new ShellOutput(token.EndsWith('&') ? "/dev/stderr" : file, Appends: token.Contains(">>"));
        }
        // The definition of a function runs nothing.
        if (command is null && Take("("))
            return Take(")") && Compound() is { } body ? new ShellFunction(body) : new ShellSimple(words);
        return (command ?? new ShellSimple(words)) with { Output = output };
    }

    private ShellCommand? Compound()
    {
        if (Take("{"))
            return new ShellGroup(ListUntil("}"), IsSubshell: false);
        if (Take("("))
            return new ShellGroup(ListUntil(")"), IsSubshell: true);
        if (Take("if"))
            return If();
        if (Take("for"))
            return For();
        if (Take("while") || Take("until"))
            return new ShellUnsure([ListUntil("do"), ListUntil("done")]);
        return Take("case") ? Case() : null;
    }

    private ShellIf If()
    {
        List<(ShellList, ShellList)> branches = [];
        do
        {
            branches.Add((ListUntil("then"), List()));
        }
        while (Take("elif"));
        Take("else");
        return new ShellIf(branches, ListUntil("fi"));
    }

    private ShellFor For()
    {
        List<string> words = [];
        while (IsWord(Next) && Next != "do")
            words.Add(tokens[position++]);
        Take(";");
        Take("do");
        return new ShellFor(words.FirstOrDefault(""), [.. words.Skip(2)], ListUntil("done"));
    }

    private ShellUnsure Case()
    {
        List<ShellList> arms = [];
        while (Next is not null && !Take("esac"))
        {
            if (tokens[position++] == ")")
                arms.Add(ListUntil(";;"));
        }
        return new ShellUnsure(arms);
    }
}
