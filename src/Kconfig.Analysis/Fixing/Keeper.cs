using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis;

/// <summary>A setting that <see cref="Keeper"/> adds, and the wishes that would fail without it.</summary>
internal sealed record Support(Symbol Symbol, string Value, IReadOnlyList<Symbol> Keeps);

/// <summary>
/// Makes as many wishes hold as it can. Unlike <see cref="Fixer"/>, it goes on where some are impossible, and it never
/// gives up a wish that holds already, nor forces a symbol past its dependencies. A wish for m is met by y too.
/// </summary>
internal sealed class Keeper
{
    private const int WishWeight = 100;
    private const int NewPrice = 3;
    private const int AnsweredPrice = 5;
    private const int RoundaboutPrice = 20;
    private const int ExpertPrice = 60;
    private const int BuiltInPrice = 1;
    private const int MostRounds = 40;

    // What only these make possible is not meant to run.
    private static readonly string[] Forbidden = ["COMPILE_TEST", "BROKEN"];

    private readonly IReadOnlyList<(Symbol Symbol, string Value)> lines;
    private readonly Configuration start;
    private readonly List<(Symbol Symbol, string Value)> held = [];
    private readonly List<(Symbol Symbol, string Value)> missing = [];
    private int pricedChanges;

    /// <param name="tree">The tree of all the symbols.</param>
    /// <param name="lines">The user's values, hidden ones too, as those apply again once they show.</param>
    /// <param name="wishes">What should hold.</param>
    public Keeper(
        KconfigTree tree,
        IReadOnlyList<(Symbol Symbol, string Value)> lines,
        IEnumerable<(Symbol Symbol, string Value)> wishes)
    {
        this.lines = lines;
        start = Configuration.From(tree, lines);
        foreach (var wish in wishes.SelectMany(InSteps))
            (Meets(start, wish) ? held : missing).Add(wish);
    }

    /// <summary>Where several symbols would select what is needed, one of these is taken.</summary>
    public IReadOnlySet<Symbol> Likely { get; init; } = new HashSet<Symbol>();

    public static bool Meets(Configuration configuration, (Symbol Symbol, string Value) wish) => wish.Symbol.IsLogical
        ? configuration.ValueOf(wish.Symbol) >= TristateLogic.Parse(wish.Value)
        : DroppedValues.Holds(configuration, wish.Symbol, wish.Value);

    /// <summary>The lines, with those of the supports in place of any for the same symbols.</summary>
    public static IEnumerable<(Symbol Symbol, string Value)> With(
        IEnumerable<(Symbol Symbol, string Value)> lines, IReadOnlyList<Support> supports)
    {
        var replaced = supports.Select(support => support.Symbol).ToHashSet();
        var added = supports.Select(support => (support.Symbol, support.Value));
        return lines.Where(line => !replaced.Contains(line.Symbol)).Concat(added);
    }

    /// <exception cref="OperationCanceledException">Cancelled, or no answer could be confirmed.</exception>
    public IReadOnlyList<Support> Solve(CancellationToken cancellation)
    {
        if (missing.Count == 0)
            return [];
        var formula = new Formula(start.Tree, new FormulaOptions { Baseline = start, Values = [.. held, .. missing] });
        using var solver = new Solver(formula.Circuit, cancellation);
        var optimizer = new Optimizer(formula.Circuit, solver);
        var goals = missing.ConvertAll(wish => Goal(formula, wish));
        var direct = Edges.Reach(missing.Select(wish => wish.Symbol), Needs);
        var encoded = formula.Encoded.ToHashSet();
        foreach (var wish in held.Where(wish => encoded.Contains(wish.Symbol)))
            solver.Require(Goal(formula, wish));
        PriceChanges(formula, solver, optimizer, direct);
        foreach (var goal in goals.FindAll(goal => solver.CanHold(goal)))
            optimizer.Wish(goal, WishWeight);

        // The formula has only what the missing wishes rest on. Harm elsewhere is ruled out as the evaluator finds it.
        for (int round = 0; round < MostRounds && optimizer.Solve(); round++)
        {
            var supports = SupportsIn(formula, solver.Model());
            var guards = Guards(formula, Evaluate(supports));
            if (guards.Count == 0)
                return OnlyNeeded(supports);
            guards.ForEach(guard => solver.Require(guard));
            PriceChanges(formula, solver, optimizer, direct);
        }
        throw FixSearch.Unconfirmed();
    }

