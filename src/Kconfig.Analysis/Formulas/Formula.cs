using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Analysis.Formulas;

/// <summary>
/// The evaluator as a circuit: its inputs are the user's values, and every symbol's value is a function of them. So
/// each assignment of the inputs is one valid configuration, and each valid configuration has one. Symbols are encoded
/// when first asked for, with all that they need and nothing more. Each rule here mirrors one in
/// Configuration.Evaluator.cs, and the property tests hold the two together.
/// </summary>
internal sealed partial class Formula(KconfigTree tree, FormulaOptions options)
{
    private readonly Dialect dialect = tree.Dialect;
    private readonly Level?[] values = new Level?[tree.AllSymbols.Count];
    private readonly Level?[] expressions = new Level?[tree.ExpressionCount];
    private readonly bool[] started = new bool[tree.AllSymbols.Count];
    private readonly Dictionary<Symbol, Level> userLevels = [];
    private readonly Dictionary<Symbol, Level> guesses = [];

    public Circuit Circuit { get; } = new();

    public KconfigTree Tree => tree;

    /// <summary>
    /// With a baseline: for each encoded symbol that the user can set, the input that says that they do.
    /// </summary>
    public OrderedDictionary<Symbol, Literal> Changes { get; } = [];

    /// <summary>The symbols encoded so far, each after those that it needs.</summary>
    public List<Symbol> Encoded { get; } = [];

    private Literal ModulesOn => tree.Modules is { } modules ? ValueOf(modules).On : Literal.False;

    public Level ValueOf(Symbol symbol)
    {
        if (values[symbol.Id] is { } known)
            return known;
        if (IsLeftOpen(symbol) && (symbol.IsLogical || !symbol.IsDefined))
        {
            var free = FreeLevel(symbol);
            values[symbol.Id] = free;
            return free;
        }
        if (symbol.IsConstant)
            return Level.Of(TristateLogic.Parse(symbol.Name) ?? Tristate.N);
        if (!symbol.IsLogical)
            return Level.N;
        if (started[symbol.Id])
            return Guess(symbol);
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue(symbol, ValueOf);
        started[symbol.Id] = true;
        var value = symbol switch
        {
            Choice choice => Decide(choice).Mode,
            { Choice: null } => EncodeLogical(symbol),
            _ => EncodeMember(symbol),
        };
        values[symbol.Id] = value;
        Encoded.Add(symbol);
        return value;
    }

    public Level Of(Expr? expr)
    {
        if (expr is null)
            return Level.Y;
        if (expr is Symbol symbol)
            return ValueOf(symbol);
        if (expressions[expr.Id] is { } known)
            return known;
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue(expr, Of);
        var level = Combine(expr, Of);
        expressions[expr.Id] = level;
        return level;
    }

    /// <summary>How far one <c>select</c> or <c>imply</c> line raises its target.</summary>
    public Level StrengthOf(Property line)
    {
        var raiser = ValueOf(line.Node.Symbol!);
        return raiser == Level.N ? Level.N : Circuit.Min(raiser, Of(line.Condition));
    }

    /// <summary>A bool or tristate is above n; a string or number has a value.</summary>
    public Literal IsOn(Symbol symbol) => symbol.IsLogical ? ValueOf(symbol).On : HasText(symbol);

    public Level VisibilityOf(Symbol symbol)
    {
        if (symbol.Choice is { } choice)
            return Decide(choice).Visibility[symbol];
        return Rounded(symbol, PromptLevel(symbol, Of));
    }

    /// <summary>This line forces its target past the target's dependencies.</summary>
    public Literal IsUnmet(Property select)
    {
        if (select.Value is not Symbol { IsLogical: true, IsConstant: false, Choice: null } target)
            return Literal.False;
        if (target.Dependencies is not { } dependencies)
            return Literal.False;
        var forced = Rounded(target, StrengthOf(select));
        var allowed = Rounded(target, Of(dependencies));
        var isAbove = !Circuit.AtMost(forced, allowed);
        return dialect.SelectNeedsDependencies ? Circuit.And(isAbove, allowed.On) : isAbove;
    }

    /// <summary>The symbol has this value, and a string or number has a line in <c>.config</c> too.</summary>
    public Literal Has(Symbol symbol, string value)
    {
        if (symbol.IsLogical)
            return Circuit.Is(ValueOf(symbol), TristateLogic.Parse(value)!.Value);
        var isWritten = HasText(symbol);
        var matching = CasesOf(symbol).Where(c => DroppedValues.AreSame(symbol, c.Text, value));
        return Circuit.And(isWritten, Circuit.Any(matching));
    }

