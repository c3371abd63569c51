using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis;

/// <summary>
/// The search behind <see cref="Fixer"/>. It starts with only the symbols that the goal depends on. When the evaluator shows that a
/// candidate does harm elsewhere, by leaving a select unmet or switching something off, the wish not to do so is added and it tries again.
/// </summary>
internal sealed class FixSearch : IDisposable
{
    // An engineer switches on the dependency itself, rather than some driver that happens to select it.
    private const int Direct = 4, Roundabout = 12, Loss = 2, Drastic = 2_000, Unmet = 100_000;
    private const int MostRounds = 12, MostLossesPerRound = 12, MostPasses = 4;

    private static readonly string[] DrasticNames = ["EXPERT", "COMPILE_TEST", "BROKEN", "EMBEDDED"];

    private readonly Configuration before, baseline;
    private readonly IReadOnlyList<(Symbol Symbol, string Value)> requests;
    private readonly HashSet<Symbol> requested, watchedSelects = [], watchedLosses = [];
    private readonly Solver solver;
    private readonly Optimizer optimizer;
    private HashSet<Symbol> direct = [];
    private int pricedChanges;

    /// <summary>The user sets the symbols of <paramref name="requests"/> anyway, so changing those costs nothing.</summary>
    public FixSearch(Configuration configuration, IReadOnlyList<(Symbol Symbol, string Value)> requests,
        IReadOnlyList<(Symbol, string)> values, CancellationToken cancellation)
    {
        (before, baseline, this.requests) = (configuration, configuration.AsWritten(), requests);
        requested = [.. requests.Select(request => request.Symbol)];
        Formula = new Formula(configuration.Tree, new FormulaOptions { Baseline = baseline, Values = values });
        solver = new Solver(Formula.Circuit, cancellation);
        optimizer = new Optimizer(Formula.Circuit, solver);
    }

    public Formula Formula { get; }

    /// <summary>The symbols that the goal names, where it is more than the requests.</summary>
    public IEnumerable<Symbol> Subjects { get; init; } = [];

    /// <summary>Whether the evaluator agrees that a configuration meets a goal that is more than the requests.</summary>
    public Func<Configuration, bool> Confirms { get; init; } = _ => true;

    /// <summary>For when the goal is possible, and yet the evaluator agreed with none of the solver's answers.</summary>
    public static OperationCanceledException Unconfirmed() => new("No answer could be confirmed.");

    /// <summary>None where the goal is impossible. Give the goal lazily: it is not encoded where just setting the requests is enough.</summary>
    public List<Fix> Run(IEnumerable<Literal> goal, int alternatives)
    {
        if (Confirm(BaselineWith(requests), []) is { UnmetSelects: [] } plain)
            return [plain];
        foreach (var literal in goal.ToList())
            solver.Require(literal);
        direct = Edges.Reach(requested.Concat(Subjects), symbol => Edges.Needs(symbol).Select(edge => edge.To).Concat(symbol.Choice?.Members ?? []));
        List<Fix> fixes = [];
        try
        {
            for (int tries = 0; fixes.Count < alternatives && tries < alternatives + 3; tries++)
            {
                if (Next() is not var (fix, changed))
                    break;
                if (fix is not null)
                    fixes.Add(fix);
                if (changed.Count == 0 || (fix is not null && !IsWorthShowing(fix, fixes[0])))
                    break;
                // The next must do without at least one of these changes.
                solver.Require([.. changed.Select(symbol => !Formula.Changes[symbol])]);
            }
        }
        catch (OperationCanceledException) when (fixes.Count > 0)
        {
            // What was found stands.
        }
        return [.. fixes.Where(fix => IsWorthShowing(fix, fixes.MinBy(Cost)!)).OrderBy(Cost)];
    }

    public void Dispose() => solver.Dispose();

    // No one wants to hear that some tablet driver would also select USB.
    private bool IsWorthShowing(Fix fix, Fix best)
    {
        int Detours(Fix way) => way.Needed.Count(change => !direct.Contains(change.Symbol));
        return Cost(fix) <= Cost(best) + Drastic / 2 && Detours(fix) <= 2 * Detours(best);
    }

    private (Fix? Fix, List<Symbol> Changed)? Next()
    {
        (Fix? Fix, List<Symbol> Changed) best = (null, []);
        for (int round = 0; round < MostRounds; round++)
        {
            PriceChanges();
            if (!optimizer.Solve())
                return null;
            var model = solver.Model();
            List<Symbol> changed = [.. Formula.Changes.Where(change => model(change.Value) && !requested.Contains(change.Key)).Select(change => change.Key)];
            var fix = Confirm(Formula.Witness(model).Lines(), changed);
            if (best.Fix is null || (fix is not null && Cost(fix) < Cost(best.Fix)))
                best = (fix, changed);
            if (fix is null || !Watch(fix, countLosses: round < 2))
                break;
        }
        return (best.Fix is null ? null : Plainest(best.Fix), best.Changed);
    }

