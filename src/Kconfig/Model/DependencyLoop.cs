using Kconfig.Text;

namespace Kconfig.Model;

internal enum LinkKind
{
    DependsOn,
    SelectedBy,
    SelectCondition,
    ImpliedBy,
    ImplyCondition,
    PromptCondition,
    DefaultCondition,
    DefaultValue,
    RangeCondition,
    MemberOf,
    HasMember,
}

/// <summary>The value of <paramref name="From"/> needs that of <paramref name="To"/>.</summary>
/// <param name="From">The symbol being evaluated.</param>
/// <param name="Kind">How it reads the other.</param>
/// <param name="To">The symbol that it reads.</param>
/// <param name="Property">The line that says so; null for membership of a choice.</param>
internal sealed record LoopLink(Symbol From, LinkKind Kind, Symbol To, Property? Property)
{
    public Location Location => Property?.Location ?? Member.Location!.Value;

    // For a link between a choice and its member.
    private Symbol Member => Kind == LinkKind.HasMember ? To : From;

    public override string ToString() => Kind switch
    {
        LinkKind.DependsOn => $"{From} depends on {To}",
        LinkKind.SelectedBy => $"{From} is selected by {To}",
        LinkKind.SelectCondition => $"{From} is selected under a condition on {To}",
        LinkKind.ImpliedBy => $"{From} is implied by {To}",
        LinkKind.ImplyCondition => $"{From} is implied under a condition on {To}",
        LinkKind.PromptCondition => $"the prompt of {From} depends on {To}",
        LinkKind.DefaultCondition => $"a default of {From} depends on {To}",
        LinkKind.DefaultValue => $"{From} takes its default from {To}",
        LinkKind.RangeCondition => $"a range of {From} depends on {To}",
        LinkKind.MemberOf => $"{From} is a member of {To}",
        _ => $"{From} has the member {To}",
    };
}

/// <summary>Symbols that each need the value of the next, and the last that of the first.</summary>
internal sealed record DependencyLoop(IReadOnlyList<LoopLink> Links);
