using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary>The values of the <see cref="GlobalOptions"/>, and the workspace that they describe.</summary>
internal sealed class Settings(Terminal terminal) : IDisposable
{
    private Workspace? workspace;

    public Terminal Terminal => terminal;

    /// <summary>A command may adjust these until it first uses <see cref="Workspace"/>.</summary>
    public WorkspaceOptions Options { get; set; } = new() { Tree = terminal.Folder, Variables = terminal.Variables };

    public bool NoCache { get; init; }

    public bool Silent { get; init; }

    /// <summary>Null where probes are not to be remembered.</summary>
    public ProbeCache? Cache
    {
        get => field ??= UsesCache ? ProbeCache.For(Options.Variables) : null;
        private set;
    }

    public Workspace Workspace => workspace ??= OpenApart(options => options);

    private bool UsesCache => !NoCache && Variable("KCONF_NO_CACHE") is null or "";

    /// <summary>A variable of the environment or the command line, before the project has added its own.</summary>
    public string? Variable(string name) => Options.Variables.GetValueOrDefault(name);

    /// <summary>For a command that loads several trees: lets them share their probes in memory, where there is no cache on disk.</summary>
    public void ShareProbes() => Cache ??= new ProbeCache(null);

    /// <summary>A workspace with other options, which the caller disposes.</summary>
    public Workspace OpenApart(Func<WorkspaceOptions, WorkspaceOptions> adjust) =>
        new(adjust(Options with { Cache = Cache, Report = terminal.Report, ProbeErrors = terminal.WriteError, Opened = new Collector().Notice }));

    /// <summary>A workspace for another architecture, whose warnings are not shown.</summary>
    public Workspace OpenQuietly(string architecture) => OpenApart(options => options with { Architecture = architecture, Report = null, ProbeErrors = null });

    public string FullPath(string path) => Path.Combine(terminal.Folder, path);

    /// <summary>A file that the user named, or standard input for <c>-</c>. Null where there is none.</summary>
    public SourceFile? TryRead(string path)
    {
        if (path == "-")
            return new SourceFile("(standard input)", terminal.ReadAll());
        return new DiskFileSystem(terminal.Folder).Read(path) is { } bytes ? new SourceFile(path, bytes) : null;
    }

    public SourceFile Read(string path) => TryRead(path) ?? throw new KconfigException("missing-file", $"there is no file {path}");

    /// <summary>The present configuration, read but not written; the defaults where there is none.</summary>
    public Configuration Current() => ReadCurrent().Configuration;

    public Configuration CurrentToRewrite() => ToRewrite(ReadCurrent());

    /// <summary>For a command that will write back what it has read: says how many of the file's values that would lose.</summary>
    public Configuration ToRewrite(ConfSession session)
    {
        int lost = new DroppedValues(session.Configuration, session.Requests).Unmet().Count(request => !request.IsMoot);
        if (lost > 0)
        {
            string file = Path.GetRelativePath(terminal.Folder, Workspace.ConfigPath);
            string tree = Workspace.Project.Architecture is { } architecture ? $"ARCH={architecture}" : "this tree";
            terminal.Note("dropped", $"with {tree}, writing {file} drops or changes {Wording.Count(lost, "other value")}; "
                + $"for the reasons, run `defconfig --explain --dry-run {file}`, or name {file}.old once it is written");
        }
        return session.Configuration;
    }

    public void Dispose()
    {
        workspace?.Dispose();
        Cache?.Save();
    }

    private ConfSession ReadCurrent()
    {
        if (Workspace.Disk.Exists(Workspace.ConfigPath))
            return Workspace.Run([new Step(ConfMode.OldDefconfig)], terminal, silent: Silent);
        var defaults = Workspace.Run([Step.Reading(ConfMode.OldDefconfig)], terminal, silent: Silent);
        terminal.Note("no-config", $"there is no {Workspace.ConfigPath}, so every symbol has its default");
        return defaults;
    }
}
