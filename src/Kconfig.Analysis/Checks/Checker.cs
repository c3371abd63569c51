namespace Kconfig.Analysis.Checks;

public record CheckOptions
{
    /// <summary>Let every probe answer as it likes. The tree must be loaded with <see cref="LoadOptions.NamesProbes"/>.</summary>
    public bool AnyToolchain { get; init; }

    /// <summary>Tells what is meant for other architectures from what is dead.</summary>
    public ArchitectureNames Architectures { get; init; } = ArchitectureNames.None;

    /// <summary>Keep the text of each witness.</summary>
    public bool KeepsWitnesses { get; init; }

    public Action<string>? Progress { get; init; }

    /// <summary>What is still open when this is cancelled is reported as undecided.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>Finds the faults of a tree: selects that can be unmet, and symbols, prompts and defaults that are dead.</summary>
public sealed class Checker
{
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

    /// <summary>Load the tree with <see cref="LoadOptions.AllowLoops"/> to have its loops analysed too.</summary>
    public static Report Check(KconfigTree tree, CheckOptions? options = null)
    {
        options ??= new CheckOptions();
        var formula = new Formula(tree, new FormulaOptions { FreeProbes = options.AnyToolchain });
        using var prover = new Prover(formula.Circuit, options.Cancellation);
        var checker = new Checker(formula, prover, options);
        checker.Run();
        if (checker.conflicts.IsValueCreated)
            checker.conflicts.Value.Dispose();
        return new Report(checker.findings, checker.undecided) { Cleared = checker.cleared };
    }

    private void Run()
    {
        var symbols = tree.Symbols.Where(symbol => symbol.Type != SymbolType.Unknown && !symbol.IsTransitional).ToList();
        var lives = symbols.ToDictionary(symbol => symbol, symbol => symbol.IsLogical ? formula.ValueOf(symbol).On : formula.HasText(symbol));
        var prompts = tree.Root.Descendants().Where(node => node.PromptProperty is not null)
            .Select(node => (Node: node, Goal: formula.Of(node.PromptProperty!.Condition).On)).ToList();
        var defaults = symbols.SelectMany(symbol => symbol.Defaults.Zip(formula.ActiveDefaults(symbol), (line, goal) => (Line: line, Goal: goal)))
            .Concat(ChoiceDefaults()).ToList();
        var selects = symbols.SelectMany(symbol => symbol.SelectedBy).GroupBy(line => (line.Value, line.Node.Symbol))
            .Select(lines => (Lines: lines.ToList(), Goal: formula.Circuit.Or(lines.Select(formula.IsUnmet)))).ToList();
        prover.Decide([.. lives.Values, .. prompts.Select(p => p.Goal), .. defaults.Select(d => d.Goal), .. selects.Select(s => s.Goal)], left =>
            options.Progress?.Invoke($"{left} questions left"));

        // What a dead symbol holds is dead too, and not worth a line of its own.
        bool Lives(Symbol? symbol) => symbol is null || !lives.TryGetValue(symbol, out var goal) || prover.Verdict(goal) != false;
        foreach (var loop in tree.Loops)
            Attempt(new Finding(FindingRules.DependencyLoop, loop.Links[0].From.Name, loop.Links[0].Location, ""), finding =>
                LoopAdvice.Complete(finding, loop, formula, prover));
        foreach (var (lines, goal) in selects.Where(select => prover.Verdict(select.Goal) != false))
            Attempt(new Finding(FindingRules.UnmetSelect, ((Symbol)lines[0].Value!).Name, lines[0].Location,
                "")
            { Selector = lines[0].Node.Symbol!.Name }, finding => UnmetSelect(finding, lines, goal));
        foreach (var symbol in symbols)
            Never(FindingRules.DeadSymbol, symbol, symbol.Location!.Value, lives[symbol], finding => DeadSymbol(finding, symbol));
        foreach (var (node, goal) in prompts.Where(prompt => Lives(prompt.Node.Symbol)))
            Never(FindingRules.DeadPrompt, node.Symbol, node.PromptProperty!.Location, goal, finding =>
                DeadLine(finding, $"\"{node.Prompt}\" can never show", node.PromptProperty!));
        foreach (var (line, goal) in defaults.Where(fallback => Lives(fallback.Line.Node.Symbol)))
            Never(FindingRules.DeadDefault, line.Node.Symbol, line.Location, goal, finding =>
                DeadLine(finding, $"this default of {line.Node.Symbol} can never apply", line));
        findings.AddRange(UndefinedSymbols.Find(tree, options.Architectures));
        cleared.UnionWith(tree.Symbols.Select(symbol => (FindingRules.UndefinedSymbol, symbol.Name)));
    }

    // A choice passes over a default whose member is hidden.
    private IEnumerable<(Property Line, Literal Goal)> ChoiceDefaults() => tree.Choices.SelectMany(choice => choice.Defaults.Zip(formula.Circuit.FirstOf(
        choice.Defaults.Select(line => formula.Circuit.And(formula.Of(line.Condition).On, formula.VisibilityOf((Symbol)line.Value!).On)))));