    private void PriceChanges()
    {
        for (; pricedChanges < Formula.Changes.Count; pricedChanges++)
        {
            var (symbol, changes) = Formula.Changes.GetAt(pricedChanges);
            if (!requested.Contains(symbol))
                optimizer.Wish(!changes, Price(symbol));
        }
    }

    private int Price(Symbol symbol)
    {
        if (DrasticNames.Contains(symbol.Name))
            return Drastic;
        int price = direct.Contains(symbol) ? Direct : Roundabout;
        return before.ValueOf(symbol) == Tristate.N ? price : price + Loss;
    }

    // Wishes away the harm that a fix does. False where all of it was known already.
    private bool Watch(Fix fix, bool countLosses)
    {
        List<Symbol> unmet = [.. fix.UnmetSelects.Where(watchedSelects.Add)];
        direct.UnionWith(Edges.Reach(unmet, symbol => Edges.Needs(symbol).Select(edge => edge.To)));
        foreach (var symbol in unmet)
            optimizer.Wish(!Formula.Circuit.Or(symbol.SelectedBy.Select(Formula.IsUnmet)), Unmet);
        // A spread of the losses is enough to steer by, where one change takes hundreds of options with it.
        List<Symbol> lost = countLosses && fix.Needed.Count > 0 ? [.. fix.Follows.Where(IsLoss).Select(change => change.Symbol).Where(watchedLosses.Add)] : [];
        int stride = lost.Count / MostLossesPerRound + 1;
        foreach (var symbol in lost.Where((_, i) => i % stride == 0))
            optimizer.Wish(Formula.ValueOf(symbol).On, Math.Min(Loss * stride, 100));
        return unmet.Count + lost.Count > 0;
    }

    private static bool IsLoss(Change change) => change is { To: "n", Symbol: { IsLogical: true, HasPrompt: true } };

    private int Cost(Fix fix)
    {
        int sideEffects = Math.Min(Loss * fix.Follows.Count(IsLoss) + fix.Follows.Count / 8, Drastic / 4);
        return fix.Needed.Sum(change => Price(change.Symbol)) + Unmet * fix.UnmetSelects.Count + sideEffects;
    }

    // The solver is indifferent between m and y. Modules go with a request for modules, and y with anything else.
    private Fix Plainest(Fix fix)
    {
        string wanted = requests.Any(request => request.Value == "m") && requests.All(request => request.Value != "y") ? "m" : "y";
        foreach (var change in fix.Needed.Where(change => change is { Symbol.Type: SymbolType.Tristate, From: "n" } && change.To != wanted))
        {
            var needed = fix.Needed.Select(other => (other.Symbol, other.Symbol == change.Symbol ? wanted : other.To!));
            var trial = Confirm(BaselineWith([.. needed, .. requests]), [.. fix.Needed.Select(other => other.Symbol)]);
            if (trial is not null && trial.UnmetSelects.Count <= fix.UnmetSelects.Count && trial.Follows.Count(IsLoss) <= fix.Follows.Count(IsLoss))
                fix = trial;
        }
        return fix;
    }

    private IEnumerable<(Symbol, string)> BaselineWith(IReadOnlyList<(Symbol Symbol, string Value)> lines)
    {
        var replaced = lines.Select(line => line.Symbol).ToHashSet();
        return baseline.Lines().Where(line => !replaced.Contains(line.Symbol)).Concat(lines);
    }

    // Null unless the evaluator, given these lines, meets the goal.
    private Fix? Confirm(IEnumerable<(Symbol, string)> lines, List<Symbol> changed)
    {
        if (Settled(Configuration.From(before.Tree, lines)) is not { } result)
            return null;
        if (!requests.All(request => DroppedValues.Holds(result, request.Symbol, request.Value)) || !Confirms(result))
            return null;
        var changes = result.DifferencesFrom(before).Select(symbol => new Change(symbol, before.WrittenText(symbol), result.WrittenText(symbol))).ToList();
        // A symbol that would have come on by default, and must be kept off, is a change too.
        var needed = changed.Where(symbol => result.WrittenText(symbol) is not null)
            .Select(symbol => new Change(symbol, before.WrittenText(symbol), result.TextOf(symbol)));
        return new Fix(result,
            Requested: changes.FindAll(change => requested.Contains(change.Symbol)),
            Needed: [.. needed],
            Follows: changes.FindAll(change => !requested.Contains(change.Symbol) && !changed.Contains(change.Symbol)),
            UnmetSelects: [.. before.Tree.Symbols.Where(symbol => result.HasUnmetDependencies(symbol) && !before.HasUnmetDependencies(symbol))]);
    }

    // One pass is not always a fixed point.
    private static Configuration? Settled(Configuration configuration)
    {
        for (int pass = 0; pass < MostPasses; pass++)
        {
            var again = configuration.AsWritten();
            if (!again.DifferencesFrom(configuration).Any())
                return configuration;
            configuration = again;
        }
        return null;
    }
}