    /// <summary>The line's condition is above n.</summary>
    public Literal Applies(Property line) => Of(line.Condition).On;

    /// <summary>Which default applies; the last literal says that none does.</summary>
    public Literal[] ActiveDefaults(Symbol symbol) => FirstThatApplies(symbol.Defaults);

    public string TextIn(Symbol symbol, Func<Literal, bool> model)
    {
        if (symbol.IsLogical)
            return ValueOf(symbol).In(model).Spelling();
        return CasesOf(symbol).First(c => model(c.Holds)).Text;
    }

    /// <summary>
    /// The configuration in which each encoded symbol asks for its value in the model. The evaluator has the last word
    /// on what it gets. Other symbols keep the baseline's values, or else their defaults.
    /// </summary>
    public Configuration Witness(Func<Literal, bool> model)
    {
        var empty = new Configuration(tree);
        var kept = options.Baseline?.Lines().Where(line => !started[line.Symbol.Id]) ?? [];
        var chosen = Encoded.Where(symbol => symbol is not Choice && IsSettable(symbol))
            .Select(symbol => (Symbol: symbol, Value: TextIn(symbol, model)))
            .Where(line => empty.TypeFault(line.Symbol, line.Value) is null);
        // A y comes last, so that it wins its choice in every dialect.
        return Configuration.From(tree, kept.Concat(chosen).OrderBy(line => line.Value == "y"));
    }

    private bool IsLeftOpen(Symbol symbol)
    {
        if (options.Architectures is not { } names || symbol.IsConstant)
            return false;
        return names.Defined.Contains(symbol.Name) || symbol.Name == "BROKEN";
    }

    private bool IsSettable(Symbol symbol) => symbol.HasPrompt || (symbol.IsProbe && options.FreeProbes);

    // Only a tree with a loop comes round again. Any value will do there, which can only allow more.
    private Level Guess(Symbol symbol)
    {
        if (!guesses.TryGetValue(symbol, out var guess))
        {
            guess = FreeLevel(symbol);
            guesses[symbol] = guess;
        }
        return guess;
    }

    private Literal[] FirstThatApplies(IEnumerable<Property> lines) => Circuit.FirstOf(lines.Select(Applies));

    // The value of an expression that is no lone symbol, where `of` gives those of its operands.
    private Level Combine(Expr expr, Func<Expr, Level> of) => expr switch
    {
        BinaryExpr binary => CombineBinary(binary, of),
        NotExpr not => !of(not.Operand),
        _ => Level.Of(Compare((Comparison)expr, of)),
    };

    private Level CombineBinary(BinaryExpr binary, Func<Expr, Level> of)
    {
        bool isAnd = binary.Kind == ExprKind.And;
        var decisive = isAnd ? Level.N : Level.Y;
        var left = of(binary.Left);
        // What cannot matter is not encoded: most of a kernel is for other architectures.
        if (left == decisive && !options.NamesRules)
            return left;
        var right = of(binary.Right);
        return isAnd ? Circuit.Min(left, right) : Circuit.Max(left, right);
    }

    // A transitional symbol is never written, so in a valid configuration it has no user value and counts as hidden.
    private Level PromptLevel(Symbol symbol, Func<Expr?, Level> of)
    {
        if (symbol.IsProbe)
            return options.FreeProbes ? Level.Y : Level.N;
        return Circuit.Max([.. symbol.Prompts.Select(prompt => of(prompt.Condition))]);
    }

    // An m becomes y for a bool, and for a tristate while modules are off.
    private Level Rounded(Symbol symbol, Level level)
    {
        if (level.On == level.Yes || symbol.Type != SymbolType.Tristate)
            return Level.Of(level.On);
        return YesInsteadOfM(level, when: !ModulesOn);
    }

    private Level YesInsteadOfM(Level level, Literal when)
    {
        var isRaised = Circuit.And(level.On, when);
        return level with { Yes = Circuit.Or(level.Yes, isRaised) };
    }

