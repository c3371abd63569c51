using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>
/// The small program with which toybox makes a configuration from nothing. It knows part of the language, and its
/// rules are its own: of an entry's defaults and dependencies only the last line counts, and a menu's do not count.
/// </summary>
internal sealed class PlainGenerator(KconfigTree tree, ConfMode mode)
{
    private readonly Dictionary<MenuNode, string> answers = [];
    private readonly Dictionary<Choice, Symbol> picks = [];
    private readonly HashSet<MenuNode> open = [];

    public static bool Makes(ConfMode mode) => mode is >= ConfMode.AllNoConfig and <= ConfMode.AllDefConfig;

    /// <summary>Takes the lines of a seed. It cannot read "is not set".</summary>
    public void Read(IEnumerable<Request> requests)
    {
        foreach (var request in requests.Where(request => request.IsUsable && !IsComment(request)))
        {
            var symbol = request.Symbol!;
            if (symbol.Choice is { } choice)
            {
                picks[choice] = symbol;
                foreach (var later in choice.Members.SkipWhile(member => member != symbol))
                    answers.Remove(later.FirstNode!);
            }
            answers[symbol.FirstNode!] = request.Value;
        }
    }

    /// <exception cref="KconfigException">The tree uses what the program does not know.</exception>
    public byte[] Render(WritingTime time)
    {
        var text = new ByteWriter().Add($"# {time.Spelled}\n\n");
        foreach (var node in tree.Root.Descendants())
        {
            RefuseUnknown(node);
            if (node.Symbol is null)
                text.Add($"\n#\n# {node.Prompt}\n#\n");
            else if (node.Symbol is not Choice)
                text.Add(Line(node));
        }
        return text.Bytes.ToArray();
    }

    /// <summary>The result as the tree's other tools will read it.</summary>
    public IEnumerable<(Symbol Symbol, string Value)> Values() =>
        tree.Symbols.Select(symbol => (symbol, TextOf(symbol.FirstNode!)));

    private static bool IsComment(Request request) => request.Location.LineText is ['#', ..];

    private static Property? Last(MenuNode node, PropertyKind kind) =>
        node.Properties.LastOrDefault(line => line.Kind == kind);

    private static void RefuseUnknown(MenuNode node)
    {
        bool hasOtherType = node.Symbol is { Type: SymbolType.Tristate or SymbolType.Hex or SymbolType.Unknown };
        bool hasOtherLine = node.Properties.Any(line => line.Kind is PropertyKind.Select or PropertyKind.Range);
        if (hasOtherType || hasOtherLine || node.Block is { Kind: NodeKind.If })
            throw Refusal("`if`, `select`, `range`, or any type but bool, int and string", node);
    }

    private static KconfigException Refusal(string what, MenuNode node) =>
        new("other-dialect", $"the program that makes this project's configurations cannot read {what}", node.Location);

    private string Line(MenuNode node)
    {
        string name = tree.Prefix + node.Symbol!.Name;
        string value = TextOf(node);
        if (node.Symbol.Type == SymbolType.String)
            return $"{name}=\"{value}\"\n";
        return value == "n" ? $"# {name} is not set\n" : $"{name}={value}\n";
    }

    private string TextOf(MenuNode node) => node.Symbol!.Type switch
    {
        SymbolType.String => Given(node) ?? "",
        SymbolType.Int => Numbers.Spell(NumberOf(node), SymbolType.Int),
        _ => IsOn(node) ? "y" : "n",
    };

    // A default is text, even where it names a symbol.
    private string? Given(MenuNode node) => answers.GetValueOrDefault(node) ?? DefaultOf(node)?.Name;

    private static Symbol? DefaultOf(MenuNode node) => Last(node, PropertyKind.Default)?.Value?.Symbols().First();

    private int NumberOf(MenuNode node) => (int)CNumber.Parse(Given(node), 10).Saturated;

    private bool IsOn(MenuNode node)
    {
        if (!open.Add(node))
            throw Refusal("a dependency loop", node);
        var dependency = Last(node, PropertyKind.DependsOn)?.OwnCondition;
        bool isOn = (dependency is null || Holds(dependency, node)) && IsWanted(node);
        open.Remove(node);
        return isOn;
    }

    private bool IsWanted(MenuNode node)
    {
        string? given = Given(node);
        if (given is null && node.Block is { Symbol: Choice choice } block)
            return (picks.GetValueOrDefault(choice) ?? DefaultOf(block)) == node.Symbol;
        if (!node.Symbol!.IsLogical)
            return NumberOf(node) != 0;
        bool fills = mode != ConfMode.AllDefConfig && node.Prompt is [_, ..] && !answers.ContainsKey(node);
        return fills ? mode != ConfMode.AllNoConfig : given is ['y', ..];
    }

    // It reads from the left and stops at the first operator that decides, so `N && A || B` is false.
    private bool Holds(Expr dependency, MenuNode node)
    {
        foreach (var alternative in dependency.Operands(ExprKind.Or))
        {
            var terms = alternative.Operands(ExprKind.And);
            if (!terms.SkipLast(1).All(term => HoldsAlone(term, node)))
                return false;
            if (HoldsAlone(terms[^1], node))
                return true;
        }
        return false;
    }

    private bool HoldsAlone(Expr term, MenuNode node) => term switch
    {
        Symbol { FirstNode: { } first } => IsOn(first),
        NotExpr { Operand: Symbol { FirstNode: { } first } } => !IsOn(first),
        _ => throw Refusal($"the dependency `{term}`", node),
    };
}
