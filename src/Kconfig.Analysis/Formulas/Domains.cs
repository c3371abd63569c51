using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Formulas;

/// <summary>
/// The few values that stand for all that a user could give a string or number: the constants that it is ever tested
/// against, and some from the gaps between them. Symbols that copy, bound or are compared with each other form a group,
/// which shares its constants.
/// </summary>
internal sealed class Domains
{
    private readonly Dialect dialect;
    private readonly Configuration empty;
    private readonly Dictionary<Symbol, Group> groups = [];

    public Domains(KconfigTree tree, FormulaOptions options)
    {
        dialect = tree.Dialect;
        empty = new Configuration(tree);
        foreach (var test in tree.Comparisons)
        {
            Meet(test.Left, test.Right, isTest: true);
            Meet(test.Right, test.Left, isTest: true);
        }
        foreach (var symbol in tree.AllSymbols.Where(IsText))
        {
            foreach (var source in symbol.Defaults.Select(line => line.Value).OfType<Symbol>())
                Meet(symbol, source, isTest: false);
            foreach (var range in symbol.Ranges.Cast<RangeProperty>())
            {
                Meet(symbol, range.Low, isTest: true);
                Meet(symbol, range.High, isTest: true);
            }
            if (options.Baseline?.UserTextOf(symbol) is { } kept)
                GroupOf(symbol).Held.Add(new Constant(symbol.Type, kept));
        }
        foreach (var (symbol, value) in options.Values.Where(request => IsText(request.Symbol)))
            GroupOf(symbol).Tested.Add(new Constant(symbol.Type, value));
    }

    public List<string> Of(Symbol symbol)
    {
        var group = GroupOf(symbol);
        // Where symbols are tested against each other, any value that one can hold is a constant to the rest, and a gap
        // needs room for all.
        List<Constant> constants = [.. group.Tested];
        if (group.Related.Count > 0)
            constants.AddRange(group.Held);
        int room = Math.Max(group.Related.Count, 1);

        var domain = constants.Select(constant => constant.Text);
        List<Int128> numbers = [.. constants.SelectMany(Readings).Distinct().Order()];
        if (symbol.IsNumeric || numbers.Count > 0)
        {
            var type = symbol.IsNumeric ? symbol.Type : SymbolType.Int;
            var spelled = Near(numbers, room).Select(number => Numbers.Spell(number, type));
            domain = domain.Concat(spelled);
        }
        if (!symbol.IsNumeric)
            domain = domain.Append("").SelectMany(text => Padded(text, room));
        return [.. domain.Distinct().Where(text => empty.TypeFault(symbol, text) is null)];
    }

    private static bool IsText(Symbol symbol) => symbol.IsNumeric || symbol.Type == SymbolType.String;

    // Zero, the numbers, and their neighbours. Each gap but the lowest gets its room from the number below it.
    private static IEnumerable<Int128> Near(List<Int128> sorted, int room)
    {
        var near = sorted.DefaultIfEmpty().SelectMany((number, i) =>
        {
            int below = i == 0 ? room : 1;
            return Enumerable.Range(-below, below + 1 + room).Select(step => number + step);
        });
        return near.Append(0).Order();
    }

    // The text, and some that sort just after it.
    private static IEnumerable<string> Padded(string text, int room) =>
        Enumerable.Range(0, room + 1).Select(blanks => text + new string(' ', blanks));

    // A constant is read as a C literal by a comparison, and in the base of the symbol by a range or a default.
    private IEnumerable<Int128> Readings(Constant constant)
    {
        int[] radixes = [0, constant.Type == SymbolType.Hex ? 16 : 10];
        foreach (int radix in radixes)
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
            var constants = isTest ? group.Tested : group.Held;
            constants.UnionWith(texts.Select(text => new Constant(symbol.Type, text)));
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
        var large = a.Members.Count >= b.Members.Count ? a : b;
        var small = large == a ? b : a;
        large.Tested.UnionWith(small.Tested);
        large.Held.UnionWith(small.Held);
        large.Related.UnionWith(small.Related);
        large.Members.AddRange(small.Members);
        foreach (var member in small.Members)
            groups[member] = large;
    }

    private Group GroupOf(Symbol symbol)
    {
        if (!groups.TryGetValue(symbol, out var group))
        {
            group = new Group([symbol]);
            groups[symbol] = group;
        }
        return group;
    }

    /// <summary>A text, with the type of the symbol that meets it.</summary>
    private readonly record struct Constant(SymbolType Type, string Text);

    private sealed class Group(List<Symbol> members)
    {
        public List<Symbol> Members => members;

        /// <summary>Constants in comparisons, ranges and requests.</summary>
        public HashSet<Constant> Tested { get; } = [];

        /// <summary>Constants in defaults and in the baseline.</summary>
        public HashSet<Constant> Held { get; } = [];

        /// <summary>The members that are compared with, or bounded by, another member.</summary>
        public HashSet<Symbol> Related { get; } = [];
    }
}
