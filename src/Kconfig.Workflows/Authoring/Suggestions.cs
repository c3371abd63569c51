using System.Text.RegularExpressions;
using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>What could be typed at a position: keywords, symbols, paths and values.</summary>
internal sealed partial class Suggestions(LoadedTree loaded, Document document, Position position)
{
    /// <summary>A longer list is cut, so the editor must ask again as the word grows.</summary>
    public const int Most = 200;

    private readonly KconfigTree tree = loaded.Tree;
    private readonly string before = document.Before(position);

    // The start of a name that stands just before the position.
    private string Typed => before[(before.AsSpan().LastIndexOfAnyExcept(Renaming.NameCharacters) + 1)..];

    /// <summary>Those whose names start with the text, shortest first, and then those that hold it.</summary>
    public static IEnumerable<Symbol> Matching(KconfigTree tree, string text)
    {
        int Rank(Symbol symbol) => symbol.Name.StartsWith(text, StringComparison.OrdinalIgnoreCase) ? 0 : 1;

        var matches = tree.Symbols
            .Where(symbol => !symbol.IsProbe && symbol.Name.Contains(text, StringComparison.OrdinalIgnoreCase));
        return text.Length == 0 ? matches : matches.OrderBy(symbol => (Rank(symbol) << 16) + symbol.Name.Length);
    }

    public IReadOnlyList<Suggestion> Find()
    {
        var all = document.Kind switch
        {
            DocumentKind.Kconfig => InKconfig(),
            _ when document.HoldsValues => InConfig(),
            _ when tree.Prefix.Length > 0 && Typed.StartsWith(tree.Prefix, StringComparison.Ordinal) =>
                Symbols(tree.Prefix),
            _ => [],
        };
        return [.. all.Take(Most)];
    }

    private IEnumerable<Suggestion> InKconfig()
    {
        var syntax = document.Syntax(tree.Dialect);
        var statement = syntax.StatementAt(position.Line);
        if (statement?.Help?.Touches(position) == true || syntax.Comments.Exists(span => span.Touches(position)))
            return [];
        if (SourceLine().Match(before) is { Success: true } source)
            return Paths(source.Groups["path"].Value, isRelative: source.Groups["relative"].Success);
        bool isContinued = statement?.Span.Start.Line < position.Line;
        if (!isContinued && before.AsSpan().TrimStart().SequenceEqual(Typed))
            return Statements();
        if (statement is null || IsInString(statement))
            return [];
        return InStatement(statement);
    }

    private bool IsInString(Statement statement) => statement.Tokens.Exists(token =>
        token is { Role: Role.Text, Text: ['"' or '\'', ..] }
        && token.Span.Start.IsBefore(position)
        && (position.IsBefore(token.Span.End) || token.Text.Length == 1 || token.Text[^1] != token.Text[0]));

    private IEnumerable<Suggestion> InStatement(Statement statement)
    {
        var start = position with { Column = before.Length - Typed.Length };
        var earlier = statement.Tokens.FindAll(token => token.Span.Start.IsBefore(start));
        if (earlier is [{ Text: "depends" or "visible" } first])
            return Words(SuggestionKind.Keyword, first.Text == "depends" ? "on" : "if");
        bool hasCondition = earlier.Exists(token => token is { Role: Role.Keyword, Text: "if" });
        if (earlier is [.., { Role: Role.Keyword } or { Role: Role.Operator, Text: not ")" }])
            return hasCondition || KconfigText.TakesSymbols(statement.Keyword) ? Operands(statement) : [];
        bool takesCondition = statement.Keyword is not (Keyword.None or Keyword.Config or Keyword.Menuconfig
            or Keyword.Depends or Keyword.Menu or Keyword.Comment or Keyword.Mainmenu);
        return takesCondition && !hasCondition ? Words(SuggestionKind.Keyword, "if") : [];
    }

    private IEnumerable<Suggestion> Operands(Statement statement) =>
        statement.Keyword is Keyword.Default or Keyword.DefBool or Keyword.DefTristate
            ? Words(SuggestionKind.Value, "y", "m", "n").Concat(Symbols(prefix: ""))
            : Symbols(prefix: "");

