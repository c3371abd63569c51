using Kconfig.Conf;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Probes;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>
/// A source tree on disk with its build folder: the project recognised, its variables worked out, and its Kconfig
/// files loaded on demand.
/// </summary>
public sealed partial class Workspace : IDisposable
{
    private readonly List<ProbeShell> shells = [];
    private readonly Lazy<Host> host;
    private Lazy<KconfigTree> tree;

    // Without a cache on disk, the other architectures still share their probes in memory.
    private readonly ProbeCache sharedProbes = new(folder: null);

    /// <exception cref="KconfigException">
    /// There is no such folder or dialect, or the project is one that is not supported.
    /// </exception>
    public Workspace(WorkspaceOptions options)
    {
        options = Locate(options);
        recorded = ReadRecordedTarget(options);
        if (recorded is not null)
            options = Targeting(options, recorded);
        Options = options;
        string below = options.AsGiven ? options.Variables.GetValueOrDefault("srctree", "") : "";
        string top = FolderPath(Path.Combine(options.Tree, below));
        ProjectFile = options.ProjectFile ?? ProjectFileReader.In(new DiskFileSystem(top));
        var layout = LayoutOf(options, top);
        var stated = layout.Variables.ToDictionary(each => each.Key, each => each.Value.Value);
        var arguments = Overlay(stated, options.Arguments);
        if (options.Architecture is { } architecture)
            arguments["ARCH"] = architecture;
        var variables = Overlay(options.Variables, arguments);
        string? named = options.Dialect ?? variables.GetValueOrDefault("KCONF_DIALECT");
        var dialect = named is [_, ..] ? DialectCatalog.Named(named) : null;

        string output = options.Output ?? Path.Combine(top, variables.GetValueOrDefault("KBUILD_OUTPUT", ""));
        var site = new ProjectSite(new DiskFileSystem(top), FolderPath(output), variables, NewShell(top, variables))
        {
            Arguments = arguments,
            Given = layout,
            ShellIn = folder => NewShell(folder, variables),
        };
        Project = Recognizer.Recognize(site, dialect, ProjectFile, readsBuild: !options.AsGiven);
        Disk = new DiskFileSystem(options.AsGiven ? options.Tree : Project.WorkFolder);
        host = new(() => NewHost(variables));
        tree = new(() => WarnOfForgottenCompiler(GenerateAndLoad()));
    }

    public Project Project { get; }

    /// <summary>The top of the sources, as an absolute path.</summary>
    public string Folder => Sources.Folder;

    /// <summary>The top Kconfig file, from <see cref="Folder"/>.</summary>
    public string Root => Project.Root;

    /// <exception cref="KconfigException">The Kconfig files have errors.</exception>
    public KconfigTree Tree => tree.Value;

    public string ConfigPath => Disk.Resolve(Host.Variable(ConfigVariable) ?? Project.UsualConfigName);

    /// <summary>As <see cref="Locate"/> has completed them.</summary>
    internal WorkspaceOptions Options { get; }

    /// <summary>Null where the tree has none.</summary>
    internal ProjectFile? ProjectFile { get; }

    internal DiskFileSystem Sources => Project.Site.Tree;

    /// <summary>The folder in which the project's <c>conf</c> would run.</summary>
    internal DiskFileSystem Disk { get; }

    internal Host Host => host.Value;

    internal IConsole Console => new RunConsole(Options.Dialogue, Options.Report);

    private string ConfigVariable => Project.Dialect?.ConfigVariable ?? "KCONFIG_CONFIG";

    public void Dispose()
    {
        shells.ForEach(shell => shell.Dispose());
        RemoveStandInFolder();
    }

    /// <summary>The same tree, perhaps for another architecture. The caller disposes it.</summary>
    /// <param name="architecture">Null for this one's.</param>
    /// <param name="report">Without it, neither warnings nor what the probes print are shown.</param>
    internal Workspace OpenAgain(string? architecture, Action<Diagnostic>? report = null) => new(Options with
    {
        Architecture = architecture ?? Options.Architecture,
        Cache = Options.Cache ?? sharedProbes,
        Report = report,
        ProbeErrors = report is null ? null : Options.ProbeErrors,
    });

