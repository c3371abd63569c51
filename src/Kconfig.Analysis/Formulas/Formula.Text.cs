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
            return DeepRecursion.Continue((this, symbol), static s => s.Item1.CasesOf(s.symbol));
        started[symbol.Id] = true;
        var cases = IsLeftOpen(symbol) ? AnyOf(DomainOf(symbol)) : EncodeText(symbol);
        Encoded.Add(symbol);
        return texts[symbol] = options.NamesRules ? CutText(symbol, cases) : cases;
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

    private List<string> DomainOf(Symbol symbol) => (domains ??= new Domains(tree, options)).Of(symbol);

    private TextCase[] Cases(Level level) =>
        Circuit.Merge(Enum.GetValues<Tristate>().Select(value => new TextCase(value.Spelling(), Circuit.Is(level, value))));

    private Literal Compare(Comparison test, Func<Symbol, TextCase[]> casesOf)
    {
        var right = casesOf(test.Right);
        bool Holds(string a, string b) => test.HoldsFor(Numbers.Compare(test.Left.Type, a, test.Right.Type, b, dialect));
        return Circuit.Or(casesOf(test.Left).Select(left => Circuit.And(left.Holds, Some(right, text => Holds(left.Text, text)))));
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
            return Clamp(symbol, fallback).Cases;

        var sets = Circuit.NewInput();
        var (asked, answered) = (AnyOf(DomainOf(symbol)), sets);
        if (options.Baseline is { } baseline)
        {
            Changes[symbol] = sets;
            if (baseline.UserTextOf(symbol) is { } kept)
                (asked, answered) = (Circuit.Merge([.. Circuit.When(sets, asked), new(kept, !sets)]), Literal.True);
        }
        var (clamped, inRange) = Clamp(symbol, asked);
        var takes = Circuit.And(Circuit.And(visible, answered), dialect.OutOfRange == OutOfRangeInput.Clamped ? Literal.True : inRange);
        return Circuit.Merge([.. Circuit.When(takes, clamped), .. Circuit.When(!takes, Clamp(symbol, fallback).Cases)]);
    }

    private TextCase[] DefaultCases(Symbol symbol)
    {
        var active = ActiveDefaults(symbol);
        TextCase[] unset = [new(Numbers.Unset(symbol.Type, dialect), Literal.True)];
        IEnumerable<TextCase> Given(Expr? value, int i) =>
            active[i] == Literal.False ? [] : Circuit.When(active[i], value is Symbol source ? SourceCases(source) : unset);
        // The null goes with the last literal, which says that no default applies.
        return Circuit.Merge(symbol.Defaults.Select(line => line.Value).Append(null).SelectMany(Given));
    }

    private TextCase[] SourceCases(Symbol source) =>
        source.IsLogical && !source.IsConstant && !dialect.StringsSeeTristates ? [new("n", Literal.True)] : CasesOf(source);

    // A tree of inputs, so that every text is as easy to reach as any other.
    private TextCase[] AnyOf(List<string> domain)
    {
        if (domain.Count == 1)
            return [new(domain[0], Literal.True)];
        var upper = Circuit.NewInput();
        return [.. Circuit.When(!upper, AnyOf(domain[..(domain.Count / 2)])), .. Circuit.When(upper, AnyOf(domain[(domain.Count / 2)..]))];
    }

    private (TextCase[] Cases, Literal InRange) Clamp(Symbol symbol, TextCase[] cases)
    {
        if (!symbol.IsNumeric || symbol.Ranges.IsEmpty)
            return (cases, Literal.True);
        var active = Circuit.FirstOf(symbol.Ranges.Select(line => Of(line.Condition).On));
        List<TextCase> replacements = [];
        foreach (var (i, range) in symbol.Ranges.Cast<RangeProperty>().Index().Where(range => active[range.Index] != Literal.False))
        {
            var below = Overstepped(symbol, cases, range.Low, active[i], side: -1);
            var above = Overstepped(symbol, cases, range.High, Circuit.And(active[i], !Circuit.Any(below)), side: 1);
            replacements.AddRange([.. below, .. above]);
        }
        var inRange = !Circuit.Any(replacements);
        return (Circuit.Merge([.. Circuit.When(inRange, cases), .. replacements]), inRange);
    }

    // Each text of the bound, which holds when the symbol's number lies on that side of it.
    private List<TextCase> Overstepped(Symbol symbol, TextCase[] cases, Symbol bound, Literal when, int side)
    {
        List<TextCase> replacements = [];
        foreach (var limit in bound == symbol ? [] : SourceCases(bound))
        {
            var edge = Numbers.BoundValue(symbol.Type, (bound.Type, limit.Text), dialect);
            var isBeyond = Some(cases, text => Int128.Sign(Numbers.RangeValue(text, symbol.Type, dialect) - edge) == side);
            replacements.Add(new(Numbers.SpellBound(symbol.Type, (bound.Type, limit.Text), dialect), Circuit.And([when, limit.Holds, isBeyond])));
        }
        return replacements;
    }
}
