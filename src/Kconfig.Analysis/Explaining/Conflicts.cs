using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis;

/// <summary>Finds the few rules that make something impossible.</summary>
internal sealed class Conflicts : IDisposable
{
    private readonly Formula formula;
    private readonly Solver solver;

    public Conflicts(KconfigTree tree, FormulaOptions options, CancellationToken cancellation)
    {
        formula = new Formula(tree, options with { NamesRules = true, Baseline = null });
        solver = new Solver(formula.Circuit, cancellation);
    }

    /// <summary>
    /// The demands that clash, by index, and the rules that make them clash. Null where they can all be met.
    /// </summary>
    public (List<int> Demands, List<Rule> Rules)? Find(Func<Formula, IEnumerable<Literal>> demand)
    {
        List<Literal> demands = [.. demand(formula)];
        // Symbols are encoded after those that they need, so backwards is outwards from the question.
        List<Rule> rules = [.. Enumerable.Reverse(formula.Rules).OrderByDescending(rule => rule.Kind)];
        if (solver.CanHold([.. demands, .. rules.Select(rule => rule.Holds)]))
            return null;
        List<Literal> suspects = [.. rules.Select(rule => rule.Holds).Where(solver.HadPart).Distinct().Reverse()];
        var needed = solver.Minimize(demands, suspects);
        var clashing = solver.Minimize(needed, demands);
        var indexes = clashing.ConvertAll(literal => demands.IndexOf(literal));
        var guilty = rules.Where(rule => needed.Contains(rule.Holds)).DistinctBy(rule => rule.Holds);
        return (indexes, Outwards(guilty));
    }

    public void Dispose() => solver.Dispose();

    private List<Rule> Outwards(IEnumerable<Rule> rules)
    {
        var position = formula.Encoded.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return [.. rules.OrderByDescending(rule => position[rule.Symbol])];
    }
}
