using System.Diagnostics.CodeAnalysis;
using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Evaluation;

/// <summary>
/// The user's values for a tree, and all that follows from them. Values are worked out when first asked for after a
/// change, so one configuration belongs to one thread; <see cref="Clone"/> is cheap.
/// </summary>
public sealed partial class Configuration
{
    private readonly Dialect dialect;
    private readonly ChoiceRule choiceRule;
    private readonly List<Symbol> symbols;
    private readonly State[] states;
    private readonly Extra[] extras;

    // Where the order of evaluation shows in the result it is the C tools': from the left, and with no short cuts.
    private readonly bool evaluatesInFull;
    private bool modulesOn;
    private bool modulesKnown;
    private int priorityClock;

    public Configuration(KconfigTree tree)
    {
        Tree = tree;
        dialect = tree.Dialect;
        symbols = tree.Table.All;
        choiceRule = dialect.Choices == ChoiceAlgorithm.Modes ? ModeChoices.Rule : PriorityChoices.Rule;
        evaluatesInFull = dialect.ChoiceIsNewInAnyMode || (tree.Loops.Count > 0 && !dialect.LoopsAreErrors);
        states = new State[tree.AllSymbols.Count];
        extras = new Extra[tree.SlotCount];
        foreach (var choice in tree.ChoiceList)
        {
            foreach (var member in choice.MemberList)
                MoveToBack(member);
        }
    }

    private Configuration(Configuration other)
    {
        Tree = other.Tree;
        dialect = other.dialect;
        choiceRule = other.choiceRule;
        symbols = other.symbols;
        evaluatesInFull = other.evaluatesInFull;
        states = [.. other.states];
        extras = [.. other.extras];
        modulesOn = other.modulesOn;
        modulesKnown = other.modulesKnown;
        priorityClock = other.priorityClock;
    }

    public KconfigTree Tree { get; }

    /// <summary>Whether m is a value of its own, rather than another y.</summary>
    public bool ModulesOn
    {
        get
        {
            if (!modulesKnown)
                SettleModules();
            return modulesOn;
        }
    }

    /// <summary>
    /// Lets evaluation make an older kind of choice "new" again when a member that was never answered appears, as the
    /// C tools do.
    /// </summary>
    internal bool TracksNewChoices { get; set; }

    /// <summary>While this is on, a member that earns a line keeps it for good, as in the older C tools.</summary>
    internal bool KeepsMemberLines { get; set; }

    /// <summary>A symbol's value as text, by name. Setting it is the same as <see cref="Set"/>.</summary>
    public string this[string name]
    {
        get => TextOf(Tree[name]);
        set => Set(Tree[name], value);
    }

    public Configuration Clone() => new(this);

    /// <summary>The configuration that reading these lines, in this order, would give.</summary>
    /// <exception cref="KconfigException">A value is not of its symbol's type.</exception>
    internal static Configuration From(KconfigTree tree, IEnumerable<(Symbol Symbol, string Value)> lines)
    {
        var configuration = new Configuration(tree);
        foreach (var (symbol, value) in lines)
        {
            if (configuration.TypeFault(symbol, value) is { } fault)
                throw new KconfigException("invalid-value", fault);
            configuration.Assign(symbol, value);
        }
        return configuration;
    }

    /// <summary>
    /// The lines of its <c>.config</c>, but for any that a reader would ignore, such as an int with no value.
    /// </summary>
    internal IEnumerable<(Symbol Symbol, string Value)> Lines() =>
        Tree.SymbolList
            .Where(symbol => IsWritten(symbol) && TypeFault(symbol, TextOf(symbol)) is null)
            .Select(symbol => (symbol, TextOf(symbol)));

    /// <summary>
    /// What writing this configuration and reading it back gives: every written symbol has its present value as its
    /// user value.
    /// </summary>
    internal Configuration AsWritten() => From(Tree, Lines());

    /// <summary>
    /// The symbols whose values differ in another configuration of the same tree, in the order of their definitions.
    /// </summary>
    public IEnumerable<Symbol> DifferencesFrom(Configuration other) =>
        Tree.SymbolList.Where(symbol => DiffersIn(other, symbol));

    /// <summary>The value, or null for a string or number that a <c>.config</c> has no line for.</summary>
    public string? WrittenText(Symbol symbol) => symbol.IsLogical || IsWritten(symbol) ? TextOf(symbol) : null;

    /// <summary>The value in logic. Strings and numbers are n, whatever they hold.</summary>
    public Tristate ValueOf(Symbol symbol) => Settled(symbol).Value;

    /// <summary>
    /// The value as a configuration spells it, without quotes. A constant or an undefined symbol gives its name.
    /// </summary>
    public string TextOf(Symbol symbol)
    {
        var value = Settled(symbol).Value;
        if (symbol.IsLogical)
            return value.Spelling();
        if (symbol.Type == SymbolType.Unknown)
            return symbol.Name;
        return extras[symbol.Slot].Text ?? "";
    }

    /// <summary>The highest value that the user can give it; n where it is hidden.</summary>
    public Tristate VisibilityOf(Symbol symbol) => Settled(symbol).Visibility;

