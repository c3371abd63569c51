using System.Runtime.CompilerServices;
using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Evaluation;

// The meaning of a tree. docs/semantics.md states the same in words.
public sealed partial class Configuration
{
    /// <summary>The value of a condition or default. Null is y.</summary>
    public Tristate Evaluate(Expr? expr)
    {
        if (expr is null)
            return Tristate.Y;
        if (expr.Kind == ExprKind.Symbol)
            return Settled(Unsafe.As<Symbol>(expr)).Value;
        if (expr.Depth % 64 == 0 && DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((this, expr), static s => s.Item1.Evaluate(s.expr));
        switch (expr)
        {
            // Inherited conditions pile up on the left, so the right side is the cheaper one to try first.
            case BinaryExpr binary:
                var right = Evaluate(binary.Right);
                return expr.Kind == ExprKind.And
                    ? right == Tristate.N ? right : right.And(Evaluate(binary.Left))
                    : right == Tristate.Y ? right : right.Or(Evaluate(binary.Left));
            case NotExpr not:
                return Evaluate(not.Operand).Not();
            default:
                var test = (Comparison)expr;
                return TristateLogic.From(test.HoldsFor(Numbers.Compare(test.Left.Type, TextOf(test.Left), test.Right.Type, TextOf(test.Right), dialect)));
        }
    }

    /// <summary>The first default whose condition holds.</summary>
    public Property? ActiveDefault(Symbol symbol) => FirstActive(symbol.Defaults);

    /// <summary>The first range whose condition holds.</summary>
    public RangeProperty? ActiveRange(Symbol symbol) => (RangeProperty?)FirstActive(symbol.Ranges);

    /// <summary>How far one <c>select</c> or <c>imply</c> line raises its target.</summary>
    internal Tristate StrengthOf(Property line) => ValueOf(line.Node.Symbol!) is var value && value == Tristate.N ? value : value.And(Evaluate(line.Condition));

    /// <summary>The highest value that its dependencies allow.</summary>
    public Tristate DependenciesOf(Symbol symbol) => Rounded(symbol, Evaluate(symbol.Dependencies));

    /// <summary>Whether a <c>select</c> forces it past its dependencies.</summary>
    public bool HasUnmetDependencies(Symbol symbol) =>
        symbol.IsLogical && symbol is not Choice && SelectionOf(symbol) != Tristate.N && DependenciesOf(symbol) < SelectionOf(symbol);

    /// <summary>The member that a choice takes when the user has picked none.</summary>
    internal Symbol? DefaultPickOf(Choice choice)
    {
        foreach (var line in choice.Defaults)
        {
            if (Evaluate(line.Condition) != Tristate.N && PromptLevel((Symbol)line.Value!) != Tristate.N)
                return (Symbol)line.Value!;
        }
        foreach (var member in choice.MemberList)
        {
            if (PromptLevel(member) != Tristate.N)
                return member;
        }
        return null;
    }

    internal bool ActsAsBool(Symbol symbol) => symbol.Type != SymbolType.Tristate || !ModulesOn;

    /// <summary>Visibility, worked out without the symbol's value: a choice needs it of its members before they have one.</summary>
    internal Tristate PromptLevel(Symbol symbol)
    {
        var level = symbol.IsTransitional || symbol.IsProbe ? Tristate.Y : Tristate.N;
        for (var prompt = symbol.FirstPrompt; prompt is not null; prompt = prompt.NextInChain)
            level = level.Or(PromptLevel(prompt));
        return Rounded(symbol, level);
    }

    internal Tristate ImpliedLevel(Symbol symbol) =>
        symbol.FirstImply is null || symbol.Choice is not null || (!dialect.ImplyCappedByDependencies && Evaluate(symbol.Dependencies) == Tristate.N)
            ? Tristate.N
            : Rounded(symbol, Strongest(symbol.FirstImply));

    /// <summary>Under the first meaning of <c>imply</c>, a target implied at y cannot be m.</summary>
    internal bool ImplyRaisesM(Symbol symbol) =>
        !dialect.ImplyCappedByDependencies && symbol.Choice is null && symbol.FirstImply is not null
        && (dialect.MembersIgnoreDefaults ? Strongest(symbol.FirstImply) : ImpliedLevel(symbol)) == Tristate.Y;

    /// <summary>What a string or number sees when it names this symbol as its default or bound.</summary>
    internal string SourceText(Symbol source) => source.IsLogical && !source.IsConstant && !dialect.StringsSeeTristates ? "n" : TextOf(source);

    /// <summary>The text itself, or what takes its place when it lies outside the active range.</summary>
    internal string Clamped(Symbol symbol, string text) =>
        symbol.IsNumeric && ActiveRange(symbol) is { } range
            ? Numbers.Clamp(symbol.Type, text, (range.Low.Type, SourceText(range.Low)), (range.High.Type, SourceText(range.High)), dialect) ?? text
            : text;

    internal Tristate Rounded(Symbol symbol, Tristate value) => value == Tristate.M && ActsAsBool(symbol) ? Tristate.Y : value;

    /// <summary>A choice's mode must be in place while its members' prompts, which read it, are evaluated.</summary>
    internal void PublishMode(Choice choice, Tristate mode, Tristate floor) => (states[choice.Id].Value, states[choice.Id].Selection) = (mode, floor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref State Settled(Symbol symbol)
    {
        ref var state = ref StateOf(symbol);
        if (!state.IsSettled)
            Settle(symbol);
        return ref state;
    }

    private bool Settle(Symbol symbol)
    {
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((this, symbol), static s => s.Item1.Settle(s.symbol));
        ref var state = ref states[symbol.Id];
        // The modules switch comes first, as it changes what every tristate can be; it may settle this very symbol.
        if (!modulesKnown && (ModulesOn, state.IsSettled).IsSettled)
            return true;
        // Marked at once, so that in a dialect that allows loops a symbol reads itself as n.
        (state.IsSettled, state.IsWritten, state.Visibility, state.Selection) = (true, false, Tristate.N, Tristate.N);
        state.Value = symbol.Id <= (int)Tristate.Y ? (Tristate)symbol.Id : Tristate.N;
        if (symbol.Type == SymbolType.Unknown || symbol.IsConstant)
            return true;

        state.Visibility = PromptLevel(symbol);
        state.IsWritten = state.Visibility != Tristate.N && symbol is not Choice;
        if (symbol is Choice choice)
            extras[symbol.Slot].Pick = choiceRule.Decide(this, choice, state.Visibility);
        else if (!symbol.IsLogical)
            SettleText(symbol, ref state);
        else if (symbol.Choice is { } owner && (state.Visibility == Tristate.Y || dialect.Choices == ChoiceAlgorithm.Priorities))
            state.Value = TristateLogic.From(state.Visibility != Tristate.N && PickOf(owner) == symbol);
        else
            SettleLogical(symbol, ref state);
        state.IsWritten &= !symbol.IsNeverWritten;
        return true;
    }

    private void SettleLogical(Symbol symbol, ref State state)
    {
        bool isMember = symbol.Choice is not null;
        var selection = state.Selection = isMember || symbol.IsTransitional ? Tristate.N : Rounded(symbol, Strongest(symbol.FirstSelect));
        var value = Tristate.N;
        if (state.Visibility != Tristate.N && state.HasUser)
        {
            value = state.User.And(state.Visibility);
        }
        else if (!isMember || !dialect.MembersIgnoreDefaults)
        {
            if (ActiveDefault(symbol) is { } fallback)
            {
                value = Evaluate(fallback.Value).And(Evaluate(fallback.Condition));
                state.IsWritten |= value != Tristate.N || dialect.WritesHiddenDefaults;
            }
            if (ImpliedLevel(symbol) is not Tristate.N and var implied)
            {
                value = dialect.ImplyCappedByDependencies ? value.Or(implied).And(DependenciesOf(symbol)) : value.Or(implied);
                state.IsWritten = true;
            }
        }
        state.IsWritten |= selection != Tristate.N;
        value = value.Or(selection);
        state.Value = value == Tristate.M && (ActsAsBool(symbol) || ImplyRaisesM(symbol)) ? Tristate.Y : value;
    }

    private void SettleText(Symbol symbol, ref State state)
    {
        ref var extra = ref extras[symbol.Slot];
        string text = extra.Text = Numbers.Unset(symbol.Type, dialect);
        if (state.Visibility != Tristate.N && state.HasUser && (dialect.OutOfRange != OutOfRangeInput.Ignored || IsInRange(symbol, extra.UserText!)))
        {
            text = extra.UserText!;
        }
        else if (ActiveDefault(symbol)?.Value is Symbol source)
        {
            text = SourceText(source);
            state.IsWritten = true;
        }
        // A bound may name the symbol itself, and then sees the value before clamping.
        extra.Text = text;
        extra.Text = Clamped(symbol, text);
    }

    /// <summary>Whether a number lies within the symbol's active range, if it has one.</summary>
    internal bool IsInRange(Symbol symbol, string text) => ReferenceEquals(Clamped(symbol, text), text);

    private Tristate PromptLevel(Property prompt)
    {
        var level = Evaluate(prompt.Condition);
        return level == Tristate.M && dialect.HidesModuleMembers && prompt.Node.Symbol is { Type: SymbolType.Tristate, Choice: { } choice }
            && ValueOf(choice) == Tristate.Y ? Tristate.N : level;
    }

    private Tristate Strongest(Property? line)
    {
        var level = Tristate.N;
        for (; line is not null && level != Tristate.Y; line = line.NextInChain)
            level = level.Or(StrengthOf(line));
        return level;
    }

    private Property? FirstActive(PropertyChain lines)
    {
        foreach (var line in lines)
        {
            if (Evaluate(line.Condition) != Tristate.N)
                return line;
        }
        return null;
    }
}
