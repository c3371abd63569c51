using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>Finds the fewest changes to a configuration that give symbols the values asked for.</summary>
public static class Fixer
{
    /// <exception cref="KconfigException">A value is not of its symbol's type, or the solver is missing.</exception>
    /// <exception cref="OperationCanceledException">
    /// Cancelled, or left undecided, before any answer was found.
    /// </exception>
    public static Solution Solve(Configuration configuration, IReadOnlyList<(Symbol Symbol, string Value)> requests,
        int alternatives = 3, CancellationToken cancellation = default)
    {
        RequireValid(configuration, requests);
        using var search = new FixSearch(configuration, requests, values: requests, cancellation);
        var fixes = search.Run(Demands(search.Formula, requests), alternatives);
        if (fixes.Count > 0)
            return new Solution(fixes, null);
        var conflict = Conflict(configuration.Tree, requests, cancellation) ?? throw FixSearch.Unconfirmed();
        return new Solution([], conflict);
    }

    /// <summary>The few rules that make these values impossible together; null where they are possible.</summary>
    /// <exception cref="KconfigException">A value is not of its symbol's type, or the solver is missing.</exception>
    public static Cause? Conflict(KconfigTree tree, IReadOnlyList<(Symbol Symbol, string Value)> requests,
        CancellationToken cancellation = default)
    {
        RequireValid(new Configuration(tree), requests);
        using var conflicts = new Conflicts(tree, new FormulaOptions { Values = requests }, cancellation);
        if (conflicts.Find(formula => Demands(formula, requests)) is not var (demands, rules))
            return null;
        var clashing = demands.Order().Select(i => requests[i]).ToList();
        // That a string or number is written at all is no rule of its own.
        if (clashing is [({ IsLogical: false } symbol, _)] && !rules.Exists(rule => rule.Symbol == symbol))
            rules.Add(new Rule(RuleKind.Text, symbol, Literal.True));
        var causes = new RuleWording(tree).CausesOf(rules);
        string names = Wording.List(clashing.Select(request => $"{request.Symbol}={request.Value}"));
        string text = clashing.Count == 1 ? $"{names} is impossible" : $"{names} are impossible together";
        return new Cause(text, clashing[0].Symbol, null) { Because = causes };
    }

    private static void RequireValid(Configuration configuration, IReadOnlyList<(Symbol Symbol, string Value)> requests)
    {
        foreach (var (symbol, value) in requests)
        {
            configuration.RequireOwn(symbol);
            if (configuration.ValueFault(symbol, value) is { } fault)
                throw new KconfigException("invalid-value", fault);
        }
    }

    private static IEnumerable<Literal> Demands(
        Formula formula, IReadOnlyList<(Symbol Symbol, string Value)> requests) =>
        requests.Select(request => formula.Has(request.Symbol, request.Value));
}
