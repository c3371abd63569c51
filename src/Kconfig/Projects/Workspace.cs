using Kconfig.Probes;

namespace Kconfig.Projects;

/// <summary>Says which tree to open and how. Paths are absolute, or relative to the process's folder; a setting here beats a variable.</summary>
public sealed record WorkspaceOptions
{
    public required string Tree { get; init; }

    /// <summary>The environment of the tree and its commands. The library never reads the process's own.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string> { ["PATH"] = "/usr/local/bin:/usr/bin:/bin" };

    /// <inheritdoc cref="LoadOptions.Cancellation"/>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Where <c>.config</c> and the generated files live; by default, in the tree.</summary>
    public string? Output { get; init; }

    public string? Architecture { get; init; }

    public string? Dialect { get; init; }

    /// <summary>The top Kconfig file, from the top of the tree.</summary>
    public string? Root { get; init; }

    /// <summary>The file to use as <c>.config</c>.</summary>
    public string? Config { get; init; }

    /// <summary>Remembers the answers of compiler probes. Whoever supplies it saves it.</summary>
    public ProbeCache? Cache { get; init; }

    /// <summary>Run no command at all, for a tree that is not trusted.</summary>
    public bool NoShell { get; init; }

    /// <summary>Be <c>conf</c>: run in <see cref="Tree"/> with the variables as they are, and take only the dialect from the project.</summary>
    public bool AsGiven { get; init; }

    /// <inheritdoc cref="LoadOptions.AllowLoops"/>
    public bool AllowLoops { get; init; }

    /// <inheritdoc cref="LoadOptions.NamesProbes"/>
    public bool NamesProbes { get; init; }

    /// <summary>
    /// Holds no Kconfig file once it is parsed, and reads it again if a message needs it. This saves a third of the memory, and suits a
    /// short run that shows no prompts or help.
    /// </summary>
    internal bool ForgetsText { get; init; }

    /// <summary>Receives the tree's warnings.</summary>
    public Action<Diagnostic>? Report { get; init; }

    /// <summary>Receives what probes write to their standard error, in the order in which the tree asks for them.</summary>
    public Action<ReadOnlySpan<byte>>? ProbeErrors { get; init; }
}

/// <summary>A source tree on disk with its build folder: the project recognised, its variables worked out, and its Kconfig files loaded on demand.</summary>
public sealed class Workspace : IDisposable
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
            throw new KconfigException("missing-file", $"there is no folder {options.Tree}");
        var variables = new Dictionary<string, string>(options.Variables);
        if (options.Architecture is { } architecture)
            variables["ARCH"] = architecture;
        string? named = options.Dialect ?? variables.GetValueOrDefault("KCONF_DIALECT");
        var dialect = named is [_, ..] ? DialectCatalog.Named(named) : null;

        string top = Posix.RealPath(options.AsGiven ? Path.Combine(options.Tree, variables.GetValueOrDefault("srctree", "")) : options.Tree);
        string output = options.Output ?? Path.Combine(top, variables.GetValueOrDefault("KBUILD_OUTPUT", ""));
        var site = new ProjectSite(new DiskFileSystem(top), Posix.RealPath(output), variables, NewShell(top, variables));
        Project = Recognizer.Recognize(site, dialect);
        Disk = new DiskFileSystem(options.AsGiven ? options.Tree : Project.WorkFolder);
        host = new(() => NewHost(variables));
        tree = new(() => Load(Host));
    }

    public Project Project { get; }

    /// <summary>The top of the sources.</summary>
    public DiskFileSystem Sources => Project.Site.Tree;

    /// <summary>The folder in which the project's <c>conf</c> would run.</summary>
    public DiskFileSystem Disk { get; }

    public Host Host => host.Value;

    public string Root => options.Root ?? Project.Root;

    /// <exception cref="KconfigException">The Kconfig files have errors.</exception>
    public KconfigTree Tree => tree.Value;

    public string ConfigPath => Disk.Resolve(Host.Variable(Project.Dialect?.ConfigVariable ?? "KCONFIG_CONFIG") ?? ".config");

    /// <summary>The present <c>.config</c>, or the defaults where there is none.</summary>
    public Configuration Read(IConsole? console = null) => Run([new Step(ConfMode.OldDefconfig)], console ?? new HeldConsole(), silent: true).Configuration;

    /// <summary>
    /// Runs the steps of a goal in memory and returns the last, for the caller to look at and write.
    /// Several threads may do this at once.
    /// </summary>
    public ConfSession Run(IEnumerable<Step> steps, IConsole console, uint seed = 0, bool silent = false)
    {
        ConfSession? last = null;
        foreach (var step in steps)
        {
            var stepHost = step.Variables is { } extra
                ? Host with { Variables = Host.Variables.Concat(extra).GroupBy(v => v.Key).ToDictionary(g => g.Key, g => g.Last().Value) }
                : Host;
            var session = new ConfSession(step.Variables is null ? Tree : Load(stepHost), stepHost,
                Disk, console)
            { Exact = options.AsGiven, Seed = seed, Silent = silent };
            List<ConfigInput>? inputs = step.Inputs?.Invoke(last?.Configuration).ToList();
            if (step.OnTop)
                inputs!.Insert(0, last is null ? OpenConfig(session) : new ConfigInput(new SourceFile(Intermediate, last.Render().ToArray())));
            session.Prepare(step.Mode, inputs);
            last = session;
        }
        return last ?? throw new ArgumentException("A goal needs at least one step.", nameof(steps));
    }

    /// <summary>The name under which the result of one step is read by the next.</summary>
    public static string Intermediate => "(the step before)";

    public void Write(ConfSession session)
    {
        session.Write();
        Project.PrepareOutput();
    }

    /// <summary>Writes a configuration as <c>.config</c>, with whatever the project's own tools would write beside it.</summary>
    public void Write(Configuration configuration, IConsole? console = null, bool silent = false) =>
        Write(new ConfSession(Tree, Host, Disk, console ?? new HeldConsole()) { Configuration = configuration, Exact = options.AsGiven, Silent = silent });

    /// <summary>What the project's <c>savedefconfig</c> writes.</summary>
    public byte[] Minimal(Configuration configuration) =>
        RawText.Encode(Project.FinishDefconfig(RawText.Decode(ConfigWriter.Defconfig(configuration).Span), configuration));

    public void Dispose() => shells.ForEach(shell => shell.Dispose());

    private ConfigInput OpenConfig(ConfSession session) => Disk.Exists(session.ConfigPath)
        ? session.OpenCurrent()!
        : throw new KconfigException("missing-file", $"there is no {ConfigPath} yet", null, "make one first, with `kconf defconfig` or `kconf alldefconfig`");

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

    private ProbeShell? NewShell(string folder, IReadOnlyDictionary<string, string> variables)
    {
        if (options.NoShell)
            return null;
        shells.Add(new ProbeShell(folder, variables, options.Cache, options.ProbeErrors ?? (_ => { })));
        return shells[^1];
    }

    private KconfigTree Load(Host with)
    {
        with = (with.Shell as ProbeShell)?.LookAhead(with, Root, Project.Dialect ?? DialectCatalog.Latest, !options.ForgetsText) ?? with;
        try
        {
            return TreeLoader.Load(with, new LoadOptions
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
