using Kconfig.Analysis;
using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Tests;

/// <summary>Holds the formula, and all that is built on it, to what brute force reaches with the evaluator on generated trees.</summary>
public class FormulaTests
{
    internal static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("PROPERTY_SEEDS"), out int seeds) ? seeds : 120;

    public static TheoryData<string> Dialects => ["linux-7.0", "linux-6.1", "u-boot", "linux-4.9", "kconfiglib"];

    [Theory]
    [MemberData(nameof(Dialects))]
    public void TheModelsAreExactlyTheValidConfigurations(string dialect)
    {
        int total = 0;
        ForEachTree(dialect, (random, valid) =>
        {
            foreach (bool namesRules in (bool[])[false, true])
            {
                var formula = new Formula(random.Tree, new FormulaOptions { NamesRules = namesRules });
                var cases = random.Tree.Symbols.Select(symbol => formula.CasesOf(symbol)).ToList();
                using var solver = new Solver(formula.Circuit, TestContext.Current.CancellationToken);
                formula.Rules.ForEach(rule => solver.Require(rule.Holds));
                HashSet<string> reached = [];
                while (solver.CanHold())
                {
                    var model = solver.Model();
                    var witness = formula.Witness(model);
                    Assert.Equal(random.Tree.Symbols.Select(symbol => formula.TextIn(symbol, model)), random.Tree.Symbols.Select(witness.TextOf));
                    Assert.Empty(witness.AsWritten().DifferencesFrom(witness));
                    reached.Add(LogicalValues(witness));
                    solver.Require([.. cases.Select(ofSymbol => !Assert.Single(ofSymbol, c => model(c.Holds)).Holds)]);
                }
                Assert.Equal(valid.Select(LogicalValues).Distinct().Order(), reached.Order());
                total += reached.Count;
            }
        });
        Assert.True(total > 10 * Seeds, "the generated trees should have many configurations each");
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void SetSolvesWhatIsPossibleAndExplainsWhatIsNot(string dialect)
    {
        int impossible = 0, indirect = 0;
        ForEachTree(dialect, (random, valid) =>
        {
            var start = random.Pick([.. valid]);
            List<(Symbol Symbol, string Value)> requests = [.. Enumerable.Range(0, 2).Select(_ => random.Pick([.. random.Tree.Symbols])).Distinct()
                .Select(symbol => (symbol, random.Pick(RandomTree.ValuesFor(symbol))))];
            bool Meets(Configuration configuration) => requests.All(request => DroppedValues.Holds(configuration, request.Symbol, request.Value));
            var solution = Fixer.Solve(start, requests);
            Assert.Equal(valid.Exists(Meets), solution.Fixes.Count > 0);
            Assert.All(solution.Fixes, fix => Assert.True(Meets(fix.Result) && !fix.Result.AsWritten().DifferencesFrom(fix.Result).Any()));
            if (solution.Fixes is [var best, ..]
                && valid.Exists(other => Meets(other) && !random.Tree.Symbols.Any(s => other.HasUnmetDependencies(s) && !start.HasUnmetDependencies(s))))
                Assert.Empty(best.UnmetSelects);
            impossible += solution.Conflict is null ? 0 : 1;
            indirect += solution.Fixes is [{ Needed.Count: > 0 }, ..] ? 1 : 0;
        });
        Assert.True(impossible > Seeds / 10 && indirect > Seeds / 20, "the generator should make hard cases of both kinds");
    }

    [Theory]
    [MemberData(nameof(Dialects))]
    public void CheckFindsExactlyTheDeadSymbolsAndUnmetSelects(string dialect) => ForEachTree(dialect, (random, valid) =>
    {
        var report = Checker.Check(random.Tree);
        IEnumerable<string> Found(string rule) => report.Findings.Where(finding => finding.Rule == rule).Select(finding => finding.Symbol).Distinct().Order();
        IEnumerable<string> Where(Func<Symbol, bool> test) => random.Tree.Symbols.Where(test).Select(symbol => symbol.Name).Order();
        Assert.Empty(report.Undecided);
        Assert.Equal(Where(symbol => !valid.Exists(c => symbol.IsLogical ? c.ValueOf(symbol) != Tristate.N : c.IsWritten(symbol))), Found("dead-symbol"));
        Assert.Equal(Where(symbol => valid.Exists(c => c.HasUnmetDependencies(symbol))), Found("unmet-select"));
    });

    private static string LogicalValues(Configuration configuration) =>
        string.Join(' ', configuration.Tree.Symbols.Where(symbol => symbol.IsLogical).Select(symbol => $"{symbol}={configuration.TextOf(symbol)}"));

    private static void ForEachTree(string dialect, Action<RandomTree, List<Configuration>> check)
    {
        for (int seed = 0; seed < Seeds; seed++)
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

    /// <summary>Tries every user value for every symbol with a prompt, and keeps the results that reading back leaves unchanged.</summary>
    private static List<Configuration> ValidConfigurations(KconfigTree tree)
    {
        IEnumerable<IEnumerable<(Symbol, string)>> inputs = [[]];
        foreach (var symbol in tree.Symbols.Where(symbol => symbol.HasPrompt))
            inputs = inputs.SelectMany(lines =>
                RandomTree.ValuesFor(symbol).Select(value => lines.Append((symbol, value))).Concat(symbol.IsLogical ? [] : [lines]));
        return [.. inputs.Select(lines => Configuration.From(tree, lines))
            .DistinctBy(configuration => string.Join('|', tree.Symbols.Select(configuration.TextOf)))
            .Where(configuration => !configuration.AsWritten().DifferencesFrom(configuration).Any())];
    }
}
