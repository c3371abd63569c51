using System.Collections.Concurrent;
using Kconfig.Analysis.Graph;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// Loads one project's tree again and again, with unsaved text in it. The project is recognised once, and each of its
/// commands is run once. Macros and <c>source</c> make order matter, so every load parses every file.
/// </summary>
internal sealed class TreeReader : IDisposable
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<string, string> paths = [];
    private readonly Dictionary<string, (FileStamp Stamp, SourceFile? File)> savedFiles = [];
    private readonly FileStamps projectStamps = new();
    private readonly IReadOnlyList<Diagnostic> failure = [];
    private readonly SilentShell buildCommands = new();
    private readonly Workspace? workspace;
    private readonly CommandMemory commands = new(null);
    private ArchitectureNames? architectureNames;
    private FileStamps? savedStamps;

    public TreeReader(WorkspaceOptions options)
    {
        Options = options;
        Folder = Document.RealPath(options.Tree);
        try
        {
            var opened = Open(options);
            workspace = opened;
            Folder = opened.Folder;
            ConfigPath = Document.RealPath(opened.ConfigPath);
            if (!options.NoShell && opened.Host is { Shell: { } shell } host)
                commands = new CommandMemory(host with { Shell = opened.Project.Surround(shell, host.Variables) });
            // These name the architecture and the variables.
            projectStamps.Add(ConfigPath);
        }
        catch (KconfigException e)
        {
            failure = e.Diagnostics;
        }
        projectStamps.Add(Path.Join(Folder, "Makefile"));
    }

    public WorkspaceOptions Options { get; }

    /// <summary>The top of the sources.</summary>
    public string Folder { get; }

    public string? ConfigPath { get; }

    /// <summary>Null where only the syntax can tell.</summary>
    public Dialect? Dialect => workspace?.Project.Dialect;

    public bool IsOutdated => projectStamps.HaveChanged();

    /// <summary>What could not be worked out of the project's build.</summary>
    public IReadOnlyList<Diagnostic> Doubts()
    {
        if (workspace is null)
            return [];
        lock (workspace.Project.Doubts)
            return workspace.Project.Doubts.ConvertAll(doubt => doubt with { Severity = Severity.Warning });
    }

    public void Dispose() => workspace?.Dispose();

    /// <summary>The file that a <c>source</c> line means: in the work folder, or else among the sources.</summary>
    public string PathOf(string name) => paths.GetOrAdd(name, Locate);

    /// <summary>Whether the saved files of some architecture define the name.</summary>
    public bool IsArchitectureName(string name, Workspace loaded) =>
        (architectureNames ??= ArchitectureNames.Of(loaded)).Defined.Contains(name);

    /// <param name="unsaved">The Kconfig files whose text is not that on disk, by path.</param>
    public LoadedTree Read(IReadOnlyDictionary<string, Document> unsaved)
    {
        if (workspace is null)
            return new LoadedTree(this, unsaved, LoadedTree.Empty(null)) { Diagnostics = failure };
        lock (gate)
        {
            if (savedStamps?.HaveChanged() == false)
                return Load(workspace, unsaved);
            architectureNames = null;
            // The saved files decide which commands may run.
            var saved = Load(workspace, new Dictionary<string, Document>());
            savedStamps = saved.Stamps;
            return unsaved.Count == 0 ? saved : Load(workspace, unsaved);
        }
    }

    private static string RootOf(Workspace project) => project.Project.PathToLoad(project.Root);

    private Workspace Open(WorkspaceOptions options)
    {
        var opened = new Workspace(options with
        {
            KeepsArchitecture = true,
            OnlyReads = true,
            StandInShell = buildCommands,
        });
        try
        {
            _ = opened.Host;
            return opened;
        }
        catch (KconfigException)
        {
            opened.Dispose();
            throw;
        }
    }

    private string Locate(string name)
    {
        if (name.Contains('\0'))
            return name;
        string near = workspace?.Disk.Resolve(name) ?? name;
        return Document.RealPath(File.Exists(near) ? near : Path.Combine(Folder, name));
    }

    private LoadedTree Load(Workspace project, IReadOnlyDictionary<string, Document> unsaved)
    {
        var host = project.Host;
        if (savedStamps is null && host.Shell is ProbeShell probes)
            host = probes.LookAhead(host, RootOf(project), Dialect ?? DialectCatalog.Latest, keepsText: true);
        var files = new UnsavedFiles(host, unsaved, savedFiles, PathOf);
        commands.BeginLoad(ofSavedText: unsaved.Count == 0);
        List<Diagnostic> diagnostics = [];
        var tree = Parse(project, project.Host with { KconfigSource = files, Shell = commands }, diagnostics);
        Options.Cache?.Save();
        return new LoadedTree(this, unsaved, tree ?? LoadedTree.Empty(project.Project.Dialect))
        {
            Workspace = tree is null ? null : project.WithTree(tree),
            Diagnostics = diagnostics,
            SkippedCommand = commands.Skipped ?? buildCommands.Skipped,
            Stamps = files.Stamps,
        };
    }

    private static KconfigTree? Parse(Workspace project, Host host, List<Diagnostic> diagnostics)
    {
        KconfigTree? broken = null;
        try
        {
            return TreeLoader.Load(host, new LoadOptions
            {
                Root = RootOf(project),
                Dialect = project.Project.Dialect,
                Report = diagnostics.Add,
                AllowLoops = true,
                NamesProbes = true,
                Built = tree => broken ??= tree,
            });
        }
        catch (KconfigException e)
        {
            diagnostics.AddRange(e.Diagnostics);
            return broken;
        }
    }

    // Stands in for the commands of the Makefile.
    private sealed class SilentShell : IShell
    {
        public string? Skipped { get; private set; }

        public byte[] Run(string command)
        {
            Skipped ??= command;
            return [];
        }
    }
}
