using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

public sealed record LoadOptions
{
    /// <summary>The top file.</summary>
    public string Root { get; init; } = "Kconfig";

    /// <summary>Null asks for the newest Linux dialect that accepts the tree.</summary>
    public Dialect? Dialect { get; init; }

    /// <summary>Receives warnings and <c>$(info)</c> lines as they arise.</summary>
    public Action<Diagnostic>? Report { get; init; }

    /// <summary>Leaves dependency loops in <see cref="KconfigTree.Loops"/> without reporting them.</summary>
    public bool AllowLoops { get; init; }

    /// <summary>
    /// Keeps each y, n or number that a command answered as a symbol of its own, named after its macro (see
    /// <see cref="Symbol.IsProbe"/>). Values are the same, but an analysis can then blame the compiler, or ask what
    /// another would allow.
    /// </summary>
    public bool NamesProbes { get; init; }

    /// <summary>Heeded before each file is read.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives the tree even if it has errors, unless one of them stopped the reading.</summary>
    internal Action<KconfigTree>? Built { get; init; }
}
