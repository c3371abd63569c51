using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis;

/// <summary>
/// The search behind <see cref="Fixer"/>. It starts with only the symbols that the goal depends on. When the evaluator
/// shows that a candidate does harm elsewhere, by leaving a select unmet or switching something off, the wish not to do
/// so is added and it tries again.
/// </summary>
internal sealed class FixSearch : IDisposable
{
    // An engineer switches on the dependency itself, rather than some driver that happens to select it.
    private const int DirectPrice = 4;
    private const int RoundaboutPrice = 12;
    private const int LossPrice = 2;
    private const int DrasticPrice = 2_000;
    private const int UnmetPrice = 100_000;
    private const int MostLossWeight = 100;
    private const int FollowersPerPoint = 8;

    // Tries beyond the number of alternatives, for answers that the evaluator does not confirm.
    private const int SpareTries = 3;
    private const int MostRounds = 12;
    private const int RoundsThatWatchLosses = 2;
    private const int MostLossesPerRound = 12;
    private const int MostPasses = 4;

    private static readonly string[] DrasticNames = ["EXPERT", "COMPILE_TEST", "BROKEN", "EMBEDDED"];

    private readonly Configuration before;
    private readonly Configuration baseline;
    private readonly IReadOnlyList<(Symbol Symbol, string Value)> requests;
    private readonly HashSet<Symbol> requested;
    private readonly HashSet<Symbol> watchedSelects = [];
    private readonly HashSet<Symbol> watchedLosses = [];
    private readonly Solver solver;
    private readonly Optimizer optimizer;
    private HashSet<Symbol> direct = [];
    private int pricedChanges;

    /// <summary>
    /// The user sets the symbols of <paramref name="requests"/> anyway, so changing those costs nothing.
    /// </summary>
    public FixSearch(Configuration configuration, IReadOnlyList<(Symbol Symbol, string Value)> requests,
        IReadOnlyList<(Symbol, string)> values, CancellationToken cancellation)
    {
        before = configuration;
        baseline = configuration.AsWritten();
        this.requests = requests;
        requested = [.. requests.Select(request => request.Symbol)];
        Formula = new Formula(configuration.Tree, new FormulaOptions { Baseline = baseline, Values = values });
        solver = new Solver(Formula.Circuit, cancellation);
        optimizer = new Optimizer(Formula.Circuit, solver);
    }

    public Formula Formula { get; }

    /// <summary>The symbols that the goal names, where it is more than the requests.</summary>
    public IEnumerable<Symbol> Subjects { get; init; } = [];

    /// <summary>
    /// Whether the evaluator agrees that a configuration meets a goal that is more than the requests.
    /// </summary>
    public Func<Configuration, bool> Confirms { get; init; } = _ => true;

    /// <summary>For when the goal is possible, yet the evaluator agreed with none of the solver's answers.</summary>
    public static OperationCanceledException Unconfirmed() => new("No answer could be confirmed.");

    /// <summary>
    /// None where the goal is impossible. Give the goal lazily: it is not encoded where just setting the requests is
    /// enough.
    /// </summary>
    public List<Fix> Run(IEnumerable<Literal> goal, int alternatives)
    {
        if (Confirm(BaselineWith(requests), []) is { UnmetSelects: [] } plain)
            return [plain];
        foreach (var literal in goal.ToList())
            solver.Require(literal);
        direct = Edges.Reach(requested.Concat(Subjects), symbol => Needs(symbol).Concat(symbol.Choice?.Members ?? []));
        List<Fix> fixes = [];
        try
        {
            Collect(fixes, alternatives);
        }
        catch (OperationCanceledException) when (fixes.Count > 0)
        {
            // What was found stands.
        }
        if (fixes.MinBy(Cost) is not { } best)
            return [];
        return [.. fixes.Where(fix => IsWorthShowing(fix, best)).OrderBy(Cost)];
    }

    public void Dispose() => solver.Dispose();

    private static IEnumerable<Symbol> Needs(Symbol symbol) => Edges.Needs(symbol).Select(edge => edge.To);

    private void Collect(List<Fix> fixes, int alternatives)
    {
        for (int tries = 0; fixes.Count < alternatives && tries < alternatives + SpareTries; tries++)
        {
            if (Next() is not { } candidate)
                return;
            if (candidate.Fix is { } fix)
            {
                fixes.Add(fix);
                if (!IsWorthShowing(fix, fixes[0]))
                    return;
            }
            if (candidate.Changed.Count == 0)
                return;
            // The next must do without at least one of these changes.
            solver.Require([.. candidate.Changed.Select(symbol => !Formula.Changes[symbol])]);
        }
    }

    // No one wants to hear that some tablet driver would also select USB.
    private bool IsWorthShowing(Fix fix, Fix best)
    {
        int Detours(Fix way) => way.Needed.Count(change => !direct.Contains(change.Symbol));
        return Cost(fix) <= Cost(best) + DrasticPrice / 2 && Detours(fix) <= 2 * Detours(best);
    }

    // Null where the solver has no more answers.
    private Candidate? Next()
    {
        var best = new Candidate(null, []);
        for (int round = 0; round < MostRounds; round++)
        {
            PriceChanges();
            if (!optimizer.Solve())
                return null;
            var model = solver.Model();
            var changed = ChangedIn(model);
            var fix = Confirm(Formula.Witness(model).Lines(), changed);
            if (best.Fix is null || (fix is not null && Cost(fix) < Cost(best.Fix)))
                best = new Candidate(fix, changed);
            if (fix is null || !Watch(fix, countLosses: round < RoundsThatWatchLosses))
                break;
        }
        return best.Fix is null ? best : best with { Fix = Plainest(best.Fix) };
    }

