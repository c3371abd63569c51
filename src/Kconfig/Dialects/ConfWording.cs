namespace Kconfig.Dialects;

/// <summary>
/// Which generation of its messages a dialect's <c>conf</c> prints. Each is told by a switch that changed in the same
/// release.
/// </summary>
internal readonly struct ConfWording(Dialect dialect)
{
    /// <summary>An unmet dependency takes several lines, with the value of each symbol.</summary>
    public bool UnmetShowsValues => dialect.ListsNewValues;

    /// <summary>A loop of <c>source</c> lines opens with no place, and quotes no name.</summary>
    public bool InclusionIsBare => dialect.ListsNewValues;

    /// <summary>It is traced to the top file, beyond the loop itself.</summary>
    public bool InclusionReachesTop => !dialect.Has(Feature.NamedChoices);

    /// <summary>Each line of a dependency loop opens with a place.</summary>
    public bool LoopsHavePlaces => dialect.Choices == ChoiceAlgorithm.Modes;

    /// <summary>A property's condition is told from <c>depends on</c>.</summary>
    public bool LoopsNameConditions => dialect.LoopsThroughImply;

    public bool LoopsCiteManual => !dialect.CancelsComplements;

    /// <summary>The manual is cited once, below the links, and not above each.</summary>
    public bool ManualComesLast => !dialect.Has(Feature.Boolean);

    public string ManualExtension => dialect.DefaultDefconfig is null ? "rst" : "txt";

    public string Bool => dialect.Has(Feature.Boolean) ? "boolean" : "bool";

    /// <summary>A line with no <c>=</c> gets a warning, and so does a number that "is not set".</summary>
    public bool WarnsOfMissingValues => dialect.NotSetNeedsSpace;
}
