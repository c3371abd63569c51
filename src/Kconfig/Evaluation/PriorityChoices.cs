using Kconfig.Model;

namespace Kconfig.Evaluation;

/// <summary>Choices from Linux 6.11: each line for a member moves it to the front of a priority list.</summary>
internal sealed class PriorityChoices : ChoiceRule
{
    public static readonly PriorityChoices Rule = new();

    public override Symbol? Decide(Configuration configuration, Choice choice, Tristate visibility)
    {
        // Among the visible members: the foremost that is set to y, the first with no answer, and the hindmost.
        Symbol? wanted = null;
        Symbol? unanswered = null;
        Symbol? last = null;
        foreach (var member in choice.MemberList)
        {
            if (configuration.PromptLevel(member) == Tristate.N)
                continue;
            int priority = configuration.PriorityOf(member);
            bool outranksWanted = wanted is null || priority > configuration.PriorityOf(wanted);
            if (!configuration.HasUserValue(member))
                unanswered ??= member;
            else if (configuration.UserValueOf(member) == Tristate.Y && outranksWanted)
                wanted = member;
            if (last is null || priority < configuration.PriorityOf(last))
                last = member;
        }
        if (wanted is not null)
            return wanted;
        if (last is null)
            return null;
        var fallback = configuration.DefaultPickOf(choice)!;
        if (configuration.UserTextOf(fallback) != "n")
            return fallback;
        return unanswered ?? last;
    }

    public override void MemberAssigned(Configuration configuration, Symbol member, Tristate value) =>
        configuration.MoveToFront(member);

    public override void Choose(Configuration configuration, Symbol member)
    {
        foreach (var visible in VisibleMembers(configuration, member.Choice!))
            configuration.Assign(visible, visible == member ? "y" : "n");
    }
}
