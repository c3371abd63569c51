using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis;

/// <summary>A symbol's values before and after; null where a string or number has none.</summary>
public sealed record Change(Symbol Symbol, string? From, string? To)
{
    /// <summary>It ends as n, or without a value.</summary>
    public bool GoesOff => To is null || (To == "n" && Symbol.IsLogical);
}

/// <summary>One way to reach the requested values, confirmed by the evaluator.</summary>
/// <param name="Result">A configuration that reading back does not change.</param>
/// <param name="Requested">The requested values that differ from before.</param>
/// <param name="Needed">What else the user must change.</param>
/// <param name="Follows">What changes by itself as a result.</param>
/// <param name="UnmetSelects">Symbols newly forced past their dependencies, because there is no other way.</param>
public sealed record Fix(Configuration Result, IReadOnlyList<Change> Requested, IReadOnlyList<Change> Needed,
    IReadOnlyList<Change> Follows, IReadOnlyList<Symbol> UnmetSelects)
{
    /// <summary>
    /// Of <see cref="Follows"/>, the options with a prompt that go off or lose their value. The member of a choice that
    /// gives way to a requested one is not among them.
    /// </summary>
    public IReadOnlyList<Change> Losses => [.. Follows.Where(IsLoss)];

    /// <summary>The rest of <see cref="Follows"/> that goes off; any with a prompt come first.</summary>
    public IReadOnlyList<Change> OthersOff =>
        [.. Follows.Where(change => change.GoesOff && !IsLoss(change)).OrderBy(change => !change.Symbol.HasPrompt)];

    private bool IsLoss(Change change) =>
        change is { GoesOff: true, From: not ("n" or null), Symbol.HasPrompt: true } && !GivesWay(change.Symbol);

    private bool GivesWay(Symbol member) =>
        member.Choice is { } choice && Requested.Any(change => change.Symbol.Choice == choice && change.To == "y");
}

/// <summary>The ways to reach some values, best first; or, where there are none, the rules that conflict.</summary>
public sealed record Solution(IReadOnlyList<Fix> Fixes, Cause? Conflict)
{
    /// <summary>The same, with what the inquiry finds under each probe of the conflict.</summary>
    public Solution DeepenedBy(ProbeInquiry inquiry) =>
        Conflict is null ? this : this with { Conflict = inquiry.Deepen(Conflict) };
}
