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

    public static List<Symbol> VisibleMembers(Configuration configuration, Choice choice) =>
        choice.MemberList.FindAll(member => configuration.VisibilityOf(member) != Tristate.N);
}
