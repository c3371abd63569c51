using Kconfig.Probes;
using Kconfig.Projects;

namespace Kconfig.Cli;

/// <summary>The options that stand before any command, and the workspace that they describe.</summary>
internal sealed class Settings(Terminal terminal) : IDisposable
{
    private Workspace? workspace;

    public Terminal Terminal => terminal;

    /// <summary>A command may adjust these until it first uses <see cref="Workspace"/>.</summary>
    public WorkspaceOptions Options { get; set; } = new() { Tree = terminal.Folder, Variables = terminal.Variables };

    public bool NoCache { get; init; }

    public bool Silent { get; init; }

    /// <summary>Where there is no cache on disk, commands that load several trees put one in memory here.</summary>
    public ProbeCache? Cache
    {
        get => field ??= NoCache || Options.Variables.GetValueOrDefault("KCONF_NO_CACHE") is [_, ..] ? null : ProbeCache.For(Options.Variables);
        set;
    }

    public Workspace Workspace => workspace ??= OpenApart(options => options);

    /// <summary>A workspace with other options, which the caller disposes.</summary>
    public Workspace OpenApart(Func<WorkspaceOptions, WorkspaceOptions> adjust) =>
        new(adjust(Options with { Cache = Cache, Report = terminal.Report, ProbeErrors = terminal.WriteError }));

    public string FullPath(string path) => Path.Combine(terminal.Folder, path);

    /// <summary>A file that the user named, or standard input for <c>-</c>. Null where there is none.</summary>
    public SourceFile? TryRead(string path) =>
        path == "-" ? new SourceFile("(standard input)", terminal.ReadAll())
        : new DiskFileSystem(terminal.Folder).Read(path) is { } bytes ? new SourceFile(path, bytes) : null;

    public SourceFile Read(string path) => TryRead(path) ?? throw new KconfigException("missing-file", $"there is no file {path}");

    /// <summary>The present configuration, read but not written; the defaults where there is none.</summary>
    public ConfSession Current()
    {
        if (Workspace.Disk.Exists(Workspace.ConfigPath))
            return Workspace.Run([new Step(ConfMode.OldDefconfig)], terminal, silent: Silent);
        var defaults = Workspace.Run([Step.Reading(ConfMode.OldDefconfig)], terminal, silent: Silent);
        terminal.Report(new Diagnostic(Severity.Note, "no-config", $"there is no {Workspace.ConfigPath}, so every symbol has its default"));
        return defaults;
    }

    public void Dispose()
    {
        workspace?.Dispose();
        Cache?.Save();
    }
}