    private IEnumerable<Suggestion> Statements()
    {
        static string Phrase(Keyword keyword) => keyword switch
        {
            Keyword.Depends => "depends on",
            Keyword.Visible => "visible if",
            _ => keyword.Spelling(),
        };

        var keywords = Enum.GetValues<Keyword>()
            .Where(keyword => keyword is not (Keyword.None or Keyword.On))
            .Where(keyword => keyword.Needs() == Feature.None || tree.Dialect.Has(keyword.Needs()));
        return Words(SuggestionKind.Keyword, keywords.Select(Phrase));
    }

    // One folder at a time, as a shell does.
    private IEnumerable<Suggestion> Paths(string typed, bool isRelative)
    {
        string start = Path.GetFileName(typed);
        string top = isRelative ? Path.GetDirectoryName(document.Path)! : loaded.Reader.Folder;
        string folder = Path.Combine(top, typed[..^start.Length]);
        var names = new DiskFileSystem("/").List(folder)
            .Where(name => name[0] != '.' && name.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        foreach (string name in names.Order(StringComparer.Ordinal))
        {
            if (Directory.Exists(Path.Join(folder, name)))
                yield return new Suggestion(SuggestionKind.Folder, $"{name}/", null, Last(start));
            else if (DocumentKinds.Of(name) == DocumentKind.Kconfig || Path.GetExtension(name) == ".in")
                yield return new Suggestion(SuggestionKind.File, name, null, Last(start));
        }
    }

    private IEnumerable<Suggestion> InConfig()
    {
        if (before.Split('=', 2) is [var name, var value])
            return name.Trim() is [_, ..] word && tree.Find(word) is { } symbol ? Values(symbol, value) : [];
        string lead = before[..^Typed.Length].Trim();
        bool mayUnset = lead == "#" && Typed.Length > 0 && Typed.StartsWith(tree.Prefix, StringComparison.Ordinal);
        return lead.Length == 0 || mayUnset ? Symbols(tree.Prefix) : [];
    }

    private IEnumerable<Suggestion> Values(Symbol symbol, string typed)
    {
        (string Text, string? Detail)[] values = symbol.Type switch
        {
            SymbolType.Bool => [("y", "on"), ("n", "off")],
            SymbolType.Tristate => [("y", "built in"), ("m", "a module"), ("n", "off")],
            _ => [.. Literals(symbol).DistinctBy(value => value.Text)],
        };
        return values.Select(value => new Suggestion(SuggestionKind.Value, value.Text, value.Detail, Last(typed)));
    }

    private IEnumerable<(string Text, string? Detail)> Literals(Symbol symbol)
    {
        string Spell(Symbol literal) => RawText.Unicode(
            symbol.Type == SymbolType.String ? ConfigLine.Quote(literal.Name, tree.Dialect) : literal.Name);

        var defaults = symbol.Defaults.Select(line => (line.Value, Detail: "a default"));
        var bounds = symbol.Ranges.Cast<RangeProperty>()
            .SelectMany(range => new (Expr? Value, string Detail)[] { (range.Low, "least"), (range.High, "most") });
        foreach (var (value, detail) in defaults.Concat(bounds))
        {
            if (value is Symbol { IsDefined: false } literal)
                yield return (Spell(literal), detail);
        }
    }

    private IEnumerable<Suggestion> Symbols(string prefix)
    {
        string typed = Typed;
        bool isInPrefix = prefix.StartsWith(typed, StringComparison.OrdinalIgnoreCase);
        bool isPastPrefix = typed.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
        string start = isPastPrefix ? typed[prefix.Length..] : typed;
        var span = Last(typed);
        return from symbol in Matching(tree, isInPrefix ? "" : start).Take(Most)
               let detail = Descriptions.TypeAndPrompt(symbol)
               select new Suggestion(SuggestionKind.Symbol, prefix + symbol.Name, detail, span);
    }

    private IEnumerable<Suggestion> Words(SuggestionKind kind, params IEnumerable<string> words) =>
        from word in words
        where word.StartsWith(Typed, StringComparison.Ordinal)
        select new Suggestion(kind, word, null, Last(Typed));

    private TextSpan Last(string typed) => TextSpan.InLine(position.Line, before.Length - typed.Length, before.Length);

    [GeneratedRegex("""^\s*o?(?<relative>r)?source\s+["']?(?<path>[^"'\s\0]*)$""")]
    private static partial Regex SourceLine();
}
