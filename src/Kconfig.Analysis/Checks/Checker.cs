using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Finds the faults of a tree: selects that can be unmet, and symbols, prompts and defaults that are dead.
/// </summary>
public sealed class Checker
{
    private readonly KconfigTree tree;
    private readonly CheckOptions options;
    private readonly Formula formula;
    private readonly Prover prover;
    private readonly List<Finding> findings = [];
    private readonly List<Finding> undecided = [];
    private readonly HashSet<(string Rule, string Place)> cleared = [];

    private Checker(Formula formula, Prover prover, CheckOptions options)
    {
        tree = formula.Tree;
        this.formula = formula;
        this.prover = prover;
        this.options = options;
    }

    /// <summary>
    /// As <c>kconf check</c> does, which tells what is meant for another architecture from what is dead.
    /// </summary>
    public static Report Check(Workspace workspace, CheckOptions? options = null)
    {
        options ??= new CheckOptions();
        return Check(workspace.Tree, options with { Architectures = ArchitectureNames.Of(workspace) });
    }

    /// <summary>Load the tree with <see cref="LoadOptions.AllowLoops"/> to have its loops analysed too.</summary>
    public static Report Check(KconfigTree tree, CheckOptions? options = null)
    {
        options ??= new CheckOptions();
        var formula = new Formula(tree, new FormulaOptions { FreeProbes = options.AnyToolchain });
        using var prover = new Prover(formula.Circuit, options.Cancellation);
        return new Checker(formula, prover, options).Run();
    }

    private Report Run()
    {
        var questions = new TreeQuestions(formula);
        prover.Decide(questions.Goals(), left => options.Progress?.Invoke($"{left} questions left"));
        ReportLoops();
        ReportUnmetSelects(questions);
        ReportDead(questions);
        ReportUndefined();
        return new Report(findings, undecided) { Cleared = cleared };
    }

    private void ReportLoops()
    {
        foreach (var loop in tree.Loops)
        {
            var first = loop.Links[0];
            var finding = new Finding(FindingRules.DependencyLoop, first.From.Name, first.Location, "");
            Attempt(finding, () => LoopAdvice.Complete(finding, loop, formula, prover));
        }
    }

    private void ReportUnmetSelects(TreeQuestions questions)
    {
        foreach (var (lines, goal) in questions.Selects)
        {
            if (prover.Verdict(goal) == false)
                continue;
            var first = lines[0];
            var target = (Symbol)first.Value!;
            var finding = new Finding(FindingRules.UnmetSelect, target.Name, first.Location, "")
            {
                Selector = first.Node.Symbol!.Name,
            };
            Attempt(finding, () => UnmetSelect(finding, lines, goal));
        }
    }

    private void ReportDead(TreeQuestions questions)
    {
        using var reasons = new DeadReasons(formula, prover, options);
        foreach (var symbol in questions.Symbols)
        {
            ReportIfDead(FindingRules.DeadSymbol, symbol, symbol.Location!.Value, questions.IsOn[symbol],
                finding => reasons.OfSymbol(finding, symbol));
        }
        ReportDeadLines(FindingRules.DeadPrompt, questions.Prompts, reasons.OfPrompt);
        ReportDeadLines(FindingRules.DeadDefault, questions.Defaults, reasons.OfDefault);

        void ReportDeadLines(string rule, List<LineQuestion> lines, Func<Finding, Property, Finding> explain)
        {
            foreach (var (line, goal) in lines)
            {
                // What a dead symbol holds is dead too, and not worth a line of its own.
                var owner = line.Node.Symbol;
                if (owner is null || !IsDead(owner))
                    ReportIfDead(rule, owner, line.Location, goal, finding => explain(finding, line));
            }
        }

        bool IsDead(Symbol symbol) => questions.IsOn.TryGetValue(symbol, out var goal) && prover.Verdict(goal) == false;
    }

    private void ReportUndefined()
    {
        findings.AddRange(UndefinedSymbols.Find(tree, options.Architectures));
        cleared.UnionWith(tree.Symbols.Select(symbol => (FindingRules.UndefinedSymbol, symbol.Name)));
    }

    private void ReportIfDead(
        string rule, Symbol? symbol, Location location, Literal goal, Func<Finding, Finding> explain)
    {
        if (prover.Verdict(goal) == true)
        {
            string place = rule == FindingRules.DeadSymbol ? symbol!.Name : location.ToString();
            cleared.Add((rule, place));
            return;
        }
        string? name = symbol is null or Choice ? null : symbol.Name;
        var finding = new Finding(rule, name, location, "");
        Attempt(finding, () => prover.Verdict(goal) is null ? null : explain(finding));
    }

    // A finding that cannot be completed is undecided.
    private void Attempt(Finding finding, Func<Finding?> complete)
    {
        try
        {
            if (complete() is { } done)
            {
                findings.Add(done);
                return;
            }
        }
        catch (OperationCanceledException)
        {
            // Reported below.
        }
        bool isLate = options.Cancellation.IsCancellationRequested;
        string message = isLate ? "time ran out" : "the solver's example could not be confirmed";
        undecided.Add(finding with { Message = message });
    }

    private Finding? UnmetSelect(Finding finding, List<Property> lines, Literal goal)
    {
        options.Progress?.Invoke($"confirming {finding.Symbol}");
        var target = (Symbol)lines[0].Value!;
        if (!prover.Solver.CanHold(goal))
            return null;
        var witness = formula.Witness(prover.Solver.Model());
        if (!witness.HasUnmetDependencies(target))
            return null;
        if (lines.Find(line => Forces(witness, line, target)) is not { } select)
            return null;

        var selector = select.Node.Symbol!;
        var needed = witness.DependenciesOf(target) == Tristate.M ? Tristate.Y : Tristate.M;
        string unmet = Blockers.Describe(witness, Blockers.OfDependencies(witness, target, needed), needed);
        string message = $"{selector} [={witness.TextOf(selector)}] can select {target}, which depends on {unmet}";
        var found = new Finding(finding.Rule, finding.Symbol, select.Location, message) { Selector = finding.Selector };
        if (!options.KeepsWitnesses)
            return found;
        return found with { Witness = ConfigWriter.DotConfig(witness).ToArray() };
    }

    // A bool is raised to y even by a select of m.
    private static bool Forces(Configuration witness, Property select, Symbol target)
    {
        var strength = witness.StrengthOf(select);
        return strength > witness.DependenciesOf(target) || (target.Type == SymbolType.Bool && strength != Tristate.N);
    }
}
