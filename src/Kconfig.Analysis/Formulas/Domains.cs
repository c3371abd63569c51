using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Formulas;

/// <summary>
/// The few values that stand for all that a user could give a string or number: the constants that it is ever tested against, and some
/// from the gaps between them. Symbols that copy, bound or are compared with each other form a group, which shares its constants.
/// </summary>
internal sealed class Domains
{
    private readonly Dialect dialect;
    private readonly Configuration empty;
    private readonly Dictionary<Symbol, Group> groups = [];

    public Domains(KconfigTree tree, FormulaOptions options)
    {
        (dialect, empty) = (tree.Dialect, new Configuration(tree));
        foreach (var test in tree.Comparisons)
        {
            Meet(test.Left, test.Right, isTest: true);
            Meet(test.Right, test.Left, isTest: true);
        }
        foreach (var symbol in tree.AllSymbols.Where(IsText))
        {
            foreach (var source in symbol.Defaults.Select(line => line.Value).OfType<Symbol>())
                Meet(symbol, source, isTest: false);
            foreach (var bound in symbol.Ranges.Cast<RangeProperty>().SelectMany(range => (Symbol[])[range.Low, range.High]))
                Meet(symbol, bound, isTest: true);
            if (options.Baseline?.UserTextOf(symbol) is { } kept)
                GroupOf(symbol).Held.Add((symbol.Type, kept));
        }
        foreach (var (symbol, value) in options.Values.Where(request => IsText(request.Symbol)))
            GroupOf(symbol).Tested.Add((symbol.Type, value));
    }

    public List<string> Of(Symbol symbol)
    {
        var group = GroupOf(symbol);
        // Where symbols are tested against each other, any value that one can hold is a constant to the rest, and a gap needs room for all.
        int room = Math.Max(group.Related.Count, 1);
        List<(SymbolType Type, string Text)> constants = [.. group.Tested, .. group.Related.Count > 0 ? group.Held : []];
        IEnumerable<string> domain = constants.Select(constant => constant.Text);
        List<Int128> numbers = [.. constants.SelectMany(Readings).Distinct().Order()];
        if (symbol.IsNumeric || numbers.Count > 0)
        {
            var type = symbol.IsNumeric ? symbol.Type : SymbolType.Int;
            var near = numbers.DefaultIfEmpty().SelectMany((number, i) => Around(number, below: i == 0 ? room : 1, above: room));
            domain = domain.Concat(near.Append(0).Order().Select(number => Numbers.Spell(number, type)));
        }
        if (!symbol.IsNumeric)
            domain = domain.Append("").SelectMany(text => Enumerable.Range(0, room + 1).Select(blanks => text + new string(' ', blanks)));
        return [.. domain.Distinct().Where(text => empty.TypeFault(symbol, text) is null)];
    }

    private static bool IsText(Symbol symbol) => symbol.IsNumeric || symbol.Type == SymbolType.String;

    private static IEnumerable<Int128> Around(Int128 number, int below, int above) => Enumerable.Range(-below, below + 1 + above).Select(step => number + step);

    // A constant is read as a C literal by a comparison, and in the base of the symbol by a range or a default.
    private IEnumerable<Int128> Readings((SymbolType Type, string Text) constant)
    {
        foreach (int radix in (int[])[0, constant.Type == SymbolType.Hex ? 16 : 10])
        {
            if (CNumber.Parse(constant.Text, radix) is { IsWhole: true } number)
                yield return number.Value;
        }
        if (dialect.ComparesTristatesAsNumbers && TristateLogic.Parse(constant.Text) is { } level)
            yield return (int)level;
    }

    private void Meet(Symbol symbol, Symbol other, bool isTest)
    {
        if (!IsText(symbol))
            return;
        var group = GroupOf(symbol);
        if (!IsText(other))
        {
            string[] texts = other.IsLogical && !other.IsConstant ? ["n", "m", "y"] : [other.Name];
            (isTest ? group.Tested : group.Held).UnionWith(texts.Select(text => (symbol.Type, text)));
            return;
        }
        if (isTest)
            group.Related.UnionWith([symbol, other]);
        Unite(group, GroupOf(other));
    }

    private void Unite(Group a, Group b)
    {
        if (a == b)
            return;
        var (large, small) = a.Members.Count >= b.Members.Count ? (a, b) : (b, a);
        large.Tested.UnionWith(small.Tested);
        large.Held.UnionWith(small.Held);
        large.Related.UnionWith(small.Related);
        large.Members.AddRange(small.Members);
        small.Members.ForEach(member => groups[member] = large);
    }

    private Group GroupOf(Symbol symbol) => groups.TryGetValue(symbol, out var group) ? group : groups[symbol] = new Group([symbol]);

    private sealed class Group(List<Symbol> members)
    {
        public List<Symbol> Members => members;

        /// <summary>Constants in comparisons, ranges and requests, with the type of the symbol that meets them.</summary>
        public HashSet<(SymbolType, string)> Tested { get; } = [];

        /// <summary>Constants in defaults and in the baseline.</summary>
        public HashSet<(SymbolType, string)> Held { get; } = [];

        /// <summary>The members that are compared with, or bounded by, another member.</summary>
        public HashSet<Symbol> Related { get; } = [];
    }
}
