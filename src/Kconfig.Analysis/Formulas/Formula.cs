using Kconfig.Analysis.Logic;
using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Analysis.Formulas;

/// <summary>
/// The evaluator as a circuit: its inputs are the user's values, and every symbol's value is a function of them. So each assignment of the
/// inputs is one valid configuration, and each valid configuration has one. Symbols are encoded when first asked for, with all that they
/// need and nothing more. Each rule here mirrors one in Configuration.Evaluator.cs, and the property tests hold the two together.
/// </summary>
internal sealed partial class Formula(KconfigTree tree, FormulaOptions options)
{
    private readonly Dialect dialect = tree.Dialect;
    private readonly Level?[] values = new Level?[tree.AllSymbols.Count], expressions = new Level?[tree.ExpressionCount];
    private readonly bool[] started = new bool[tree.AllSymbols.Count];
    private readonly Dictionary<Symbol, Level> userLevels = [], guesses = [];

    public Circuit Circuit { get; } = new();

    public KconfigTree Tree => tree;

    /// <summary>With a baseline: for each encoded symbol that the user can set, the input that says that they do.</summary>
    public OrderedDictionary<Symbol, Literal> Changes { get; } = [];

    /// <summary>The symbols encoded so far, each after those that it needs.</summary>
    public List<Symbol> Encoded { get; } = [];

    private Literal ModulesOn => tree.Modules is { } modules ? ValueOf(modules).On : Literal.False;

