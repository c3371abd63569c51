using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Probes;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>A source tree on disk with its build folder: the project recognised, its variables worked out, and its Kconfig files loaded on demand.</summary>
public sealed partial class Workspace : IDisposable
{
    private readonly WorkspaceOptions options;
    private readonly List<ProbeShell> shells = [];
    private readonly Lazy<Host> host;
    private readonly Lazy<KconfigTree> tree;

    /// <exception cref="KconfigException">There is no such folder or dialect, or the project is one that is not supported.</exception>
    public Workspace(WorkspaceOptions options)
    {
        this.options = options;
        if (!Directory.Exists(options.Tree))
        {
            throw Path.GetFullPath(options.Tree).Contains('\uFFFD')
                ? new KconfigException("missing-file", $"the path of {options.Tree} is not UTF-8", null, "name the folder through a symbolic link, with -C")
                : new KconfigException("missing-file", $"there is no folder {options.Tree}");
        }
        var variables = new Dictionary<string, string>(options.Variables);
        if (options.Architecture is { } architecture)
            variables["ARCH"] = architecture;
        string? named = options.Dialect ?? variables.GetValueOrDefault("KCONF_DIALECT");
        var dialect = named is [_, ..] ? DialectCatalog.Named(named) : null;

        string top = FolderPath(options.AsGiven ? Path.Combine(options.Tree, variables.GetValueOrDefault("srctree", "")) : options.Tree);
        string output = options.Output ?? Path.Combine(top, variables.GetValueOrDefault("KBUILD_OUTPUT", ""));
        var site = new ProjectSite(new DiskFileSystem(top), FolderPath(output), variables, NewShell(top, variables));
        Project = Recognizer.Recognize(site, dialect);
        Disk = new DiskFileSystem(options.AsGiven ? options.Tree : Project.WorkFolder);
        host = new(() => NewHost(variables));
        tree = new(() => Load(Host));
    }

    public Project Project { get; }

    /// <summary>The top of the sources.</summary>
    internal DiskFileSystem Sources => Project.Site.Tree;

    /// <summary>The folder in which the project's <c>conf</c> would run.</summary>
    internal DiskFileSystem Disk { get; }

    internal Host Host => host.Value;

    internal string Root => options.Root ?? Project.Root;

    /// <exception cref="KconfigException">The Kconfig files have errors.</exception>
    public KconfigTree Tree => tree.Value;

    public string ConfigPath => Disk.Resolve(Host.Variable(Project.Dialect?.ConfigVariable ?? "KCONFIG_CONFIG") ?? ".config");

    public void Dispose() => shells.ForEach(shell => shell.Dispose());

    // .NET cannot open a path that is not UTF-8, so a link to such a folder is not followed.
    private static string FolderPath(string path) =>
        Posix.RealPath(path) is var real && RawText.Unicode(real) == real ? real : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    private Host NewHost(Dictionary<string, string> given)
    {
        if (options.AsGiven)
            return new Host(Disk, given, NewShell(Disk.Folder, given));
        var variables = new Dictionary<string, string>(given);
        Project.Export(variables);
        if (options.Config is { } config)
            variables[Project.Dialect?.ConfigVariable ?? "KCONFIG_CONFIG"] = Path.GetFullPath(config);
        try
        {
            Directory.CreateDirectory(Disk.Folder);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new KconfigException("write-failed", $"cannot make the folder {Disk.Folder}: {DiskFileSystem.Cause(e)}");
        }
        return new Host(Project.Files(Disk), variables, NewShell(Disk.Folder, variables)) { MoreVariables = Project.Exported };
    }

    private IShell? NewShell(string folder, IReadOnlyDictionary<string, string> variables)
    {
        if (options.NoShell)
            return options.StandInShell;
        shells.Add(new ProbeShell(folder, variables, options.Cache, options.ProbeErrors ?? (_ => { })));
        return shells[^1];
    }

    private KconfigTree Load(Host source)
    {
        source = (source.Shell as ProbeShell)?.LookAhead(source, Root, Project.Dialect ?? DialectCatalog.Latest, !options.ForgetsText) ?? source;
        try
        {
            return TreeLoader.Load(source with { Opened = options.Opened }, new LoadOptions
            {
                Root = Root,
                Dialect = Project.Dialect,
                Report = options.Report,
                AllowLoops = options.AllowLoops,
                NamesProbes = options.NamesProbes,
                Cancellation = options.Cancellation,
            });
        }
        catch (KconfigException e)
        {
            throw new KconfigException([.. e.Diagnostics.Select(error =>
                error.Id == "missing-file" && HintFor(error) is { } hint ? error with { Notes = [hint] } : error)]);
        }
    }

    private string? HintFor(Diagnostic missing) => missing.Location is not null ? Project.HowToGenerate(missing.Message)
        : options.AsGiven ? null : $"looked in {Sources.Folder}; name the tree with -C, or its top file with --kconfig";
}