    private List<Symbol> ChangedIn(Func<Literal, bool> model) =>
        [.. Formula.Changes.Keys.Where(symbol => model(Formula.Changes[symbol]) && !requested.Contains(symbol))];

    // The formula grows between rounds, and each change that is new in it needs a price.
    private void PriceChanges()
    {
        while (pricedChanges < Formula.Changes.Count)
        {
            var (symbol, changes) = Formula.Changes.GetAt(pricedChanges);
            if (!requested.Contains(symbol))
                optimizer.Wish(!changes, Price(symbol));
            pricedChanges++;
        }
    }

    private int Price(Symbol symbol)
    {
        if (DrasticNames.Contains(symbol.Name))
            return DrasticPrice;
        int price = direct.Contains(symbol) ? DirectPrice : RoundaboutPrice;
        return before.ValueOf(symbol) == Tristate.N ? price : price + LossPrice;
    }

    // Wishes away the harm that a fix does. False where all of it was known already.
    private bool Watch(Fix fix, bool countLosses)
    {
        bool hasNewUnmet = WatchUnmetSelects(fix);
        bool hasNewLosses = countLosses && fix.Needed.Count > 0 && WatchLosses(fix);
        return hasNewUnmet || hasNewLosses;
    }

    private bool WatchUnmetSelects(Fix fix)
    {
        List<Symbol> unmet = [.. fix.UnmetSelects.Except(watchedSelects)];
        watchedSelects.UnionWith(unmet);
        direct.UnionWith(Edges.Reach(unmet, Needs));
        foreach (var symbol in unmet)
        {
            var isUnmet = Formula.Circuit.Or(symbol.SelectedBy.Select(Formula.IsUnmet));
            optimizer.Wish(!isUnmet, UnmetPrice);
        }
        return unmet.Count > 0;
    }

    private bool WatchLosses(Fix fix)
    {
        List<Symbol> lost = [.. fix.Follows.Where(IsLoss).Select(change => change.Symbol).Except(watchedLosses)];
        watchedLosses.UnionWith(lost);
        // A spread of the losses is enough to steer by, where one change takes hundreds of options with it.
        int stride = lost.Count / MostLossesPerRound + 1;
        int weight = Math.Min(LossPrice * stride, MostLossWeight);
        for (int i = 0; i < lost.Count; i += stride)
            optimizer.Wish(Formula.ValueOf(lost[i]).On, weight);
        return lost.Count > 0;
    }

    private static bool IsLoss(Change change) => change is { To: "n", Symbol: { IsLogical: true, HasPrompt: true } };

    private static int Losses(Fix fix) => fix.Follows.Count(IsLoss);

    private int Cost(Fix fix)
    {
        int changes = fix.Needed.Sum(change => Price(change.Symbol));
        int sideEffects = LossPrice * Losses(fix) + fix.Follows.Count / FollowersPerPoint;
        return changes + UnmetPrice * fix.UnmetSelects.Count + Math.Min(sideEffects, DrasticPrice / 4);
    }

    // The solver is indifferent between m and y. Modules go with a request for modules, and y with anything else.
    private Fix Plainest(Fix fix)
    {
        bool AsksFor(string value) => requests.Any(request => request.Value == value);
        string wanted = AsksFor("m") && !AsksFor("y") ? "m" : "y";
        var switchedOn = fix.Needed.Where(change => change is { Symbol.Type: SymbolType.Tristate, From: "n" });
        foreach (var change in switchedOn.Where(change => change.To != wanted))
        {
            if (Vary(fix, change.Symbol, wanted) is { } trial && DoesNoMoreHarm(trial, fix))
                fix = trial;
        }
        return fix;
    }

    // The same fix with another value for one of its changes, if that still meets the goal.
    private Fix? Vary(Fix fix, Symbol symbol, string value)
    {
        var needed = fix.Needed.Select(change => (change.Symbol, change.Symbol == symbol ? value : change.To!));
        List<Symbol> changed = [.. fix.Needed.Select(change => change.Symbol)];
        return Confirm(BaselineWith([.. needed, .. requests]), changed);
    }

    private static bool DoesNoMoreHarm(Fix fix, Fix than) =>
        fix.UnmetSelects.Count <= than.UnmetSelects.Count && Losses(fix) <= Losses(than);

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
        bool meetsRequests = requests.All(request => DroppedValues.Holds(result, request.Symbol, request.Value));
        return meetsRequests && Confirms(result) ? Describe(result, changed) : null;
    }

    private Fix Describe(Configuration result, List<Symbol> changed)
    {
        var changes = result.DifferencesFrom(before)
            .Select(symbol => new Change(symbol, before.WrittenText(symbol), result.WrittenText(symbol)))
            .ToList();
        // A symbol that would have come on by default, and must be kept off, is a change too.
        var needed = changed
            .Where(symbol => result.WrittenText(symbol) is not null)
            .Select(symbol => new Change(symbol, before.WrittenText(symbol), result.TextOf(symbol)));
        bool IsNewlyUnmet(Symbol symbol) =>
            result.HasUnmetDependencies(symbol) && !before.HasUnmetDependencies(symbol);
        return new Fix(result,
            Requested: changes.FindAll(change => requested.Contains(change.Symbol)),
            Needed: [.. needed],
            Follows: changes.FindAll(change => !requested.Contains(change.Symbol) && !changed.Contains(change.Symbol)),
            UnmetSelects: [.. before.Tree.Symbols.Where(IsNewlyUnmet)]);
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

    /// <summary>The symbols that the solver would change, and the fix, unless the evaluator disagreed.</summary>
    private sealed record Candidate(Fix? Fix, List<Symbol> Changed);
}
