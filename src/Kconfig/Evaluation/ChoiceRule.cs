using Kconfig.Model;

namespace Kconfig.Evaluation;

/// <summary>One of the two ways in which a choice picks its member. The state is the configuration's.</summary>
internal abstract class ChoiceRule
{
    /// <summary>The member that is y, if any.</summary>
    public abstract Symbol? Decide(Configuration configuration, Choice choice, Tristate visibility);

    /// <summary>A line of a configuration has just given a member its user value.</summary>
    public abstract void MemberAssigned(Configuration configuration, Symbol member, Tristate value);

    /// <summary>The user picks a member from the list, which also answers for the others that are visible.</summary>
    public abstract void Choose(Configuration configuration, Symbol member);
}

/// <summary>Choices from Linux 6.11: each line for a member moves it to the front of a priority list.</summary>
internal sealed class PriorityChoices : ChoiceRule
{
    public static readonly PriorityChoices Rule = new();

    public override Symbol? Decide(Configuration configuration, Choice choice, Tristate visibility)
    {
        Symbol? wanted = null, unanswered = null, last = null;
        foreach (var member in choice.MemberList)
        {
            if (configuration.PromptLevel(member) == Tristate.N)
                continue;
            int priority = configuration.PriorityOf(member);
            if (!configuration.HasUserValue(member))
                unanswered ??= member;
            else if (configuration.UserValueOf(member) == Tristate.Y && (wanted is null || priority > configuration.PriorityOf(wanted)))
                wanted = member;
            if (last is null || priority < configuration.PriorityOf(last))
                last = member;
        }
        if (wanted is not null || last is null)
            return wanted;
        var fallback = configuration.DefaultPickOf(choice)!;
        return configuration.UserTextOf(fallback) != "n" ? fallback : unanswered ?? last;
    }

    public override void MemberAssigned(Configuration configuration, Symbol member, Tristate value) => configuration.MoveToFront(member);

    public override void Choose(Configuration configuration, Symbol member)
    {
        foreach (var visible in member.Choice!.MemberList.FindAll(m => configuration.VisibilityOf(m) != Tristate.N))
            configuration.Assign(visible, visible == member ? "y" : "n");
    }
}

/// <summary>Choices up to Linux 6.10: the choice has a mode, and in mode y it takes the last member that was set to y.</summary>
internal sealed class ModeChoices : ChoiceRule
{
    public static readonly ModeChoices Rule = new();

    public static bool HasUnansweredMember(Configuration configuration, Choice choice) =>
        choice.MemberList.Exists(member => !configuration.HasUserValue(member) && configuration.PromptLevel(member) != Tristate.N);

    public override Symbol? Decide(Configuration configuration, Choice choice, Tristate visibility)
    {
        var floor = choice.IsOptional ? Tristate.N : configuration.Rounded(choice, visibility.And(Tristate.M));
        var wanted = configuration.HasUserValue(choice) ? configuration.UserValueOf(choice).And(visibility) : Tristate.N;
        var mode = configuration.Rounded(choice, wanted.Or(floor));
        configuration.PublishMode(choice, mode, floor);
        if (mode != Tristate.Y)
            return null;
        if (configuration.TracksNewChoices && HasUnansweredMember(configuration, choice))
            configuration.Forget(choice);
        var pick = configuration.UserPickOf(choice) is { } user && configuration.PromptLevel(user) != Tristate.N ? user : configuration.DefaultPickOf(choice);
        if (pick is null && !configuration.Tree.Dialect.LastMemberSetsMode)
            configuration.PublishMode(choice, Tristate.N, floor);
        return pick;
    }

    public override void MemberAssigned(Configuration configuration, Symbol member, Tristate value)
    {
        var choice = member.Choice!;
        if (value == Tristate.Y)
            configuration.UserPickOf(choice) = member;
        if (!configuration.Tree.Dialect.LastMemberSetsMode)
            configuration.Store(choice, configuration.UserValueOf(choice).Or(value));
        else if (value == Tristate.Y || (value == Tristate.M && choice.Type == SymbolType.Tristate))
            configuration.Store(choice, value);
    }

    public override void Choose(Configuration configuration, Symbol member)
    {
        foreach (var visible in member.Choice!.MemberList.FindAll(m => configuration.VisibilityOf(m) != Tristate.N))
            configuration.Store(visible, configuration.UserValueOf(visible));
        configuration.Assign(member, "y");
    }
}
