using Kconfig.Analysis;
using Kconfig.Evaluation;

namespace Kconfig.Workflows.Editing;

/// <summary>What an earlier session left unsaved.</summary>
public sealed class LostEdits
{
    internal LostEdits(Configuration state, DateTime when, IReadOnlyList<Change> changes)
    {
        State = state;
        When = when;
        Changes = changes;
    }

    /// <summary>The local time of its last edit.</summary>
    public DateTime When { get; }

    /// <summary>What restoring them would change.</summary>
    public IReadOnlyList<Change> Changes { get; }

    internal Configuration State { get; }
}
