using Kconfig.Conf;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Probes;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// Says which tree to open and how. Paths are absolute, or relative to the process's folder; a setting here beats a
/// variable.
/// </summary>
public sealed record WorkspaceOptions
{
    /// <summary>The top of the sources, a build folder of theirs, or a folder inside a known project.</summary>
    public required string Tree { get; init; }

    /// <summary>The environment of the tree and its commands. The library never reads the process's own.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } =
        new Dictionary<string, string> { ["PATH"] = "/usr/local/bin:/usr/bin:/bin" };

    /// <summary>
    /// Variables as on make's command line. They beat a Makefile's own assignments, which beat <see cref="Variables"/>.
    /// <c>O</c> names the build folder, from <see cref="Tree"/>.
    /// </summary>
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = new Dictionary<string, string>();

    /// <inheritdoc cref="LoadOptions.Cancellation"/>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Where <c>.config</c> and the generated files live; by default, in the tree.</summary>
    public string? Output { get; init; }

    public string? Architecture { get; init; }

    /// <summary>
    /// Where no architecture is named, take that of the present <c>.config</c>, and not this machine's. This suits a
    /// caller that starts from that file.
    /// </summary>
    public bool KeepsArchitecture { get; init; }

    /// <summary>Do not make the build folder. If it is missing, the tree's commands run in a temporary one.</summary>
    public bool OnlyReads { get; init; }

    public string? Dialect { get; init; }

    /// <summary>The top Kconfig file, from the top of the tree.</summary>
    public string? Root { get; init; }

    /// <summary>The file to use as <c>.config</c>.</summary>
    public string? Config { get; init; }

    /// <summary>Remembers the answers of compiler probes. Whoever supplies it saves it.</summary>
    public ProbeCache? Cache { get; init; }

    /// <summary>Run no command at all, for a tree that is not trusted.</summary>
    public bool NoShell { get; init; }

    /// <summary>
    /// Be <c>conf</c>: run in <see cref="Tree"/> with the variables as they are, and take only the dialect from the
    /// project.
    /// </summary>
    public bool AsGiven { get; init; }

    /// <inheritdoc cref="LoadOptions.AllowLoops"/>
    public bool AllowLoops { get; init; }

    /// <inheritdoc cref="LoadOptions.NamesProbes"/>
    public bool NamesProbes { get; init; }

    /// <summary>Receives the tree's warnings.</summary>
    public Action<Diagnostic>? Report { get; init; }

    /// <summary>Gets what <c>conf</c> would print, and answers its questions. Without one, defaults apply.</summary>
    public IDialogue? Dialogue { get; init; }

    /// <summary>Spare the <see cref="Dialogue"/> the "configuration written" messages.</summary>
    public bool Silent { get; init; }

    /// <summary>Receives what probes write to their standard error, in the order in which the tree asks.</summary>
    public Action<ReadOnlySpan<byte>>? ProbeErrors { get; init; }

    /// <summary>Is told, before each Kconfig file is parsed, how many bytes the load has come to.</summary>
    public Action<long>? LoadProgress { get; init; }

    /// <summary>Takes the place of the tree's <c>kconf.json</c>.</summary>
    internal ProjectFile? ProjectFile { get; init; }

    /// <summary>With <see cref="NoShell"/>, answers for the commands, for a caller that can do with a guess.</summary>
    internal IShell? StandInShell { get; init; }

    /// <summary>
    /// Holds no Kconfig file once it is parsed, and reads it again if a message needs it. This saves a third of the
    /// memory, and suits a short run that shows no prompts or help.
    /// </summary>
    internal bool ForgetsText { get; init; }
}