    private void Never(string rule, Symbol? symbol, Location location, Literal goal, Func<Finding, Finding> explain)
    {
        if (prover.Verdict(goal) == true)
            cleared.Add((rule, rule == FindingRules.DeadSymbol ? symbol!.Name : location.ToString()));
        else
            Attempt(new Finding(rule, symbol is null or Choice ? null : symbol.Name, location, ""), finding =>
                prover.Verdict(goal) is null ? null : explain(finding));
    }

    private void Attempt(Finding finding, Func<Finding, Finding?> complete)
    {
        try
        {
            if (complete(finding) is { } done)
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
        var witness = prover.Solver.CanHold(goal) ? formula.Witness(prover.Solver.Model()) : null;
        if (witness is null || !witness.HasUnmetDependencies(target) || lines.Find(line => witness.StrengthOf(line) > witness.DependenciesOf(target)
            || (target.Type == SymbolType.Bool && witness.StrengthOf(line) != Tristate.N)) is not { } select)
        {
            return null;
        }
        var needed = witness.DependenciesOf(target) == Tristate.M ? Tristate.Y : Tristate.M;
        string unmet = Blockers.Describe(witness, Blockers.OfDependencies(witness, target, needed), needed);
        return new Finding(finding.Rule, finding.Symbol, select.Location,
            $"{select.Node.Symbol} [={witness.TextOf(select.Node.Symbol!)}] can select {target}, which depends on {unmet}")
        {
            Selector = finding.Selector,
            Witness = options.KeepsWitnesses ? ConfigWriter.DotConfig(witness).ToArray() : (ReadOnlyMemory<byte>?)null,
        };
    }

    private Finding DeadSymbol(Finding finding, Symbol symbol)
    {
        string what = symbol.Choice is not null ? $"the choice member {symbol} can never show"
            : symbol.IsLogical ? $"{symbol} can never be on" : $"{symbol} never has a value";
        var parts = symbol.Nodes.Select(node => blame.ImpossibleParts(node, node.PromptProperty).FirstOrDefault()).ToList();
        if (parts.TrueForAll(part => part.Line is not null))
            return finding with { Message = $"{what}: it needs {Never(parts[0].Part, parts[0].Line)}", Scope = blame.Of(symbol) };
        if (!symbol.HasPrompt && (blame.Of(symbol) != Scope.Tree || (symbol.SelectedBy.IsEmpty && symbol.Defaults.IsEmpty)))
            return finding with
            {
                Message =
                $"{what}: {Conflicts.Describe([new Rule(RuleKind.Ceiling, symbol, Literal.True)])[0].Text.Replace($"{symbol} has", "it has")}",
                Scope = blame.Of(symbol)
            };
        return WithConflict(finding, what, other => symbol.IsLogical ? other.ValueOf(symbol).On : other.HasText(symbol), blame.Of(symbol));
    }

    private Finding DeadLine(Finding finding, string what, Property line)
    {
        if (blame.ImpossibleParts(line.Node, line).ToList() is [var (part, source), ..] parts)
            return finding with { Message = $"{what}: it needs {Never(part, source)}", Scope = Blame.Best(parts.Select(pair => blame.Of(pair.Part))) };
        if (!prover.CanHold(formula.Of(line.Condition).On))
            return WithConflict(finding, what, other => other.Of(line.Condition).On, Scope.Tree);
        if (line.Node.Symbol is Choice && line.Value is Symbol member
            && !prover.CanHold(formula.Circuit.And(formula.Of(line.Condition).On, formula.VisibilityOf(member).On)))
            return finding with { Message = $"{what}: {member} is hidden whenever its condition holds", Scope = blame.Of(member) };
        var earlier = line.Node.Symbol!.Defaults.TakeWhile(other => other != line)
            .Where(other => prover.CanHold(formula.Circuit.And(formula.Of(other.Condition).On, formula.Of(line.Condition).On))).ToList();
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
        var causes = Conflicts.Describe(rules);
        return finding with
        {
            Message = causes.Count == 0 ? $"{what}: its conditions contradict each other" : $"{what}: {causes[0]}{(causes.Count > 1 ? ", but:" : "")}",
            Notes = [.. causes.Skip(1).Take(6).Select(cause => cause.ToString()), .. causes.Count > 7 ? [$"and {causes.Count - 7} more rules"] : (string[])[]],
            Scope = Blame.Best(rules.Select(rule =>
                rule.Symbol.Name != finding.Symbol && blame.IsFixed(rule.Symbol) ? blame.Of(rule.Symbol) : blame.Of(rule.Part)).Append(scope)),
        };
    }

    private static string Never(Expr part, Property line) => $"{Conflicts.Print(part)} ({line.Location}), which never holds";
}