    // Where y cannot be had, m is better than nothing.
    private static IEnumerable<(Symbol Symbol, string Value)> InSteps((Symbol Symbol, string Value) wish) =>
        wish is { Symbol.Type: SymbolType.Tristate, Value: "y" } ? [(wish.Symbol, "m"), wish] : [wish];

    private static IEnumerable<Symbol> Needs(Symbol symbol) => Edges.Needs(symbol).Select(edge => edge.To);

    private static Literal Goal(Formula formula, (Symbol Symbol, string Value) wish) => wish switch
    {
        ({ IsLogical: true } symbol, "m") => formula.IsOn(symbol),
        var (symbol, value) => formula.Has(symbol, value),
    };

    private static List<Support> SupportsIn(Formula formula, Func<Literal, bool> model)
    {
        var changed = formula.Changes.Keys.Where(symbol => model(formula.Changes[symbol]));
        return [.. changed.Select(symbol => new Support(symbol, formula.TextIn(symbol, model), []))];
    }

    // The formula grows between rounds, and each change that is new in it needs a price.
    private void PriceChanges(Formula formula, Solver solver, Optimizer optimizer, HashSet<Symbol> direct)
    {
        while (pricedChanges < formula.Changes.Count)
        {
            var (symbol, changes) = formula.Changes.GetAt(pricedChanges);
            pricedChanges++;
            if (!symbol.IsLogical || Forbidden.Contains(symbol.Name))
            {
                solver.Require(!changes);
                continue;
            }
            optimizer.Wish(!changes, Price(symbol, direct));
            if (symbol.Type == SymbolType.Tristate && direct.Contains(symbol))
                optimizer.Wish(!formula.Circuit.And(changes, formula.ValueOf(symbol).Yes), BuiltInPrice);
        }
    }

    private int Price(Symbol symbol, HashSet<Symbol> direct)
    {
        if (symbol.Name == "EXPERT")
            return ExpertPrice;
        int price = start.HasUserValue(symbol) ? AnsweredPrice : NewPrice;
        return direct.Contains(symbol) || Likely.Contains(symbol) ? price : price + RoundaboutPrice;
    }

    private Configuration Evaluate(List<Support> supports) => Configuration.From(start.Tree, With(lines, supports));

    private IEnumerable<(Symbol Symbol, string Value)> Broken(Configuration result) =>
        held.Where(wish => !Meets(result, wish));

    private IEnumerable<Symbol> Forced(Configuration result) =>
        start.Tree.Symbols.Where(symbol => result.HasUnmetDependencies(symbol) && !start.HasUnmetDependencies(symbol));

    private List<Literal> Guards(Formula formula, Configuration result) =>
    [
        .. Broken(result).Select(wish => Goal(formula, wish)),
        .. Forced(result).Select(symbol => !formula.Circuit.Or(symbol.SelectedBy.Select(formula.IsUnmet))),
    ];

    // Leaving each one out tells what it is for, and whether it is for anything.
    private List<Support> OnlyNeeded(List<Support> supports)
    {
        var result = Evaluate(supports);
        var gained = missing.FindAll(wish => Meets(result, wish));
        List<Support> needed = [];
        foreach (var support in supports.ToList())
        {
            var without = Evaluate(supports.FindAll(other => other != support));
            var failing = gained.Where(wish => !Meets(without, wish)).Concat(Broken(without));
            List<Symbol> keeps = [.. failing.Select(wish => wish.Symbol).Distinct()];
            if (keeps.Count == 0)
                keeps = [.. Forced(without)];
            if (keeps.Count == 0)
                supports.Remove(support);
            else
                needed.Add(support with { Keeps = keeps });
        }
        return needed;
    }
}
