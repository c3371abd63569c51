using Kconfig.Model;

namespace Kconfig.Workflows.Upgrading;

/// <summary>What an upgrade made of an option, the most important first.</summary>
public enum UpgradeOutcome
{
    /// <summary>It was on and still exists, but cannot be on.</summary>
    Lost,

    /// <summary>It was on, and no longer exists.</summary>
    Removed,

    /// <summary>It may have been renamed. The value was not carried.</summary>
    Offered,

    /// <summary>Its value was carried to its new name.</summary>
    Renamed,

    /// <summary>Its value was carried to its new type.</summary>
    Retyped,

    /// <summary>It was set so that something else stays on.</summary>
    Needed,

    /// <summary>It would have gone off.</summary>
    Kept,

    /// <summary>It no longer exists, but its code is built without it.</summary>
    Merged,

    /// <summary>It has another value now, though nothing is lost.</summary>
    Changed,

    /// <summary>It keeps a value that was its default, and no longer is.</summary>
    OldDefault,

    /// <summary>The old tree did not ask for it.</summary>
    New,

    /// <summary>It was off, and no longer exists.</summary>
    GoneWhileOff,

    /// <summary>It is gone or has another value, and the user had no say in it.</summary>
    Promptless,
}

/// <summary>One line in the report of an upgrade.</summary>
/// <param name="Outcome">What kind of line.</param>
/// <param name="Name">The name in the old tree, or else in the new one.</param>
/// <param name="Reason">The cause or the evidence, in words. Empty where the outcome says it all.</param>
public sealed record UpgradeItem(UpgradeOutcome Outcome, string Name, string Reason)
{
    /// <summary>The symbol in the old tree.</summary>
    public Symbol? OldSymbol { get; init; }

    /// <summary>The symbol in the new tree.</summary>
    public Symbol? NewSymbol { get; init; }

    /// <summary>The old value, without quotes.</summary>
    public string? From { get; init; }

    /// <summary>The new value. For an offer, the value that accepting it would give.</summary>
    public string? To { get; init; }

    /// <summary>Few users need to see it, or another item's reason names it.</summary>
    public bool IsFolded { get; init; }
}
