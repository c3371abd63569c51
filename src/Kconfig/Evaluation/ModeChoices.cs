using Kconfig.Model;

namespace Kconfig.Evaluation;

/// <summary>
/// Choices up to Linux 6.10: the choice has a mode, and in mode y it takes the last member that was set to y.
/// </summary>
internal sealed class ModeChoices : ChoiceRule
{
    public static readonly ModeChoices Rule = new();

    /// <summary>Outside mode y, a choice sees only the members that something has already worked out.</summary>
    public static bool HasUnansweredMember(Configuration configuration, Choice choice)
    {
        bool seesAll = configuration.ValueOf(choice) == Tristate.Y && configuration.Tree.Dialect.ChoiceSeesAllMembers;
        bool IsSeen(Symbol member) =>
            seesAll || configuration.IsSettled(member) || configuration.PickOf(choice) == member;

        return choice.MemberList.Exists(member =>
            IsSeen(member) && !configuration.HasUserValue(member) && configuration.PromptLevel(member) != Tristate.N);
    }

    public override Symbol? Decide(Configuration configuration, Choice choice, Tristate visibility)
    {
        var floor = choice.IsOptional ? Tristate.N : configuration.Rounded(choice, visibility.And(Tristate.M));
        var answer = configuration.HasUserValue(choice) ? configuration.UserValueOf(choice) : Tristate.N;
        var wanted = answer.And(visibility);
        var mode = configuration.Rounded(choice, wanted.Or(floor));
        configuration.PublishMode(choice, mode, floor);
        if (mode != Tristate.Y)
            return null;
        if (configuration.TracksNewChoices && HasUnansweredMember(configuration, choice))
            configuration.Forget(choice);
        var pick = configuration.UserPickOf(choice);
        if (pick is null || configuration.PromptLevel(pick) == Tristate.N)
            pick = configuration.DefaultPickOf(choice);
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
        foreach (var visible in VisibleMembers(configuration, member.Choice!))
            configuration.Store(visible, configuration.UserValueOf(visible));
        configuration.Assign(member, "y");
    }
}