    /// <summary>The lowest value that its selectors allow.</summary>
    public Tristate SelectionOf(Symbol symbol) => Settled(symbol).IsBarred ? Tristate.N : SelectLevelOf(symbol);

    /// <summary>What its selectors ask for, even in a dialect where its dependencies bar them.</summary>
    internal Tristate SelectLevelOf(Symbol symbol) => Settled(symbol).Selection;

    /// <summary>
    /// Whether a <c>.config</c> has a line for it. A few dialects write the others too, as off or empty.
    /// </summary>
    public bool IsWritten(Symbol symbol) => Settled(symbol) is { IsWritten: true } or { KeepsLine: true };

    internal bool IsSettled(Symbol symbol) => states[symbol.Id].IsSettled;

    /// <summary>The member that is y.</summary>
    public Symbol? PickOf(Choice choice)
    {
        Settled(choice);
        return extras[choice.Slot].Pick;
    }

    /// <summary>What the user gave it, whether or not that took effect.</summary>
    public string? UserTextOf(Symbol symbol)
    {
        if (!HasUserValue(symbol))
            return null;
        return symbol.IsLogical ? states[symbol.Id].User.Spelling() : extras[symbol.Slot].UserText;
    }

    public bool HasUserValue(Symbol symbol) => StateOf(symbol).HasUser;

    /// <summary>Whether the user has more than one value to choose from.</summary>
    public bool IsChangeable(Symbol symbol) =>
        VisibilityOf(symbol) > SelectLevelOf(symbol)
        && (symbol is not Choice || dialect.Choices == ChoiceAlgorithm.Modes);

    /// <summary>Whether a front end may offer this value.</summary>
    public bool Allows(Symbol symbol, Tristate value)
    {
        if (!symbol.IsLogical || !IsChangeable(symbol))
            return false;
        if (symbol.Choice is not null && VisibilityOf(symbol) == Tristate.Y && dialect.Choices == ChoiceAlgorithm.Modes)
            return value == Tristate.Y;
        if (value == Tristate.M && (ActsAsBool(symbol) || ImplyRaisesM(symbol)))
            return false;
        return value >= SelectLevelOf(symbol) && value <= VisibilityOf(symbol);
    }

    /// <summary>Whether the menus show this entry.</summary>
    public bool IsVisible(MenuNode node)
    {
        if (node.PromptProperty is not { } prompt)
            return false;
        if (node.Symbol is not { } symbol)
            return Evaluate(prompt.Condition) != Tristate.N && !IsHiddenByVisibleIf(node);
        if (VisibilityOf(symbol) != Tristate.N && PromptLevel(prompt) != Tristate.N)
            return true;
        // A hidden symbol that is on still shows, to hold the visible entries nested under it.
        return ValueOf(symbol) != Tristate.N && node.Children.Any(IsVisible);
    }

    /// <summary>
    /// Gives a symbol a user value, as a line in a configuration does. It takes effect only while the symbol is
    /// visible.
    /// </summary>
    /// <exception cref="KconfigException">The text is not a value of the symbol's type.</exception>
    public void Set(Symbol symbol, string value)
    {
        if (ValueFault(symbol, value) is { } fault)
            throw new KconfigException("invalid-value", fault);
        Assign(symbol, value);
        Invalidate();
    }

    /// <summary>
    /// Picks a member of its choice as a menu does, which also answers for the other members that are visible. If
    /// the choice says <c>reset</c>, a new pick returns all other symbols to their defaults.
    /// </summary>
    public void Pick(Symbol member)
    {
        RequireOwn(member);
        if (member.Choice is null)
            throw new ArgumentException($"{member} is in no choice.", nameof(member));
        if (ValueOf(member) != Tristate.Y && member.Choice.Resets.Any(reset => Evaluate(reset) != Tristate.N))
            ForgetAll();
        Choose(member);
        Invalidate();
    }

    /// <summary>Returns a symbol to its default.</summary>
    public void Unset(Symbol symbol)
    {
        Forget(symbol);
        if (symbol.Choice is { } choice && extras[choice.Slot].UserPick == symbol)
            extras[choice.Slot].UserPick = null;
        Invalidate();
    }

    /// <summary>Why <paramref name="value"/> can never be given to this symbol; null where it can.</summary>
    public string? ValueFault(Symbol symbol, string value)
    {
        if (TypeFault(symbol, value) is { } fault)
            return fault;
        if (value.Contains('\r'))
            return $"the value of {symbol} cannot hold a carriage return, which a compiler takes for a line break";
        return null;
    }

