using Kconfig.Conf;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Probes;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// A source tree on disk with its build folder: the project recognised, its variables worked out, and its Kconfig
/// files loaded on demand.
/// </summary>
public sealed partial class Workspace : IDisposable
{
    private readonly List<ProbeShell> shells = [];
    private readonly Lazy<Host> host;
    private readonly Lazy<KconfigTree> tree;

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
        var arguments = new Dictionary<string, string>(options.Arguments);
        if (options.Architecture is { } architecture)
            arguments["ARCH"] = architecture;
        var variables = Overlay(options.Variables, arguments);
        string? named = options.Dialect ?? variables.GetValueOrDefault("KCONF_DIALECT");
        var dialect = named is [_, ..] ? DialectCatalog.Named(named) : null;

        string below = options.AsGiven ? variables.GetValueOrDefault("srctree", "") : "";
        string top = FolderPath(Path.Combine(options.Tree, below));
        string output = options.Output ?? Path.Combine(top, variables.GetValueOrDefault("KBUILD_OUTPUT", ""));
        var site = new ProjectSite(new DiskFileSystem(top), FolderPath(output), variables, NewShell(top, variables))
        {
            Arguments = arguments,
        };
        Project = Recognizer.Recognize(site, dialect);
        Disk = new DiskFileSystem(options.AsGiven ? options.Tree : Project.WorkFolder);
        host = new(() => NewHost(variables));
        tree = new(() => WarnOfForgottenCompiler(Load(Host)));
    }

    public Project Project { get; }

    /// <summary>The top of the sources, as an absolute path.</summary>
    public string Folder => Sources.Folder;

    /// <summary>The top Kconfig file, from <see cref="Folder"/>.</summary>
    public string Root => Options.Root ?? Project.Root;

    /// <exception cref="KconfigException">The Kconfig files have errors.</exception>
    public KconfigTree Tree => tree.Value;

    public string ConfigPath => Disk.Resolve(Host.Variable(ConfigVariable) ?? ".config");

    /// <summary>As <see cref="Locate"/> has completed them.</summary>
    internal WorkspaceOptions Options { get; }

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

    private Host NewHost(Dictionary<string, string> given)
    {
        if (Options.AsGiven)
            return new Host(Disk, given, NewShell(Disk.Folder, given));

        var variables = new Dictionary<string, string>(given);
        Export(variables);
        if (Options.Config is { } config)
            variables[ConfigVariable] = Path.GetFullPath(config);
        var shell = NewShell(PrepareWorkFolder(variables), variables);
        return new Host(Project.Files(Disk), variables, shell) { MoreVariables = Project.Exported };
    }

    private IShell? NewShell(string folder, IReadOnlyDictionary<string, string> variables)
    {
        if (Options.NoShell)
            return Options.StandInShell;
        var shell = new ProbeShell(folder, variables, Options.Cache, Options.ProbeErrors ?? (_ => { }));
        shells.Add(shell);
        return shell;
    }

    private KconfigTree Load(Host source)
    {
        if (source.Shell is ProbeShell probes)
            source = probes.LookAhead(source, Root, Project.Dialect ?? DialectCatalog.Latest, !Options.ForgetsText);
        var options = new LoadOptions
        {
            Root = Root,
            Dialect = Project.Dialect,
            Report = Options.Report,
            AllowLoops = Options.AllowLoops,
            NamesProbes = Options.NamesProbes,
            Cancellation = Options.Cancellation,
        };
        try
        {
            return TreeLoader.Load(source with { Opened = CountBytes() }, options);
        }
        catch (KconfigException e)
        {
            throw new KconfigException([.. e.Diagnostics.Select(WithHint)]);
        }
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

    private Diagnostic WithHint(Diagnostic error) =>
        error.Id == "missing-file" && HintFor(error) is { } hint ? error with { Notes = [hint] } : error;

    private string? HintFor(Diagnostic missing)
    {
        if (missing.Location is not null)
            return Project.HowToGenerate(missing.Message);
        return Options.AsGiven ? null : $"looked in {Folder}; name the tree with -C, or its top file with --kconfig";
    }
}
