using Kconfig.Analysis;
using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Tests;

/// <summary>
/// Holds the formula, and all that is built on it, to what brute force reaches with the evaluator on generated trees.
/// </summary>
public class FormulaTests
{
    public static TheoryData<string> Dialects =>
        ["linux-7.0", "linux-6.1", "u-boot", "linux-4.9", "kconfiglib", "openwrt", "busybox", "linux-2.6.11"];

    [Theory]
    [MemberData(nameof(Dialects))]
    public void TheModelsAreExactlyTheValidConfigurations(string dialect)
    {
        int total = 0;
        ForEachTree(dialect, (random, valid) =>
        {
            foreach (bool namesRules in (bool[])[false, true])
            {
                var reached = CheckEveryModel(random.Tree, namesRules);
                Assert.Equal(valid.Select(LogicalValues).Distinct().Order(), reached.Order());
                total += reached.Count;
            }
        });
        Assert.True(total > 10 * Knobs.Seeds, "the generated trees should have many configurations each");
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void SetSolvesWhatIsPossibleAndExplainsWhatIsNot(string dialect)
    {
        int impossible = 0;
        int indirect = 0;
        ForEachTree(dialect, (random, valid) =>
        {
            var start = random.Pick([.. valid]);
            var requests = PickRequests(random);
            bool Meets(Configuration configuration) =>
                requests.All(request => DroppedValues.Holds(configuration, request.Symbol, request.Value));

            var solution = Fixer.Solve(start, requests);

            Assert.Equal(valid.Exists(Meets), solution.Fixes.Count > 0);
            Assert.All(solution.Fixes, fix => Assert.True(Meets(fix.Result) && IsValid(fix.Result)));
            bool hasCleanWay = valid.Exists(other => Meets(other) && !AddsUnmetSelect(start, other));
            if (hasCleanWay && solution.Fixes is [var best, ..])
                Assert.Empty(best.UnmetSelects);
            if (solution.Conflict is not null)
                impossible++;
            if (solution.Fixes is [{ Needed.Count: > 0 }, ..])
                indirect++;
        });
        Assert.True(impossible > Knobs.Seeds / 10, "the generator should make impossible requests");
        Assert.True(indirect > Knobs.Seeds / 20, "the generator should make requests that need other changes");
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void CheckFindsExactlyTheDeadSymbolsAndUnmetSelects(string dialect)
    {
        ForEachTree(dialect, (random, valid) =>
        {
            var symbols = random.Tree.Symbols;
            var dead = symbols.Where(symbol => !valid.Exists(configuration => IsOn(configuration, symbol)));
            var unmet = symbols.Where(symbol => valid.Exists(other => other.HasUnmetDependencies(symbol)));

            var report = Checker.Check(random.Tree);

            IEnumerable<string> Found(string rule) => report.Findings
                .Where(finding => finding.Rule == rule)
                .Select(finding => finding.Symbol)
                .Distinct()
                .Order();
            Assert.Empty(report.Undecided);
            Assert.Equal(dead.Select(symbol => symbol.Name).Order(), Found("dead-symbol"));
            Assert.Equal(unmet.Select(symbol => symbol.Name).Order(), Found("unmet-select"));
        });
    }

    /// <summary>Holds each model of the formula to the evaluator, and returns their logical values.</summary>
    private static HashSet<string> CheckEveryModel(KconfigTree tree, bool namesRules)
    {
        var formula = new Formula(tree, new FormulaOptions { NamesRules = namesRules });
        var casesBySymbol = tree.Symbols.Select(symbol => formula.CasesOf(symbol)).ToList();
        using var solver = new Solver(formula.Circuit, TestContext.Current.CancellationToken);
        formula.Rules.ForEach(rule => solver.Require(rule.Holds));
        HashSet<string> reached = [];
        while (solver.CanHold())
        {
            var model = solver.Model();
            var witness = formula.Witness(model);
            var inModel = tree.Symbols.Select(symbol => formula.TextIn(symbol, model));
            Assert.Equal(inModel, tree.Symbols.Select(witness.TextOf));
            Assert.Empty(witness.AsWritten().DifferencesFrom(witness));
            reached.Add(LogicalValues(witness));

            // In the next model, some symbol must be in another of its cases.
            var taken = casesBySymbol.Select(cases => Assert.Single(cases, one => model(one.Holds)));
            solver.Require([.. taken.Select(one => !one.Holds)]);
        }
        return reached;
    }

    /// <summary>One or two symbols, each with a value.</summary>
    private static List<(Symbol Symbol, string Value)> PickRequests(RandomTree random)
    {
        Symbol[] all = [.. random.Tree.Symbols];
        var symbols = Enumerable.Range(0, 2).Select(_ => random.Pick(all)).Distinct();
        return [.. symbols.Select(symbol => (symbol, random.Pick(RandomTree.ValuesFor(symbol))))];
    }

    private static bool IsValid(Configuration configuration) =>
        !configuration.AsWritten().DifferencesFrom(configuration).Any();

    private static bool IsOn(Configuration configuration, Symbol symbol) =>
        symbol.IsLogical ? configuration.ValueOf(symbol) != Tristate.N : configuration.IsWritten(symbol);

    private static bool AddsUnmetSelect(Configuration before, Configuration after) =>
        before.Tree.Symbols.Any(symbol => after.HasUnmetDependencies(symbol) && !before.HasUnmetDependencies(symbol));

    private static string LogicalValues(Configuration configuration)
    {
        var logical = configuration.Tree.Symbols.Where(symbol => symbol.IsLogical);
        return string.Join(' ', logical.Select(symbol => $"{symbol}={configuration.TextOf(symbol)}"));
    }

    private static void ForEachTree(string dialect, Action<RandomTree, List<Configuration>> check)
    {
        for (int seed = 0; seed < Knobs.Seeds; seed++)
        {
            var random = new RandomTree(seed, dialect);
            try
            {
                check(random, ValidConfigurations(random.Tree));
            }
            catch (Exception e)
            {
                Assert.Fail($"seed {seed}: {e.Message}\n{random.ToString().Replace("\n\t", "; ")}");
            }
        }
    }

    /// <summary>
    /// Tries every user value for every symbol with a prompt, and keeps the results that reading back leaves unchanged.
    /// </summary>
    private static List<Configuration> ValidConfigurations(KconfigTree tree)
    {
        IEnumerable<(Symbol, string)[]> inputs = [[]];
        foreach (var symbol in tree.Symbols.Where(symbol => symbol.HasPrompt))
            inputs = inputs.SelectMany(lines => WithEachValue(lines, symbol));
        return inputs
            .Select(lines => Configuration.From(tree, lines))
            .DistinctBy(configuration => string.Join('|', tree.Symbols.Select(configuration.TextOf)))
            .Where(IsValid)
            .ToList();
    }

    private static IEnumerable<(Symbol, string)[]> WithEachValue((Symbol, string)[] lines, Symbol symbol)
    {
        foreach (string value in RandomTree.ValuesFor(symbol))
            yield return [.. lines, (symbol, value)];
        // A number or a string may also be left without a user value.
        if (!symbol.IsLogical)
            yield return lines;
    }
}