    /// <summary>
    /// Like <see cref="ValueFault"/>, but allows all that the project's own tool would read from a file.
    /// </summary>
    internal string? TypeFault(Symbol symbol, string value) => symbol.Type switch
    {
        SymbolType.Unknown =>
            $"{symbol} has no type, so it takes no value",
        SymbolType.Bool when value is not ("y" or "n") =>
            $"{symbol} is a bool, so its value is y or n, not '{value}'",
        SymbolType.Tristate when value is not ("y" or "m" or "n") =>
            $"{symbol} is a tristate, so its value is y, m or n, not '{value}'",
        SymbolType.Int when !Numbers.IsValid(value, symbol.Type, dialect) =>
            $"{symbol} is an int, and '{value}' is not a decimal number",
        SymbolType.Hex when !Numbers.IsValid(value, symbol.Type, dialect) =>
            $"{symbol} is a hex, and '{value}' is not a hexadecimal number",
        SymbolType.String when value.AsSpan().ContainsAny('\n', '\0') =>
            $"the value of {symbol} cannot hold a line break or a NUL",
        _ => null,
    };

    /// <summary>
    /// Like <see cref="Set"/> for a value known to be valid, but leaves <see cref="Invalidate"/> to the caller.
    /// </summary>
    internal void Assign(Symbol symbol, string value)
    {
        if (!symbol.IsLogical)
        {
            StateOf(symbol).HasUser = true;
            extras[symbol.Slot].UserText = value;
            return;
        }
        var level = TristateLogic.Parse(value)!.Value;
        Store(symbol, level);
        if (symbol.Choice is not null)
            choiceRule.MemberAssigned(this, symbol, level);
    }

    /// <summary>Answers for a string or number. As in the C tools, the same answer again changes nothing.</summary>
    internal void AnswerText(Symbol symbol, string value)
    {
        bool differs = extras[symbol.Slot].UserText != value;
        Assign(symbol, value);
        if (differs)
            Invalidate();
    }

    internal void Store(Symbol symbol, Tristate value)
    {
        ref var state = ref StateOf(symbol);
        state.User = value;
        state.HasUser = true;
    }

    internal Tristate UserValueOf(Symbol symbol) => states[symbol.Id].User;

    /// <summary>Drops the user value, and leaves what was worked out from it.</summary>
    internal void Forget(Symbol symbol) => StateOf(symbol).HasUser = false;

    internal void Invalidate()
    {
        foreach (ref var state in states.AsSpan())
            state.IsSettled = false;
        modulesKnown = false;
    }

    /// <summary>Takes modules to be off until the next <see cref="Invalidate"/>, whatever the switch says.</summary>
    internal void PresumeModulesOff()
    {
        modulesKnown = true;
        modulesOn = false;
    }

    /// <summary>Has this one symbol worked out again, and leaves its dependents as they are.</summary>
    internal void InvalidateOnly(Symbol symbol) => states[symbol.Id].IsSettled = false;

    /// <summary>Answers a choice's question.</summary>
    internal void Choose(Symbol member) => choiceRule.Choose(this, member);

    internal ref Symbol? UserPickOf(Choice choice) => ref extras[choice.Slot].UserPick;

    internal int PriorityOf(Symbol member) => extras[member.Slot].Priority;

    internal void MoveToFront(Symbol member)
    {
        priorityClock++;
        extras[member.Slot].Priority = priorityClock;
    }

    internal void MoveToBack(Symbol member)
    {
        priorityClock++;
        extras[member.Slot].Priority = -priorityClock;
    }

    /// <summary>
    /// A symbol of another tree has an id too, and would stand for whichever symbol has that id here.
    /// </summary>
    internal void RequireOwn(Symbol symbol)
    {
        if (symbol.Id >= states.Length || symbols[symbol.Id] != symbol)
            RefuseForeign(symbol);
    }

    [DoesNotReturn]
    private static void RefuseForeign(Symbol symbol) =>
        throw new ArgumentException($"{symbol} belongs to another tree.", nameof(symbol));

    private void ForgetAll()
    {
        foreach (ref var state in states.AsSpan())
        {
            state.HasUser = false;
            state.User = Tristate.N;
        }
        foreach (ref var extra in extras.AsSpan())
            extra.UserPick = null;
    }

    private bool DiffersIn(Configuration other, Symbol symbol) =>
        symbol.IsLogical ? ValueOf(symbol) != other.ValueOf(symbol) : WrittenText(symbol) != other.WrittenText(symbol);

    private bool IsHiddenByVisibleIf(MenuNode menu) =>
        menu.Properties.Any(line => line.Kind == PropertyKind.VisibleIf && Evaluate(line.OwnCondition) == Tristate.N);

    private ref State StateOf(Symbol symbol)
    {
        RequireOwn(symbol);
        return ref states[symbol.Id];
    }

    /// <summary>What every symbol has, by <see cref="Expr.Id"/>.</summary>
    private struct State
    {
        public Tristate Value;
        public Tristate Visibility;
        public Tristate Selection;
        public Tristate User;
        public bool HasUser;
        public bool IsWritten;
        public bool IsSettled;
        public bool KeepsLine;

        /// <summary>It is selected, and its dependencies keep it at n all the same.</summary>
        public bool IsBarred;
    }

    /// <summary>What only strings, numbers, choices and members have, by <see cref="Symbol.Slot"/>.</summary>
    private struct Extra
    {
        public string? Text;
        public string? UserText;
        public Symbol? Pick;
        public Symbol? UserPick;
        public int Priority;
    }
}