    // `conf` is told all that it needs.
    private ProjectLayout LayoutOf(WorkspaceOptions options, string top)
    {
        var flags = new ProjectLayout
        {
            Root = options.Root is { } root ? new Fact(root, "named by --kconfig") : null,
            Config = options.Config is { } config ? new Fact(Path.GetFullPath(config), "named by --config") : null,
        };
        if (options.AsGiven || ProjectFile is null)
            return flags;
        return flags.Over(ProjectFile.LayoutFor(options.Output ?? top, options.Variables));
    }

    /// <summary>This workspace with a tree that the caller has loaded, as from unsaved text. It owns nothing.</summary>
    internal Workspace WithTree(KconfigTree loaded)
    {
        var view = (Workspace)MemberwiseClone();
        view.tree = new(loaded);
        return view;
    }

    private Host NewHost(Dictionary<string, string> given)
    {
        if (Options.AsGiven)
            return new Host(Disk, given, NewShell(Disk.Folder, given));

        var variables = new Dictionary<string, string>(given);
        Export(variables);
        if (Project.Site.Given.Config is { } config)
            variables[ConfigVariable] = Sources.Resolve(config.Value);
        var shell = NewShell(PrepareWorkFolder(variables), variables);
        return new Host(Project.Files(Disk), variables, shell) { MoreVariables = Project.Exported };
    }

    private IShell? NewShell(string folder, IReadOnlyDictionary<string, string> variables)
    {
        if (Options.NoShell)
            return Options.StandInShell;
        var shell = new ProbeShell(folder, variables, Options.Cache, Options.ProbeErrors ?? (_ => { }));
        lock (shells)
            shells.Add(shell);
        return shell;
    }

    private KconfigTree Load(Host source)
    {
        string root = Project.PathToLoad(Root);
        if (source.Shell is ProbeShell probes)
        {
            source = probes.LookAhead(source, root, Project.Dialect ?? DialectCatalog.Latest, !Options.ForgetsText);
            source = source with { Shell = Project.Surround(probes, source.Variables) };
        }
        var options = new LoadOptions
        {
            Root = root,
            Dialect = Project.Dialect,
            Report = Options.Report,
            AllowLoops = Options.AllowLoops,
            NamesProbes = Options.NamesProbes,
            Cancellation = Options.Cancellation,
        };
        KconfigTree loaded;
        try
        {
            loaded = TreeLoader.Load(source with { Opened = CountBytes() }, options);
        }
        catch (KconfigException e)
        {
            throw new KconfigException([.. WithHints(e.Diagnostics), .. Doubts(Severity.Warning)]);
        }
        if (Options.AsGiven)
            RequireCertainty();
        else if (Options.OnlyReads)
            WarnOfDoubts();
        return loaded;
    }

    private Action<SourceFile>? CountBytes()
    {
        if (Options.LoadProgress is not { } progress)
            return null;
        long bytes = 0;
        return file =>
        {
            bytes += file.Length;
            progress(bytes);
        };
    }

    // One step mends all the files that it generates, so only the first of them is named.
    private IEnumerable<Diagnostic> WithHints(IEnumerable<Diagnostic> errors)
    {
        HashSet<string> given = [];
        foreach (var error in errors)
        {
            if (error.Id != "missing-file" || HintFor(error) is not { } hint)
                yield return Project.Tool is { } tool ? ForkKeywords.Explain(error, tool) : error;
            else if (given.Add(hint))
                yield return error with { Notes = [hint] };
        }
    }

    private string? HintFor(Diagnostic missing)
    {
        if (missing.Location is not null || Project is TracedProject { Build.Call: not null } && Options.Root is null)
            return Project.HowToGenerate(missing.Message);
        return Options.AsGiven ? null : $"looked in {Folder}; name the tree with -C, or its top file with --kconfig";
    }
}