    private Level EncodeLogical(Symbol symbol)
    {
        var visibility = PromptLevel(symbol, Of);
        var (implied, rulesOutM) = Implication(symbol);
        var unselected = Chosen(symbol, visibility, ImpliedDefault(symbol, implied));
        var selection = Selection(symbol);
        if (dialect.VisibilityCapsDefault)
            unselected = Circuit.If(selection.On, Circuit.Min(unselected, visibility), unselected);
        if (dialect.SelectNeedsDependencies && selection != Level.N)
        {
            unselected = Circuit.If(selection.On, Unbarred(symbol, unselected), unselected);
            selection = Unbarred(symbol, selection);
        }
        Level Final(Level level) => Rounded(symbol, YesInsteadOfM(level, when: rulesOutM));
        var value = Final(Circuit.Max(unselected, selection));
        return options.NamesRules ? CutLogical(symbol, value, Final(unselected), selection) : value;
    }

    // In some dialects a select counts for nothing while the dependencies of its target are n.
    private Level Unbarred(Symbol target, Level level) =>
        dialect.SelectNeedsDependencies ? Circuit.Min(level, Level.Of(Of(target.Dependencies).On)) : level;

    // Where an imply is not capped by the dependencies, an implied y also rules out m.
    private (Level Implied, Literal RulesOutM) Implication(Symbol symbol)
    {
        var strongest = symbol.IsTransitional ? Level.N : Strongest(symbol.ImpliedBy);
        if (dialect.ImplyCappedByDependencies || strongest == Level.N)
            return (strongest, Literal.False);
        var dependenciesHold = Of(symbol.Dependencies).On;
        var implied = Circuit.Min(strongest, Level.Of(dependenciesHold));
        var rulesOutM = dialect.MembersIgnoreDefaults ? strongest.Yes : Circuit.And(strongest.Yes, implied.On);
        return (implied, rulesOutM);
    }

    private Level ImpliedDefault(Symbol symbol, Level implied)
    {
        var own = DefaultLevel(symbol);
        if (implied == Level.N)
            return own;
        var raised = Circuit.Max(own, implied);
        if (dialect.ImplyCappedByDependencies)
            raised = Circuit.Min(raised, Of(symbol.Dependencies));
        return Circuit.If(implied.On, raised, own);
    }

    private Level Selection(Symbol symbol)
    {
        var selection = symbol.IsTransitional ? Level.N : Strongest(symbol.SelectedBy);
        bool isSetElsewhere = options.Architectures?.Set.Contains(symbol.Name) == true;
        return isSetElsewhere ? Circuit.Max(selection, FreeLevel(symbol)) : selection;
    }

    // The user's value under a visible prompt, and otherwise the default.
    private Level Chosen(Symbol symbol, Level visibility, Level fallback)
    {
        if (visibility == Level.N)
            return fallback;
        var capped = Circuit.Min(UserLevel(symbol, fallback), visibility);
        return Circuit.If(visibility.On, capped, fallback);
    }

    private Level DefaultLevel(Symbol symbol)
    {
        if (symbol.Defaults.IsEmpty)
            return Level.N;
        var active = ActiveDefaults(symbol);
        Level Given(Property line, int i)
        {
            if (active[i] == Literal.False)
                return Level.N;
            var value = Of(line.Value);
            if (dialect.ConditionCapsDefault)
                value = Circuit.Min(value, Of(line.Condition));
            return Circuit.Min(Level.Of(active[i]), value);
        }
        return Circuit.Max([.. symbol.Defaults.Select(Given)]);
    }

    private Level Strongest(PropertyChain lines) =>
        lines.IsEmpty ? Level.N : Circuit.Max([.. lines.Select(StrengthOf)]);

    private Level UserLevel(Symbol symbol, Level unanswered)
    {
        if (userLevels.TryGetValue(symbol, out var known))
            return known;
        var level = options.Baseline is { } baseline ? KeptOrChanged(symbol, baseline, unanswered) : FreeLevel(symbol);
        userLevels[symbol] = level;
        return level;
    }

    private Level KeptOrChanged(Symbol symbol, Configuration baseline, Level unanswered)
    {
        var kept = TristateLogic.Parse(baseline.UserTextOf(symbol)) is { } value ? Level.Of(value) : unanswered;
        var changes = Circuit.NewInput();
        Changes[symbol] = changes;
        // A bool has only one other value to change to.
        bool flips = symbol.Type == SymbolType.Bool && kept.On.IsConstant;
        var changed = flips ? Level.Of(!kept.On) : FreeLevel(symbol);
        return Circuit.If(changes, changed, kept);
    }

    private Level FreeLevel(Symbol symbol)
    {
        var on = Circuit.NewInput();
        if (symbol.Type != SymbolType.Tristate)
            return Level.Of(on);
        return new(on, Circuit.And(on, Circuit.NewInput()));
    }
}
