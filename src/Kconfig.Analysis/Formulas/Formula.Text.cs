using Kconfig.Analysis.Logic;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Analysis.Formulas;

internal sealed partial class Formula
{
    private readonly Dictionary<Symbol, TextCase[]> texts = [];
    private Domains? domains;

    /// <summary>The texts that any symbol may have.</summary>
    public TextCase[] CasesOf(Symbol symbol)
    {
        if (symbol.IsConstant || symbol.Type == SymbolType.Unknown)
            return [new(symbol.Name, Literal.True)];
        if (symbol.IsLogical)
            return Cases(ValueOf(symbol));
        if (texts.TryGetValue(symbol, out var known))
            return known;
        if (started[symbol.Id])
            return AnyOf(DomainOf(symbol));
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue(symbol, CasesOf);
        started[symbol.Id] = true;
        var cases = IsLeftOpen(symbol) ? AnyOf(DomainOf(symbol)) : EncodeText(symbol);
        Encoded.Add(symbol);
        if (options.NamesRules)
            cases = CutText(symbol, cases);
        texts[symbol] = cases;
        return cases;
    }

    /// <summary>A string or number has a value of its own, so that a <c>.config</c> has a line for it.</summary>
    public Literal HasText(Symbol symbol)
    {
        if (IsLeftOpen(symbol))
            return Circuit.NewInput();
        var active = ActiveDefaults(symbol);
        var byDefault = symbol.Defaults.Select((line, i) => line.Value is Symbol ? active[i] : Literal.False);
        return Circuit.Or(byDefault.Append(PromptLevel(symbol, Of).On));
    }

    private List<string> DomainOf(Symbol symbol)
    {
        domains ??= new Domains(tree, options);
        return domains.Of(symbol);
    }

    private TextCase[] Cases(Level level)
    {
        TextCase Case(Tristate value) => new(value.Spelling(), Circuit.Is(level, value));
        return Circuit.Merge(Enum.GetValues<Tristate>().Select(Case));
    }

    private Literal Compare(Comparison test, Func<Expr, Level> of)
    {
        if (test.Symbols().Any(symbol => !symbol.IsLogical && IsLeftOpen(symbol)))
            return Circuit.NewInput();
        TextCase[] Side(Symbol symbol) => symbol.IsLogical && !symbol.IsConstant ? Cases(of(symbol)) : CasesOf(symbol);
        bool Holds(string a, string b) =>
            test.HoldsFor(Numbers.Compare(test.Left.Type, a, test.Right.Type, b, dialect));

        var right = Side(test.Right);
        Literal HoldsWith(TextCase left) => Circuit.And(left.Holds, Some(right, text => Holds(left.Text, text)));
        return Circuit.Or(Side(test.Left).Select(HoldsWith));
    }

    private Literal Some(TextCase[] cases, Func<string, bool> test)
    {
        var matching = Array.FindAll(cases, c => test(c.Text));
        return matching.Length == cases.Length ? Literal.True : Circuit.Any(matching);
    }

    private TextCase[] EncodeText(Symbol symbol)
    {
        var fallback = DefaultCases(symbol);
        var visible = PromptLevel(symbol, Of).On;
        if (visible == Literal.False)
            return ClampDefault(symbol, fallback);

        var (asked, answered) = UserCases(symbol);
        var (clamped, inRange) = Clamp(symbol, asked);
        var isAccepted = dialect.OutOfRange == OutOfRangeInput.Clamped ? Literal.True : inRange;
        var takes = Circuit.And(Circuit.And(visible, answered), isAccepted);
        List<TextCase> fromUser = [.. Circuit.When(takes, clamped)];
        var fromDefault = Circuit.When(!takes, ClampDefault(symbol, fallback));
        return Circuit.Merge([.. fromUser, .. fromDefault]);
    }

