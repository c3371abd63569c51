using Kconfig.Cli.Output;
using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Cli.Input;

/// <summary>The values of the <see cref="GlobalOptions"/>, and the workspace that they describe.</summary>
internal sealed class Settings(UserTerminal terminal) : IDisposable
{
    private Workspace? workspace;

    public UserTerminal Terminal => terminal;

    public UserFiles Files { get; } = new(terminal.Folder, terminal.ReadAll);

    /// <summary>A command may adjust these until it first uses <see cref="Workspace"/>.</summary>
    public WorkspaceOptions Options { get; set; } = new() { Tree = terminal.Folder, Variables = terminal.Variables };

    public bool NoCache { get; init; }

    /// <summary>Another goal is to run after this one.</summary>
    public bool IsFollowed { get; set; }

    /// <summary>The environment, with the variables of the command line over it.</summary>
    public IReadOnlyDictionary<string, string> AllVariables => Options.Arguments.Count == 0
        ? Options.Variables
        : Options.Arguments.UnionBy(Options.Variables, variable => variable.Key).ToDictionary();

    /// <summary>Null where probes are not to be remembered.</summary>
    public ProbeCache? Cache => field ??= UsesCache ? ProbeCache.For(AllVariables) : null;

    public Workspace Workspace => workspace ??= new Workspace(Connected);

    /// <summary>The options, joined to the terminal and the cache.</summary>
    public WorkspaceOptions Connected => Options with
    {
        Cache = Cache,
        Dialogue = terminal,
        Report = terminal.Report,
        ProbeErrors = terminal.WriteError,
        LoadProgress = Collector.Notice,
    };

    private bool UsesCache => !NoCache && Variable("KCONF_NO_CACHE") is null or "";

    /// <summary>A variable of the environment or the command line, before the project has added its own.</summary>
    public string? Variable(string name) =>
        Options.Arguments.GetValueOrDefault(name) ?? Options.Variables.GetValueOrDefault(name);

    /// <summary>Keeps all else out of standard output.</summary>
    public void ReserveOutputForJson()
    {
        terminal.ReservesOutput = true;
        Options = Options with { Silent = true };
    }

    public void Dispose()
    {
        workspace?.Dispose();
        Cache?.Save();
    }
}
