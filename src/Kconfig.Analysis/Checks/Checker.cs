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

/// <summary>Finds the faults of a tree: selects that can be unmet, and symbols, prompts and defaults that are dead.</summary>
public sealed class Checker
{
    private const int MostNotes = 6;

    private readonly KconfigTree tree;
    private readonly CheckOptions options;
    private readonly Formula formula;
    private readonly Prover prover;
    private readonly Blame blame;
    private readonly Lazy<Conflicts> conflicts;
    private readonly List<Finding> findings = [], undecided = [];
    private readonly HashSet<(string, string)> cleared = [];

    private Checker(Formula formula, Prover prover, CheckOptions options)
    {
        (tree, this.formula, this.prover, this.options) = (formula.Tree, formula, prover, options);
        blame = new Blame(formula, prover, options.Architectures);
        conflicts = new(() => new Conflicts(tree, new FormulaOptions { FreeProbes = options.AnyToolchain }, options.Cancellation));
    }

    /// <summary>As <c>kconf check</c> does, which tells what is meant for another architecture from what is dead.</summary>
    public static Report Check(Workspace workspace, CheckOptions? options = null) =>
        Check(workspace.Tree, (options ?? new CheckOptions()) with { Architectures = ArchitectureNames.Of(workspace) });

    /// <summary>Load the tree with <see cref="LoadOptions.AllowLoops"/> to have its loops analysed too.</summary>
    public static Report Check(KconfigTree tree, CheckOptions? options = null)
    {
        options ??= new CheckOptions();
        var formula = new Formula(tree, new FormulaOptions { FreeProbes = options.AnyToolchain });
        using var prover = new Prover(formula.Circuit, options.Cancellation);
        var checker = new Checker(formula, prover, options);
        try
        {
            checker.Run();
        }
        finally
        {
            if (checker.conflicts.IsValueCreated)
                checker.conflicts.Value.Dispose();
        }
        return new Report(checker.findings, checker.undecided) { Cleared = checker.cleared };
    }

    private void Run()
    {
        var symbols = tree.Symbols.Where(symbol => symbol.Type != SymbolType.Unknown && !symbol.IsTransitional).ToList();
        var lives = symbols.ToDictionary(symbol => symbol, formula.IsOn);
        var prompts = tree.Root.Descendants().Where(node => node.PromptProperty is not null)
            .Select(node => (Node: node, Goal: formula.Of(node.PromptProperty!.Condition).On)).ToList();
        List<(Property Line, Literal Goal)> defaults =
            [.. symbols.SelectMany(symbol => symbol.Defaults.Zip(formula.ActiveDefaults(symbol))), .. tree.Choices.SelectMany(ChoiceDefaults)];
        var selects = symbols.SelectMany(symbol => symbol.SelectedBy).GroupBy(line => (line.Value, line.Node.Symbol))
            .Select(lines => (Lines: lines.ToList(), Goal: formula.Circuit.Or(lines.Select(formula.IsUnmet)))).ToList();
        List<Literal> goals = [.. lives.Values, .. prompts.Select(p => p.Goal), .. defaults.Select(d => d.Goal), .. selects.Select(s => s.Goal)];
        prover.Decide(goals, left => options.Progress?.Invoke($"{left} questions left"));

        foreach (var loop in tree.Loops)
        {
            var finding = new Finding(FindingRules.DependencyLoop, loop.Links[0].From.Name, loop.Links[0].Location, "");
            Attempt(finding, () => LoopAdvice.Complete(finding, loop, formula, prover));
        }
        foreach (var (lines, goal) in selects.Where(select => prover.Verdict(select.Goal) != false))
        {
            var first = lines[0];
            var finding = new Finding(FindingRules.UnmetSelect, ((Symbol)first.Value!).Name, first.Location, "") { Selector = first.Node.Symbol!.Name };
            Attempt(finding, () => UnmetSelect(finding, lines, goal));
        }
        foreach (var symbol in symbols)
            ReportIfDead(FindingRules.DeadSymbol, symbol, symbol.Location!.Value, lives[symbol], finding => DeadSymbol(finding, symbol));

        // What a dead symbol holds is dead too, and not worth a line of its own.
        bool Lives(Symbol? symbol) => symbol is null || !lives.TryGetValue(symbol, out var goal) || prover.Verdict(goal) != false;
        foreach (var (node, goal) in prompts.Where(prompt => Lives(prompt.Node.Symbol)))
        {
            var line = node.PromptProperty!;
            ReportIfDead(FindingRules.DeadPrompt, node.Symbol, line.Location, goal, finding => DeadLine(finding, $"\"{node.Prompt}\" can never show", line));
        }
        foreach (var (line, goal) in defaults.Where(fallback => Lives(fallback.Line.Node.Symbol)))
        {
            var owner = line.Node.Symbol;
            ReportIfDead(FindingRules.DeadDefault, owner, line.Location, goal, finding => DeadLine(finding, $"this default of {owner} can never apply", line));
        }
        findings.AddRange(UndefinedSymbols.Find(tree, options.Architectures));
        cleared.UnionWith(tree.Symbols.Select(symbol => (FindingRules.UndefinedSymbol, symbol.Name)));
    }

    private IEnumerable<(Property Line, Literal Goal)> ChoiceDefaults(Choice choice) =>
        choice.Defaults.Zip(formula.Circuit.FirstOf(choice.Defaults.Select(CanPick)));

    // A choice passes over a default whose member is hidden.
    private Literal CanPick(Property line) => formula.Circuit.And(Applies(line), formula.VisibilityOf((Symbol)line.Value!).On);