    // The text that the user asks for, and whether they ask for any.
    private (TextCase[] Asked, Literal Answered) UserCases(Symbol symbol)
    {
        var sets = Circuit.NewInput();
        var anything = AnyOf(DomainOf(symbol));
        if (options.Baseline is not { } baseline)
            return (anything, sets);
        Changes[symbol] = sets;
        if (baseline.UserTextOf(symbol) is not { } kept)
            return (anything, sets);
        var changedOrKept = Circuit.Merge([.. Circuit.When(sets, anything), new(kept, !sets)]);
        return (changedOrKept, Literal.True);
    }

    private TextCase[] DefaultCases(Symbol symbol)
    {
        var active = ActiveDefaults(symbol);
        TextCase[] unset = [new(Numbers.Unset(symbol.Type, dialect), Literal.True)];
        IEnumerable<TextCase> Given(Expr? value, int i)
        {
            if (active[i] == Literal.False)
                return [];
            var cases = value is Symbol source ? SourceCases(source) : unset;
            return Circuit.When(active[i], cases);
        }
        // The null goes with the last literal, which says that no default applies.
        var defaults = symbol.Defaults.Select(line => line.Value).Append(null);
        return Circuit.Merge(defaults.SelectMany(Given));
    }

    private TextCase[] SourceCases(Symbol source)
    {
        bool readsAsN = source.IsLogical && !source.IsConstant && !dialect.StringsSeeTristates;
        return readsAsN ? [new("n", Literal.True)] : CasesOf(source);
    }

    // A tree of inputs, so that every text is as easy to reach as any other.
    private TextCase[] AnyOf(List<string> domain)
    {
        if (domain.Count == 1)
            return [new(domain[0], Literal.True)];
        var upper = Circuit.NewInput();
        int middle = domain.Count / 2;
        return
        [
            .. Circuit.When(!upper, AnyOf(domain[..middle])),
            .. Circuit.When(upper, AnyOf(domain[middle..])),
        ];
    }

    private TextCase[] ClampDefault(Symbol symbol, TextCase[] cases) =>
        dialect.ClampsToRange ? Clamp(symbol, cases).Cases : cases;

    private (TextCase[] Cases, Literal InRange) Clamp(Symbol symbol, TextCase[] cases)
    {
        if (!symbol.IsNumeric || symbol.Ranges.IsEmpty)
            return (cases, Literal.True);
        var active = FirstThatApplies(symbol.Ranges);
        List<TextCase> replacements = [];
        foreach (var (i, range) in symbol.Ranges.Cast<RangeProperty>().Index())
        {
            if (active[i] == Literal.False)
                continue;
            var below = Overstepped(symbol, cases, range.Low, active[i], side: -1);
            var isNotBelow = Circuit.And(active[i], !Circuit.Any(below));
            var above = Overstepped(symbol, cases, range.High, isNotBelow, side: 1);
            replacements.AddRange([.. below, .. above]);
        }
        var inRange = !Circuit.Any(replacements);
        return (Circuit.Merge([.. Circuit.When(inRange, cases), .. replacements]), inRange);
    }

    // Each text of the bound, which holds when the symbol's number lies on that side of it.
    private List<TextCase> Overstepped(Symbol symbol, TextCase[] cases, Symbol bound, Literal when, int side)
    {
        if (bound == symbol && dialect.ClampsToRange)
            return [];
        var type = dialect.ClampsToRange ? bound.Type : SymbolType.Unknown;
        var limits = dialect.ClampsToRange ? SourceCases(bound) : [new(bound.Name, Literal.True)];
        List<TextCase> replacements = [];
        foreach (var limit in limits)
        {
            var edge = Numbers.BoundValue(symbol.Type, (type, limit.Text), dialect);
            int SideOf(string text) => Int128.Sign(Numbers.RangeValue(text, symbol.Type, dialect) - edge);
            var isBeyond = Some(cases, text => SideOf(text) == side);
            string spelled = Numbers.SpellBound(symbol.Type, (type, limit.Text), dialect);
            replacements.Add(new(spelled, Circuit.And([when, limit.Holds, isBeyond])));
        }
        return replacements;
    }
}
