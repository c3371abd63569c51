using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Logic;
using Kconfig.Analysis.Presence;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Changes a configuration as little as possible so that given code is compiled.</summary>
public static class Coverer
{
    /// <summary>As <c>kconf cover</c> does, for the workspace's architecture.</summary>
    /// <exception cref="KconfigException">A place does not exist, or the solver is missing.</exception>
    public static Coverage Cover(Workspace workspace, Configuration configuration, IEnumerable<CodePlace> places,
        int alternatives = 3, CancellationToken cancellation = default) =>
        Cover(new CodeMap(new BuildMap(workspace)), configuration, places, alternatives, cancellation);

    internal static Coverage Cover(CodeMap code, Configuration configuration, IEnumerable<CodePlace> places,
        int alternatives = 3, CancellationToken cancellation = default)
    {
        var needs = places.Distinct().GroupBy(place => place.ConditionIn(code)).ToList();
        var values = code.Build.Conditions.Values;
        var formula = new Formula(configuration.Tree, new FormulaOptions { Values = values });
        var encoder = new ConditionEncoder(formula);
        using var solver = new Solver(formula.Circuit, cancellation);
        bool CanMeet(IEnumerable<Demand> demands) =>
            solver.CanHold([.. demands.SelectMany(demand => demand.In(encoder))]);

        // What is already compiled goes first, so that the first configuration stays closest to the present one.
        List<List<Demand>> groups = [];
        List<CodePlace> impossible = [];
        foreach (var need in needs.OrderBy(need => need.Key.HoldsIn(configuration) == false))
        {
            Demand[] strongestFirst =
            [
                new(need.Key, Surely: true, [.. need]),
                new(need.Key, Surely: false, [.. need]),
            ];
            if (Array.Find(strongestFirst, demand => CanMeet([demand])) is not { } possible)
                impossible.AddRange(need);
            else if (groups.Find(group => CanMeet(group.Append(possible))) is { } fitting)
                fitting.Add(possible);
            else
                groups.Add([possible]);
        }
        int variants = groups.Count == 1 ? alternatives : 1;
        var coverings = groups.ConvertAll(group => Solve(group, configuration, values, variants, cancellation));
        return new Coverage(coverings, impossible);
    }

    /// <summary>Whether any configuration of this map's architecture may compile the place.</summary>
    internal static bool IsPossible(CodeMap code, CodePlace place, CancellationToken cancellation = default)
    {
        var condition = place.ConditionIn(code);
        var formula = new Formula(code.Build.Tree, new FormulaOptions { Values = code.Build.Conditions.Values });
        using var solver = new Solver(formula.Circuit, cancellation);
        return solver.CanHold(new ConditionEncoder(formula).Of(condition).On);
    }

    private static Covering Solve(List<Demand> group, Configuration configuration,
        List<(Symbol, string)> values, int alternatives, CancellationToken cancellation)
    {
        using var search = new FixSearch(configuration, [], values, cancellation)
        {
            Subjects = group.SelectMany(demand => demand.Condition.Symbols),
            Confirms = result => group.TrueForAll(demand => demand.IsMetBy(result)),
        };
        var encoder = new ConditionEncoder(search.Formula);
        var fixes = search.Run(group.SelectMany(demand => demand.In(encoder)), alternatives);
        if (fixes.Count == 0)
            throw FixSearch.Unconfirmed();
        return new Covering([.. group.SelectMany(demand => demand.Places)], fixes);
    }

    /// <summary>With <c>Surely</c>, each part that can be made to hold whatever its unknowns are must do so.</summary>
    private sealed record Demand(Condition Condition, bool Surely, List<CodePlace> Places)
    {
        private readonly HashSet<Condition> sure = [];

        public IEnumerable<Literal> In(ConditionEncoder encoder)
        {
            if (Surely)
                sure.UnionWith(Condition.Conjuncts.Where(part => encoder.Of(part).Yes != Literal.False));
            return Condition.Conjuncts.Select(part => sure.Contains(part) ? encoder.Of(part).Yes : encoder.Of(part).On);
        }

        // A part that rests on something unknown passes, unless it was to hold surely.
        public bool IsMetBy(Configuration configuration) =>
            Condition.Conjuncts.All(part => part.HoldsIn(configuration) ?? !sure.Contains(part));
    }
}
