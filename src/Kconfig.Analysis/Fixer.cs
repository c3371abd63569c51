namespace Kconfig.Analysis;

/// <summary>A symbol's values before and after; null where a string or number has none.</summary>
public sealed record Change(Symbol Symbol, string? From, string? To);

/// <summary>One way to reach the requested values, confirmed by the evaluator.</summary>
/// <param name="Result">A configuration that reading back does not change.</param>
/// <param name="Requested">The requested values that differ from before.</param>
/// <param name="Needed">What else the user must change.</param>
/// <param name="Follows">What changes by itself as a result.</param>
/// <param name="UnmetSelects">Symbols newly forced past their dependencies, because there is no other way.</param>
public sealed record Fix(Configuration Result, IReadOnlyList<Change> Requested, IReadOnlyList<Change> Needed,
    IReadOnlyList<Change> Follows, IReadOnlyList<Symbol> UnmetSelects);

/// <summary>The ways to reach some values, best first; or, where there are none, the rules that conflict.</summary>
public sealed record Solution(IReadOnlyList<Fix> Fixes, Cause? Conflict);

/// <summary>Finds the fewest changes to a configuration that give symbols the values asked for.</summary>
public static class Fixer
{
    /// <exception cref="KconfigException">A value is not of its symbol's type, or the solver is missing.</exception>
    /// <exception cref="OperationCanceledException">Cancelled, or left undecided, before any answer was found.</exception>
    public static Solution Solve(Configuration configuration, IReadOnlyList<(Symbol Symbol, string Value)> requests,
        int alternatives = 3, CancellationToken cancellation = default)
    {
        if (requests.Select(request => configuration.ValueFault(request.Symbol, request.Value)).FirstOrDefault(fault => fault is not null) is { } invalid)
            throw new KconfigException("invalid-value", invalid);
        using var search = new FixSearch(configuration, requests, requests, cancellation);
        var fixes = search.Run(formula => requests.Select(request => formula.Has(request.Symbol, request.Value)), alternatives);
        return new Solution(fixes, fixes.Count > 0 ? null : Conflict(configuration.Tree, requests, cancellation)
            ?? throw new OperationCanceledException("No answer could be confirmed."));
    }

    /// <summary>The few rules that make these values impossible together; null where they are possible.</summary>
    public static Cause? Conflict(KconfigTree tree, IReadOnlyList<(Symbol Symbol, string Value)> requests, CancellationToken cancellation = default)
    {
        using var conflicts = new Conflicts(tree, new FormulaOptions { Values = requests }, cancellation);
        if (conflicts.Find(formula => requests.Select(request => formula.Has(request.Symbol, request.Value))) is not var (demands, rules))
            return null;
        var clashing = demands.Order().Select(i => requests[i]).ToList();
        var causes = Conflicts.Describe(rules);
        // That a string or number is written at all is no rule of its own.
        causes.AddRange(clashing.Where(request => !request.Symbol.IsLogical && !rules.Exists(rule => rule.Symbol == request.Symbol) && clashing.Count == 1)
            .SelectMany(request => Conflicts.Describe([new Rule(RuleKind.Text, request.Symbol, Literal.True)])));
        string names = Wording.List(clashing.Select(request => $"{request.Symbol}={request.Value}"));
        return new Cause(clashing.Count == 1 ? $"{names} is impossible" : $"{names} are impossible together", clashing[0].Symbol, null) { Because = causes };
    }
}