    private Literal Applies(Property line) => formula.Of(line.Condition).On;

    private void ReportIfDead(string rule, Symbol? symbol, Location location, Literal goal, Func<Finding, Finding> explain)
    {
        if (prover.Verdict(goal) == true)
        {
            cleared.Add((rule, rule == FindingRules.DeadSymbol ? symbol!.Name : location.ToString()));
            return;
        }
        var finding = new Finding(rule, symbol is null or Choice ? null : symbol.Name, location, "");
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
        undecided.Add(finding with { Message = options.Cancellation.IsCancellationRequested ? "time ran out" : "the solver's example could not be confirmed" });
    }

    private Finding? UnmetSelect(Finding finding, List<Property> lines, Literal goal)
    {
        options.Progress?.Invoke($"confirming {finding.Symbol}");
        var target = (Symbol)lines[0].Value!;
        if (!prover.Solver.CanHold(goal))
            return null;
        var witness = formula.Witness(prover.Solver.Model());
        bool Forces(Property line) =>
            witness.StrengthOf(line) > witness.DependenciesOf(target) || (target.Type == SymbolType.Bool && witness.StrengthOf(line) != Tristate.N);
        if (!witness.HasUnmetDependencies(target) || lines.Find(Forces) is not { } select)
            return null;
        var needed = witness.DependenciesOf(target) == Tristate.M ? Tristate.Y : Tristate.M;
        string unmet = Blockers.Describe(witness, Blockers.OfDependencies(witness, target, needed), needed);
        string message = $"{select.Node.Symbol} [={witness.TextOf(select.Node.Symbol!)}] can select {target}, which depends on {unmet}";
        return new Finding(finding.Rule, finding.Symbol, select.Location, message)
        {
            Selector = finding.Selector,
            Witness = options.KeepsWitnesses ? ConfigWriter.DotConfig(witness).ToArray() : (ReadOnlyMemory<byte>?)null,
        };
    }

    private Finding DeadSymbol(Finding finding, Symbol symbol)
    {
        string what = symbol switch
        {
            { Choice: not null } => $"the choice member {symbol} can never show",
            { IsLogical: true } => $"{symbol} can never be on",
            _ => $"{symbol} never has a value",
        };
        var parts = symbol.Nodes.Select(node => blame.ImpossibleParts(node, node.PromptProperty).FirstOrDefault()).ToList();
        var scope = blame.Of(symbol);
        if (parts.TrueForAll(part => part.Line is not null))
            return finding with { Message = $"{what}: {NeedsInVain(parts[0].Part, parts[0].Line)}", Scope = scope };
        if (!symbol.HasPrompt && (scope != Scope.Tree || (symbol.SelectedBy.IsEmpty && symbol.Defaults.IsEmpty)))
        {
            string reason = RuleWording.Describe(RuleKind.Ceiling, symbol).Text.Replace($"{symbol} has", "it has");
            return finding with { Message = $"{what}: {reason}", Scope = scope };
        }
        return WithConflict(finding, what, other => other.IsOn(symbol), scope);
    }

    private Finding DeadLine(Finding finding, string what, Property line)
    {
        if (blame.ImpossibleParts(line.Node, line).ToList() is [var (part, source), ..] parts)
            return finding with { Message = $"{what}: {NeedsInVain(part, source)}", Scope = Blame.Best(parts.Select(pair => blame.Of(pair.Part))) };
        if (!prover.CanHold(Applies(line)))
            return WithConflict(finding, what, other => other.Of(line.Condition).On, Scope.Tree);
        if (line.Node.Symbol is Choice && line.Value is Symbol member && !prover.CanHold(CanPick(line)))
            return finding with { Message = $"{what}: {member} is hidden whenever its condition holds", Scope = blame.Of(member) };
        var earlier = line.Node.Symbol!.Defaults.TakeWhile(other => other != line)
            .Where(other => prover.CanHold(formula.Circuit.And(Applies(other), Applies(line))))
            .ToList();
        bool overridden = earlier.Exists(other => other.Node != line.Node && options.Architectures.Defined.Contains(line.Node.Symbol.Name));
        return finding with
        {
            Message = $"{what}: an earlier one always wins ({Wording.List(earlier.Select(other => other.Location.ToString()), "or", 3)})",
            Scope = overridden ? Scope.OtherArchitecture : Blame.Best(earlier.Select(other => blame.Of(other.Condition)).Append(blame.Of(line.OwnCondition))),
        };
    }

    private Finding WithConflict(Finding finding, string what, Func<Formula, Literal> goal, Scope scope)
    {
        options.Progress?.Invoke($"explaining {finding.Symbol}");
        var rules = conflicts.Value.Find(other => [goal(other)])?.Rules ?? [];
        var causes = RuleWording.Describe(rules);
        string reason = causes switch
        {
            [] => "its conditions contradict each other",
            [var only] => only.ToString(),
            [var first, ..] => $"{first}, but:",
        };
        List<string> notes = [.. causes.Skip(1).Select(cause => cause.ToString())];
        if (notes.Count > MostNotes)
            notes = [.. notes.Take(MostNotes), $"and {notes.Count - MostNotes} more rules"];
        Scope Excuse(Rule rule) => rule.Symbol.Name != finding.Symbol && blame.IsFixed(rule.Symbol) ? blame.Of(rule.Symbol) : blame.Of(rule.Part);
        return finding with { Message = $"{what}: {reason}", Notes = notes, Scope = Blame.Best(rules.Select(Excuse).Append(scope)) };
    }

    private static string NeedsInVain(Expr part, Property line) => $"it needs {RuleWording.Print(part)} ({line.Location}), which never holds";
}
