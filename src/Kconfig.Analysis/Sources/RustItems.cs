using Kconfig.Analysis.Kbuild;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// Gives Rust the directives that C would have: an <c>#if</c> and an <c>#endif</c> on the first and last line of what
/// a <c>#[cfg]</c> governs, and an <c>#include</c> of NAME for <c>mod NAME;</c>.
/// </summary>
internal sealed class RustItems
{
    private const int MostDepth = 50;

    private readonly List<RustToken> tokens;

    // For each opening bracket, where it is closed.
    private readonly Dictionary<int, int> closers = [];

    private readonly List<Directive> directives = [];

    // The last token of each item that the present one lies in, and that has a cfg.
    private readonly Stack<int> openItems = [];

    private RustItems(string text)
    {
        tokens = RustTokens.Read(text);
        Stack<int> open = [];
        for (int at = 0; at < tokens.Count; at++)
        {
            if (IsOpener(at))
                open.Push(at);
            else if (IsCloser(at) && open.TryPop(out int opener))
                closers[opener] = at;
        }
    }

    private int Last => tokens.Count - 1;

    public static List<Directive> Read(string text)
    {
        var items = new RustItems(text);
        items.ReadAll();
        return items.directives;
    }

    private string Text(int at) => at >= 0 && at < tokens.Count ? tokens[at].Text : "";

    private bool IsOpener(int at) => Text(at) is "(" or "[" or "{";

    private bool IsCloser(int at) => Text(at) is ")" or "]" or "}";

    // The token itself, or the end of the brackets that it opens.
    private int EndOf(int at) => IsOpener(at) ? closers.GetValueOrDefault(at, Last) : at;

    private bool IsAttribute(int at) => Text(at) == "#" && Text(at + 1) == "[";

    private void ReadAll()
    {
        Stack<int> brackets = [];
        int attributesEnd = 0;
        bool hasPath = false;
        for (int at = 0; at < tokens.Count; at++)
        {
            if (IsAttribute(at) && at >= attributesEnd)
            {
                attributesEnd = ReadAttributes(at);
                hasPath = tokens[at..attributesEnd].Exists(token => token.Text == "path");
            }
            else if (Text(at) == "#" && Text(at + 1) == "!" && TestOf(at + 2) is { } test)
                OpenEnclosing(test, brackets.Count > 0 ? brackets.Peek() : null);
            // A module within another, or with a #[path], is looked for elsewhere.
            else if (Text(at) == "mod" && Text(at + 2) == ";" && brackets.Count == 0 && !hasPath)
                Add(DirectiveKind.Include, tokens[at].Line, Text(at + 1).Replace("r#", ""));

            if (IsOpener(at))
                brackets.Push(at);
            else if (IsCloser(at))
                brackets.TryPop(out _);
            hasPath &= Text(at) is not (";" or "}");
            while (openItems.TryPeek(out int last) && last <= at)
            {
                openItems.Pop();
                Add(DirectiveKind.Endif, tokens[at].Line, "");
            }
        }
    }

    private void Add(DirectiveKind kind, int line, string argument) =>
        directives.Add(new Directive(kind, line, argument, Text: argument) { IsAttribute = true });

    // Returns where the item itself begins.
    private int ReadAttributes(int first)
    {
        List<string> tests = [];
        int at = first;
        for (; IsAttribute(at); at = EndOf(at + 1) + 1)
        {
            if (TestOf(at + 1) is { } test)
                tests.Add(test);
        }
        if (tests.Count > 0)
        {
            Add(DirectiveKind.If, tokens[first].Line, string.Join(" && ", tests));
            openItems.Push(EndOfItem(at));
        }
        return at;
    }

    // #![cfg] governs the block or the file that it stands in.
    private void OpenEnclosing(string test, int? bracket)
    {
        Add(DirectiveKind.If, bracket is { } opener ? tokens[opener].Line : 1, test);
        openItems.Push(bracket is null ? Last : EndOf(bracket.Value));
    }

    private int EndOfItem(int start)
    {
        bool isDeclaration = false;
        bool needsSemicolon = false;
        bool mayDeclare = true;
        int generics = 0;
        for (int at = start; at < tokens.Count; at = EndOf(at) + 1)
        {
            string text = Text(at);
            if (IsCloser(at))
                return at - 1;
            // In a type, a match arm or a test, the words that begin a declaration mean something else.
            mayDeclare &= !isDeclaration && text is not (":" or "=>" or "if" or "while");
            if (mayDeclare && DeclarationAt(at) is { } endsInSemicolon)
            {
                isDeclaration = true;
                needsSemicolon = endsInSemicolon;
            }
            if (text == "<" && !tokens[at].FollowsBlank)
                generics++;
            else if (text == ">" && generics > 0)
                generics--;

            bool endsBlock = text == "{" && !needsSemicolon && generics == 0 && !GoesOn(EndOf(at) + 1);
            bool endsElement = text == "," && !isDeclaration && generics == 0 && EndsLineOrElement(at);
            if (text == ";" || endsBlock || endsElement)
                return EndOf(at);
        }
        return Last;
    }

    // Null where no declaration begins; otherwise whether only a semicolon ends it.
    private bool? DeclarationAt(int at) => Text(at) switch
    {
        "fn" or "impl" or "struct" or "enum" or "trait" or "mod" => false,
        "const" when Text(at + 2) != ":" => null,
        "let" or "const" or "static" or "use" or "type" => true,
        _ => null,
    };

    // After a closing brace.
    private bool GoesOn(int at) => Text(at) is "else" or "." or "?" or "=" or "=>" or "|" or ";" or ",";

    // Other commas may part the parameters of a closure, and the rest of a line is compiled or not as one.
    private bool EndsLineOrElement(int comma) =>
        comma == Last || tokens[comma + 1].Line > tokens[comma].Line || IsAttribute(comma + 1);

    // The attribute in these square brackets as an #if would say it. Null unless it decides what is compiled.
    private string? TestOf(int bracket)
    {
        if (Text(bracket) != "[" || Text(bracket + 2) != "(")
            return null;
        if (Text(bracket + 1) == "cfg")
            return Predicate(bracket + 3, depth: 0);
        bool hidesTest = tokens[bracket..EndOf(bracket)].Exists(token => token.Text == "cfg");
        return Text(bracket + 1) == "cfg_attr" && hidesTest ? "cfg_attr" : null;
    }

    // A name that C does not know either, such as test, comes out as unknown.
    private string Predicate(int at, int depth)
    {
        string name = Text(at);
        if (name is "all" or "any" or "not" && Text(at + 1) == "(" && depth < MostDepth)
        {
            var parts = Arguments(at + 1).Select(start => Predicate(start, depth + 1));
            string joined = name == "any"
                ? string.Join(" || ", parts.DefaultIfEmpty("0"))
                : string.Join(" && ", parts.DefaultIfEmpty("1"));
            return name == "not" ? $"!({joined})" : $"({joined})";
        }
        bool isOption = name.StartsWith(BuildMap.Prefix, StringComparison.Ordinal);
        return (Text(at + 1) == "=" ? Text(at + 2) : null) switch
        {
            null when isOption => $"IS_ENABLED({name})",
            null => name,
            "\"y\"" when isOption => $"IS_BUILTIN({name})",
            "\"m\"" when isOption => $"IS_MODULE({name})",
            _ => $"cfg({name})",
        };
    }

    private IEnumerable<int> Arguments(int opener)
    {
        for (int at = opener + 1; at < EndOf(opener); at = EndOf(at) + 1)
        {
            if (at == opener + 1 || Text(at - 1) == ",")
                yield return at;
        }
    }
}
