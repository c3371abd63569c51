using Kconfig.Analysis.Graph;
using Kconfig.Loading;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

public sealed record CheckOptions
{
    /// <summary>
    /// Let every probe answer as it likes. The tree must be loaded with <see cref="LoadOptions.NamesProbes"/>.
    /// </summary>
    public bool AnyToolchain { get; init; }

    /// <summary>Tells what is meant for other architectures from what is dead.</summary>
    internal ArchitectureNames Architectures { get; init; } = ArchitectureNames.None;

    /// <summary>The other architectures are checked too, so an excuse that names them needs no test here.</summary>
    internal bool IsOneOfAllArchitectures { get; init; }

    /// <summary>Also report each <c>select</c> of a symbol whose prompt can show.</summary>
    public bool FindsVisibleSelects { get; init; }

    /// <summary>Spares the proofs about other files. The report may still have some findings in those.</summary>
    internal Func<SourceFile, bool> Concerns { get; init; } = _ => true;

    /// <summary>Keep the text of each witness.</summary>
    public bool KeepsWitnesses { get; init; }

    public Action<string>? Progress { get; init; }

    /// <summary>What is still open when this is cancelled is reported as undecided.</summary>
    public CancellationToken Cancellation { get; init; }
}