    public Level ValueOf(Symbol symbol)
    {
        if (values[symbol.Id] is { } known)
            return known;
        if (IsLeftOpen(symbol) && (symbol.IsLogical || !symbol.IsDefined))
            return (values[symbol.Id] = FreeLevel(symbol)).Value;
        if (symbol.IsConstant)
            return Level.Of(TristateLogic.Parse(symbol.Name) ?? Tristate.N);
        if (!symbol.IsLogical)
            return Level.N;
        // Only a tree with a loop comes round again. Any value will do there, which can only allow more.
        if (started[symbol.Id])
            return guesses.TryGetValue(symbol, out var guess) ? guess : guesses[symbol] = FreeLevel(symbol);
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((this, symbol), static s => s.Item1.ValueOf(s.symbol));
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

    public Level Of(Expr? expr) => expr switch
    {
        null => Level.Y,
        Symbol symbol => ValueOf(symbol),
        _ => expressions[expr.Id] ??= DeepRecursion.StackIsLow
            ? DeepRecursion.Continue((this, expr), static s => s.Item1.Combine(s.expr, s.Item1.Of))
            : Combine(expr, Of),
    };

    /// <summary>How far one <c>select</c> or <c>imply</c> line raises its target.</summary>
    public Level StrengthOf(Property line)
    {
        var raiser = ValueOf(line.Node.Symbol!);
        return raiser == Level.N ? Level.N : Circuit.Min(raiser, Of(line.Condition));
    }

    /// <summary>A bool or tristate is above n; a string or number has a value.</summary>
    public Literal IsOn(Symbol symbol) => symbol.IsLogical ? ValueOf(symbol).On : HasText(symbol);

    public Level VisibilityOf(Symbol symbol) => symbol.Choice is { } choice ? Decide(choice).Visibility[symbol] : Rounded(symbol, PromptLevel(symbol, Of));

    /// <summary>This line forces its target past the target's dependencies.</summary>
    public Literal IsUnmet(Property select) =>
        select.Value is Symbol { IsLogical: true, IsConstant: false, Choice: null, Dependencies: { } dependencies } target
            ? !Circuit.AtMost(Rounded(target, StrengthOf(select)), Rounded(target, Of(dependencies)))
            : Literal.False;

    /// <summary>The symbol has this value, and a string or number has a line in <c>.config</c> too.</summary>
    public Literal Has(Symbol symbol, string value) => symbol.IsLogical
        ? Circuit.Is(ValueOf(symbol), TristateLogic.Parse(value)!.Value)
        : Circuit.And(HasText(symbol), Circuit.Any(CasesOf(symbol).Where(c => DroppedValues.AreSame(symbol, c.Text, value))));

    /// <summary>Which default applies; the last literal says that none does.</summary>
    public Literal[] ActiveDefaults(Symbol symbol) => Circuit.FirstOf(symbol.Defaults.Select(line => Of(line.Condition).On));

    public string TextIn(Symbol symbol, Func<Literal, bool> model) =>
        symbol.IsLogical ? ValueOf(symbol).In(model).Spelling() : CasesOf(symbol).First(c => model(c.Holds)).Text;

    /// <summary>
    /// The configuration in which each encoded symbol asks for its value in the model. The evaluator has the last word on what it gets.
    /// Other symbols keep the baseline's values, or else their defaults.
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

    private bool IsLeftOpen(Symbol symbol) =>
        options.Architectures is { } names && !symbol.IsConstant && (names.Defined.Contains(symbol.Name) || symbol.Name == "BROKEN");

    private bool IsSettable(Symbol symbol) => symbol.HasPrompt || (symbol.IsProbe && options.FreeProbes);

    private Level Combine(Expr expr, Func<Expr, Level> of)
    {
        switch (expr)
        {
            case BinaryExpr binary:
                var left = of(binary.Left);
                // What cannot matter is not encoded: most of a kernel is for other architectures.
                if (left == (expr.Kind == ExprKind.And ? Level.N : Level.Y) && !options.NamesRules)
                    return left;
                return expr.Kind == ExprKind.And ? Circuit.Min(left, of(binary.Right)) : Circuit.Max(left, of(binary.Right));
            case NotExpr not:
                return !of(not.Operand);
            default:
                if (expr.Symbols().Any(symbol => !symbol.IsLogical && IsLeftOpen(symbol)))
                    return Level.Of(Circuit.NewInput());
                return Level.Of(Compare((Comparison)expr, symbol => symbol.IsLogical && !symbol.IsConstant ? Cases(of(symbol)) : CasesOf(symbol)));
        }
    }

    // A transitional symbol is never written, so in a valid configuration it has no user value and counts as hidden.
    private Level PromptLevel(Symbol symbol, Func<Expr?, Level> of) =>
        symbol.IsProbe ? Level.Of(Literal.Of(options.FreeProbes)) : Circuit.Max([.. symbol.Prompts.Select(prompt => of(prompt.Condition))]);

    // An m becomes y for a bool, and for a tristate while modules are off.
    private Level Rounded(Symbol symbol, Level level)
    {
        if (level.On == level.Yes || symbol.Type != SymbolType.Tristate)
            return Level.Of(level.On);
        return level with { Yes = Circuit.Or(level.Yes, Circuit.And(level.On, !ModulesOn)) };
    }

    private Level EncodeLogical(Symbol symbol)
    {
        var visibility = PromptLevel(symbol, Of);
        var implied = Strongest(symbol.ImpliedBy);
        // Where an imply is not capped by the dependencies, an implied y also rules out m.
        var raisesM = dialect.ImplyCappedByDependencies ? Literal.False : implied.Yes;
        if (!dialect.ImplyCappedByDependencies && implied != Level.N)
            implied = Circuit.Min(implied, Level.Of(Of(symbol.Dependencies).On));
        raisesM = Circuit.And(raisesM, dialect.MembersIgnoreDefaults ? Literal.True : implied.On);

        var fallback = DefaultLevel(symbol);
        if (implied != Level.N)
        {
            var raised = Circuit.Max(fallback, implied);
            fallback = Circuit.If(implied.On, dialect.ImplyCappedByDependencies ? Circuit.Min(raised, Of(symbol.Dependencies)) : raised, fallback);
        }
        var unselected = Chosen(symbol, visibility, fallback);
        Level Final(Level level) => Rounded(symbol, level with { Yes = Circuit.Or(level.Yes, Circuit.And(level.On, raisesM)) });
        var selection = symbol.IsTransitional ? Level.N : Strongest(symbol.SelectedBy);
        if (options.Architectures?.Set.Contains(symbol.Name) == true)
            selection = Circuit.Max(selection, FreeLevel(symbol));
        var value = Final(Circuit.Max(unselected, selection));
        return options.NamesRules ? CutLogical(symbol, value, Final(unselected), selection) : value;
    }

    // The user's value under a visible prompt, and otherwise the default.
    private Level Chosen(Symbol symbol, Level visibility, Level fallback) =>
        visibility == Level.N ? fallback : Circuit.If(visibility.On, Circuit.Min(UserLevel(symbol, fallback), visibility), fallback);

    private Level DefaultLevel(Symbol symbol)
    {
        if (symbol.Defaults.IsEmpty)
            return Level.N;
        var active = ActiveDefaults(symbol);
        Level Given(Property line, int i) =>
            active[i] == Literal.False ? Level.N : Circuit.Min(Level.Of(active[i]), Circuit.Min(Of(line.Value), Of(line.Condition)));
        return Circuit.Max([.. symbol.Defaults.Select(Given)]);
    }

    private Level Strongest(PropertyChain lines) => lines.IsEmpty ? Level.N : Circuit.Max([.. lines.Select(StrengthOf)]);

    private Level UserLevel(Symbol symbol, Level unanswered)
    {
        if (userLevels.TryGetValue(symbol, out var known))
            return known;
        if (options.Baseline is not { } baseline)
            return userLevels[symbol] = FreeLevel(symbol);
        var kept = TristateLogic.Parse(baseline.UserTextOf(symbol)) is { } value ? Level.Of(value) : unanswered;
        var changes = Changes[symbol] = Circuit.NewInput();
        // A bool has only one other value to change to.
        bool flips = symbol.Type == SymbolType.Bool && kept.On.IsConstant;
        return userLevels[symbol] = Circuit.If(changes, flips ? Level.Of(!kept.On) : FreeLevel(symbol), kept);
    }

    private Level FreeLevel(Symbol symbol)
    {
        var on = Circuit.NewInput();
        return new(on, symbol.Type == SymbolType.Tristate ? Circuit.And(on, Circuit.NewInput()) : on);
    }
}
