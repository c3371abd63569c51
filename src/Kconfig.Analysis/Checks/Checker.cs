using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Projects;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Finds the faults of a tree, such as selects that can be unmet and symbols that are dead, and its redundant lines.
/// </summary>
public sealed class Checker
{
    private readonly KconfigTree tree;
    private readonly CheckOptions options;
    private readonly Formula formula;
    private readonly Prover prover;
    private readonly LineLogic logic;
    private readonly List<Finding> findings = [];
    private readonly List<Finding> undecided = [];

    // What is dead here and has an excuse, and the lines of such symbols, which are not reported by themselves.
    private readonly List<DeadEntry> excused = [];
    private readonly List<DeadEntry> withinExcused = [];
    private readonly HashSet<(string Rule, string Place)> cleared = [];

    private Checker(Formula formula, Prover prover, LineLogic logic, CheckOptions options)
    {
        tree = formula.Tree;
        this.formula = formula;
        this.prover = prover;
        this.logic = logic;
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
        var formula = new Formula(tree, ThisBuild(options));
        using var prover = new Prover(formula.Circuit, options.Cancellation);
        using var logic = new LineLogic(options);
        return new Checker(formula, prover, logic, options).Run();
    }

    private static FormulaOptions ThisBuild(CheckOptions options) => new() { FreeProbes = options.AnyToolchain };

    private Report Run()
    {
        var questions = new TreeQuestions(formula, options);
        var ranges = new RangeFaults(formula, logic);
        // The proofs take longest, and share nothing with the reading of lines.
        Action[] jobs = [() => prover.Decide([.. questions.Goals(), .. ranges.Goals], ShowProgress), ReportIdle];
        AllCores.ForEach(jobs, job => job());
        ReportLoops();
        ReportUnmetSelects(questions);
        ReportVisibleSelects(questions);
        ReportDead(questions);
        ReportExcused();
        ReportUndefined();
        ReportAll(FindingRules.DefaultOutOfRange, () => ranges.Find(prover));
        return new Report(findings, undecided) { Cleared = cleared };
    }

    private void ShowProgress(int left) => options.Progress?.Invoke($"{left} questions left");

    private void ReportIdle()
    {
        findings.AddRange(IdleEscapes.Find(tree));
        ReportAll(FindingRules.ConstantCondition, () => IdleLines.Find(tree, logic, options));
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

    private void ReportVisibleSelects(TreeQuestions questions)
    {
        foreach (var (lines, goal) in questions.VisibleSelects)
        {
            if (prover.Verdict(goal) == false)
                continue;
            var target = (Symbol)lines[0].Value!;
            var selector = lines[0].Node.Symbol!;
            string message = $"{selector} selects {target}, which has a prompt ({target.Prompts.First().Location})";
            var finding = new Finding(FindingRules.SelectVisible, target.Name, lines[0].Location, message)
            {
                Selector = selector.Name,
            };
            Attempt(finding, () => prover.Verdict(goal) is null ? null : finding);
        }
    }

    private void ReportDead(TreeQuestions questions)
    {
        using var reasons = new DeadReasons(formula, ThisBuild(options), prover, options);
        foreach (var symbol in questions.Symbols)
        {
            ReportIfDead(FindingRules.DeadSymbol, symbol, line: null, questions.IsOn[symbol],
                finding => reasons.OfSymbol(finding, symbol));
        }
        var excusedSymbols = excused.Select(entry => entry.Owner).ToHashSet();
        ReportDeadLines(FindingRules.DeadPrompt, questions.Prompts, reasons.OfPrompt);
        ReportDeadLines(FindingRules.DeadDefault, questions.Defaults, reasons.OfDefault);

        void ReportDeadLines(string rule, List<LineQuestion> lines, Func<Finding, Property, Finding> explain)
        {
            foreach (var (line, goal) in lines)
            {
                // What a dead symbol holds is dead too, and not worth a line of its own.
                var owner = line.Node.Symbol;
                if (owner is null || !IsDead(owner))
                    ReportIfDead(rule, owner, line, goal, finding => explain(finding, line));
                else if (excusedSymbols.Contains(owner) && prover.Verdict(goal) == false)
                    withinExcused.Add(new DeadEntry(new Finding(rule, owner.Name, line.Location, ""), owner, line));
            }
        }

        bool IsDead(Symbol symbol) => questions.IsOn.TryGetValue(symbol, out var goal) && prover.Verdict(goal) == false;
    }

    private void ReportExcused()
    {
        if (options.IsOneOfAllArchitectures)
        {
            findings.AddRange(excused.Where(BlamesArchitecture).Select(entry => entry.Finding));
            excused.RemoveAll(BlamesArchitecture);
            withinExcused.Clear();
        }
        using var everywhere = new DeadEverywhere(tree, logic, options);
        everywhere.Decide(excused.Concat(withinExcused), ShowProgress);
        foreach (var entry in excused)
            Attempt(entry.Finding, () => everywhere.AsFault(entry) ?? entry.Finding);
        ReportAll(FindingRules.DeadDefault, () => withinExcused.Select(everywhere.AsFault).OfType<Finding>());

        static bool BlamesArchitecture(DeadEntry entry) => entry.Finding.Scope == Scope.OtherArchitecture;
    }

    private void ReportUndefined()
    {
        findings.AddRange(UndefinedSymbols.Find(tree, options.Architectures));
        cleared.UnionWith(tree.Symbols.Select(symbol => (FindingRules.UndefinedSymbol, symbol.Name)));
    }

    private void ReportIfDead(string rule, Symbol? symbol, Property? line, Literal goal, Func<Finding, Finding> explain)
    {
        var location = line?.Location ?? symbol!.Location!.Value;
        if (prover.Verdict(goal) == true)
        {
            cleared.Add((rule, line is null ? symbol!.Name : location.ToString()));
            return;
        }
        string? name = symbol is null or Choice ? null : symbol.Name;
        var finding = new Finding(rule, name, location, "");
        var explained = Complete(finding, () => prover.Verdict(goal) is null ? null : explain(finding));
        if (explained is { Scope: Scope.Tree })
            findings.Add(explained);
        else if (explained is not null)
            excused.Add(new DeadEntry(explained, symbol, line));
    }

    // A search that is cut short leaves its rule undecided for the whole tree.
    private void ReportAll(string rule, Func<IEnumerable<Finding>> search)
    {
        try
        {
            findings.AddRange(search());
        }
        catch (OperationCanceledException)
        {
            undecided.Add(new Finding(rule, null, tree.Files[0].Name, 1, "time ran out"));
        }
    }

    private void Attempt(Finding finding, Func<Finding?> complete)
    {
        if (Complete(finding, complete) is { } done)
            findings.Add(done);
    }

    // A finding that cannot be completed is undecided.
    private Finding? Complete(Finding finding, Func<Finding?> complete)
    {
        try
        {
            if (complete() is { } done)
                return done;
        }
        catch (OperationCanceledException)
        {
            // Reported below.
        }
        bool isLate = options.Cancellation.IsCancellationRequested;
        string message = isLate ? "time ran out" : "the solver's example could not be confirmed";
        undecided.Add(finding with { Message = message });
        return null;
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
