using System.Runtime.CompilerServices;
using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Evaluation;

// The meaning of a tree. docs/semantics.md states the same in words.
public sealed partial class Configuration
{
    // Asking how much stack is left takes time, so an expression asks only once in this many levels.
    private const int LevelsPerStackCheck = 64;

    /// <summary>The value of a condition or default. Null is y.</summary>
    public Tristate Evaluate(Expr? expr)
    {
        if (expr is null)
            return Tristate.Y;
        if (expr.Kind == ExprKind.Symbol)
            return Settled(Unsafe.As<Symbol>(expr)).Value;
        if (expr.Depth % LevelsPerStackCheck == 0 && DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((self: this, expr), static call => call.self.Evaluate(call.expr));
        switch (expr)
        {
            case BinaryExpr binary when evaluatesInFull:
                var left = Evaluate(binary.Left);
                return expr.Kind == ExprKind.And ? left.And(Evaluate(binary.Right)) : left.Or(Evaluate(binary.Right));
            // Inherited conditions pile up on the left, so the right side is the cheaper one to try first.
            case BinaryExpr binary:
                var right = Evaluate(binary.Right);
                if (expr.Kind == ExprKind.And)
                    return right == Tristate.N ? right : right.And(Evaluate(binary.Left));
                return right == Tristate.Y ? right : right.Or(Evaluate(binary.Left));
            case NotExpr not:
                return Evaluate(not.Operand).Not();
            default:
                return TristateLogic.From(Holds((Comparison)expr));
        }
    }

    /// <summary>The first default whose condition holds.</summary>
    public Property? ActiveDefault(Symbol symbol) => FirstActive(symbol.Defaults);

    /// <summary>The first range whose condition holds.</summary>
    public RangeProperty? ActiveRange(Symbol symbol) => (RangeProperty?)FirstActive(symbol.Ranges);

    /// <summary>How far one <c>select</c> or <c>imply</c> line raises its target.</summary>
    public Tristate StrengthOf(Property line) => StrengthOf(line.Node.Symbol!, line);

    /// <summary>The highest value that its dependencies allow.</summary>
    public Tristate DependenciesOf(Symbol symbol) => Rounded(symbol, Evaluate(symbol.Dependencies));

    /// <summary>Whether a <c>select</c> forces it past its dependencies.</summary>
    public bool HasUnmetDependencies(Symbol symbol)
    {
        if (!symbol.IsLogical || symbol is Choice)
            return false;
        return SelectionOf(symbol) != Tristate.N && DependenciesOf(symbol) < SelectionOf(symbol);
    }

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

    /// <summary>
    /// Visibility, worked out without the symbol's value: a choice needs it of its members before they have one.
    /// </summary>
    internal Tristate PromptLevel(Symbol symbol)
    {
        var level = symbol.IsTransitional || symbol.IsProbe ? Tristate.Y : Tristate.N;
        for (var prompt = symbol.FirstPrompt; prompt is not null; prompt = prompt.NextInChain)
            level = level.Or(PromptLevel(prompt));
        return Rounded(symbol, level);
    }

    internal Tristate ImpliedLevel(Symbol symbol)
    {
        if (symbol.FirstImply is null || symbol.Choice is not null || symbol.IsTransitional)
            return Tristate.N;
        if (!dialect.ImplyCappedByDependencies && Evaluate(symbol.Dependencies) == Tristate.N)
            return Tristate.N;
        return Rounded(symbol, Strongest(symbol.FirstImply));
    }

    /// <summary>Under the first meaning of <c>imply</c>, a target implied at y cannot be m.</summary>
    internal bool ImplyRaisesM(Symbol symbol)
    {
        if (dialect.ImplyCappedByDependencies || symbol.Choice is not null || symbol.FirstImply is null)
            return false;
        var implied = dialect.MembersIgnoreDefaults ? Strongest(symbol.FirstImply) : ImpliedLevel(symbol);
        return implied == Tristate.Y;
    }

    /// <summary>What a string or number sees when it names this symbol as its default or bound.</summary>
    internal string SourceText(Symbol source) =>
        source.IsLogical && !source.IsConstant && !dialect.StringsSeeTristates ? "n" : TextOf(source);

    /// <summary>The text itself, or what takes its place when it lies outside the active range.</summary>
    internal string Clamped(Symbol symbol, string text) =>
        dialect.ClampsToRange ? NearerBound(symbol, text) ?? text : text;

    /// <summary>What a default gives a bool or tristate while it is the active one.</summary>
    internal Tristate LevelOf(Property fallback)
    {
        var value = Evaluate(fallback.Value);
        return dialect.ConditionCapsDefault ? value.And(Evaluate(fallback.Condition)) : value;
    }

    internal Tristate Rounded(Symbol symbol, Tristate value) =>
        value == Tristate.M && ActsAsBool(symbol) ? Tristate.Y : value;

    /// <summary>A choice's mode must be in place while its members' prompts, which read it, are evaluated.</summary>
    internal void PublishMode(Choice choice, Tristate mode, Tristate floor)
    {
        ref var state = ref states[choice.Id];
        state.Value = mode;
        state.Selection = floor;
    }

    private bool Holds(Comparison test)
    {
        int order = Numbers.Compare(test.Left.Type, TextOf(test.Left), test.Right.Type, TextOf(test.Right), dialect);
        return test.HoldsFor(order);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref State Settled(Symbol symbol)
    {
        ref var state = ref StateOf(symbol);
        if (!state.IsSettled)
            Settle(symbol);
        return ref state;
    }

    // The result means nothing: DeepRecursion.Continue needs one.
    private bool Settle(Symbol symbol)
    {
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((self: this, symbol), static call => call.self.Settle(call.symbol));
        ref var state = ref states[symbol.Id];
        if (!modulesKnown)
        {
            // The modules switch comes first, as it changes what every tristate can be. It may settle this very symbol.
            SettleModules();
            if (state.IsSettled)
                return true;
        }
        // Marked at once, so that a loop ends here. Where loops are allowed, a symbol that decides its own visibility
        // or selection reads the value that it had before.
        state.IsSettled = true;
        state.IsWritten = false;
        state.IsBarred = false;
        state.Visibility = Tristate.N;
        state.Selection = Tristate.N;
        if (symbol.Type == SymbolType.Unknown || symbol.IsConstant)
        {
            // The ids of the constants n, m and y are their values.
            state.Value = symbol.Id <= (int)Tristate.Y ? (Tristate)symbol.Id : Tristate.N;
            return true;
        }
        if (dialect.LoopsAreErrors)
            state.Value = Tristate.N;
        state.Visibility = PromptLevel(symbol);
        if (symbol is not Choice && symbol.Choice is null && !symbol.IsTransitional)
            SettleSelection(symbol, ref state);
        state.Value = Tristate.N;

        state.IsWritten = state.Visibility != Tristate.N && symbol is not Choice;
        if (symbol is Choice choice)
            SettleChoice(choice, state.Visibility);
        else if (!symbol.IsLogical)
            SettleText(symbol, ref state);
        else if (symbol.Choice is { } owner)
            SettleMember(symbol, owner, ref state);
        else
            SettleLogical(symbol, ref state);
        state.IsWritten &= !symbol.IsNeverWritten;
        return true;
    }

    private void SettleModules()
    {
        // Marked first, since the switch is settled like any other symbol.
        modulesKnown = true;
        modulesOn = Tree.Modules is { } modules && ValueOf(modules) != Tristate.N;
    }

    // Under the older choices, a member that is visible below y has a value of its own.
    private bool FollowsPick(Tristate memberVisibility) =>
        memberVisibility == Tristate.Y || dialect.Choices == ChoiceAlgorithm.Priorities;

    private void SettleSelection(Symbol symbol, ref State state)
    {
        if (evaluatesInFull)
            Evaluate(symbol.Dependencies);
        if (!symbol.IsLogical)
            return;
        state.Selection = Rounded(symbol, StrongestSelect(symbol));
        if (dialect.SelectNeedsDependencies && state.Selection != Tristate.N)
            state.IsBarred = Evaluate(symbol.Dependencies) == Tristate.N;
    }

    private void SettleChoice(Choice choice, Tristate visibility)
    {
        extras[choice.Slot].Pick = choiceRule.Decide(this, choice, visibility);
        if (!KeepsMemberLines || visibility == Tristate.N)
            return;
        bool isInModeY = states[choice.Id].Value == Tristate.Y;
        foreach (var member in choice.MemberList)
        {
            if (dialect.WritesHiddenMembers || (isInModeY && PromptLevel(member) != Tristate.N))
                states[member.Id].KeepsLine = true;
        }
    }

    private void SettleMember(Symbol member, Choice choice, ref State state)
    {
        if (FollowsPick(state.Visibility))
            state.Value = TristateLogic.From(state.Visibility != Tristate.N && PickOf(choice) == member);
        else
            SettleLogical(member, ref state);
        state.IsWritten |= dialect.WritesHiddenMembers && VisibilityOf(choice) != Tristate.N;
        state.KeepsLine |= KeepsMemberLines && state.IsWritten;
    }

    private void SettleLogical(Symbol symbol, ref State state)
    {
        bool isMember = symbol.Choice is not null;
        var selection = state.Selection;
        var value = Tristate.N;
        if (state.Visibility != Tristate.N && state.HasUser)
            value = state.User.And(state.Visibility);
        else if (!isMember || !dialect.MembersIgnoreDefaults)
            value = SettleUnanswered(symbol, ref state);

        state.IsWritten |= selection != Tristate.N;
        if (dialect.VisibilityCapsDefault && state.Visibility.Or(selection) != Tristate.N)
            value = value.And(state.Visibility);
        value = state.IsBarred ? Tristate.N : value.Or(selection);
        bool mBecomesY = value == Tristate.M && (ActsAsBool(symbol) || ImplyRaisesM(symbol));
        state.Value = mBecomesY ? Tristate.Y : value;
    }

    // The value that its default and `imply` give it. Either may also earn it a line in .config.
    private Tristate SettleUnanswered(Symbol symbol, ref State state)
    {
        var value = Tristate.N;
        if (ActiveDefault(symbol) is { } fallback)
        {
            value = LevelOf(fallback);
            state.IsWritten |= value != Tristate.N || dialect.WritesHiddenDefaults;
        }
        var implied = ImpliedLevel(symbol);
        if (implied != Tristate.N)
        {
            value = value.Or(implied);
            if (dialect.ImplyCappedByDependencies)
                value = value.And(DependenciesOf(symbol));
            state.IsWritten = true;
        }
        return value;
    }

    private void SettleText(Symbol symbol, ref State state)
    {
        ref var extra = ref extras[symbol.Slot];
        string text = Numbers.Unset(symbol.Type, dialect);
        extra.Text = text;
        bool isAnswered = state.Visibility != Tristate.N && state.HasUser;
        bool takesAnyNumber = dialect.ClampsToRange && dialect.OutOfRange != OutOfRangeInput.Ignored;
        if (isAnswered && (takesAnyNumber || IsInRange(symbol, extra.UserText!)))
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
    internal bool IsInRange(Symbol symbol, string text) => NearerBound(symbol, text) is null;

    // Null for a text that lies within the active range.
    private string? NearerBound(Symbol symbol, string text)
    {
        if (!symbol.IsNumeric || ActiveRange(symbol) is not { } range)
            return null;
        return Numbers.Clamp(symbol.Type, text, Bound(range.Low), Bound(range.High), dialect);
    }

    private (SymbolType Type, string Text) Bound(Symbol bound) =>
        dialect.ClampsToRange ? (bound.Type, SourceText(bound)) : (SymbolType.Unknown, bound.Name);

    private Tristate PromptLevel(Property prompt)
    {
        var level = Evaluate(prompt.Condition);
        if (level == Tristate.M && dialect.HidesModuleMembers && IsTristateInModeY(prompt.Node.Symbol))
            return Tristate.N;
        return level;
    }

    private bool IsTristateInModeY(Symbol? member) =>
        member is { Type: SymbolType.Tristate, Choice: { } choice } && ValueOf(choice) == Tristate.Y;

    private Tristate StrengthOf(Symbol raiser, Property line)
    {
        var value = ValueOf(raiser);
        return value == Tristate.N && !evaluatesInFull ? value : value.And(Evaluate(line.Condition));
    }

    private Tristate StrongestSelect(Symbol target)
    {
        var level = Tristate.N;
        foreach (var (selector, line) in Tree.Selects[target])
        {
            level = level.Or(StrengthOf(selector, line));
            if (level == Tristate.Y && !evaluatesInFull)
                break;
        }
        return level;
    }

    private Tristate Strongest(Property? line)
    {
        var level = Tristate.N;
        for (; line is not null && (level != Tristate.Y || evaluatesInFull); line = line.NextInChain)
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
