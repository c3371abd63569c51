using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Make;

namespace Kconfig.Projects;

/// <summary>One run of <c>conf</c> among those that a <c>make</c> goal needs.</summary>
/// <param name="Mode">What it does.</param>
/// <param name="Inputs">
/// What it reads, given the result of the step before; null for what the mode usually reads.
/// </param>
/// <param name="OnTop">
/// The inputs are fragments, merged into the result of the step before, or into <c>.config</c>.
/// </param>
internal sealed record Step(
    ConfMode Mode,
    Func<Configuration?, IEnumerable<ConfigInput>>? Inputs = null,
    bool OnTop = false)
{
    /// <summary>Variables that the tree is loaded with for this step alone.</summary>
    public IReadOnlyDictionary<string, string>? Variables { get; init; }

    /// <summary>The command of the build that it stands for.</summary>
    public TracedCommand? Command { get; init; }

    public static Step Reading(ConfMode mode, params IReadOnlyList<ConfigInput> inputs) => new(mode, _ => inputs);

    public static Step Merging(params IReadOnlyList<ConfigInput> fragments) =>
        new(ConfMode.OldDefconfig, _ => fragments, OnTop: true);
}
