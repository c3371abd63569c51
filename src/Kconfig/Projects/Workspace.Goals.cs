using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Projects;

// The goals of make. Each works in memory, and only Write and SyncConfig touch the disk.
public sealed partial class Workspace
{
    /// <exception cref="KconfigException">A configuration could come out wrong.</exception>
    internal DotConfigFile ConfigFile
    {
        get
        {
            RequireCertainty();
            return new DotConfigFile(Host, replacesLink: Options.AsGiven);
        }
    }

    /// <summary>
    /// The present <c>.config</c> as <c>olddefconfig</c> would leave it, or the defaults where there is none.
    /// </summary>
    /// <param name="dropped">Receives each line that did not take, with the reason.</param>
    public Configuration Read(Action<DroppedValue>? dropped = null)
    {
        var configuration = Make(Project.Opening(ConfMode.OldDefconfig), dropped);
        WarnOfDoubts();
        return configuration;
    }

    /// <summary>What <c>make NAME</c> gives; with no name, <c>make defconfig</c>.</summary>
    /// <param name="name">One of the project's defconfigs, with or without <c>_defconfig</c>.</param>
    /// <param name="dropped">Receives each line that did not take, with the reason.</param>
    /// <exception cref="KconfigException">The project has no such defconfig.</exception>
    public Configuration Defconfig(string? name = null, Action<DroppedValue>? dropped = null) =>
        Make(Project.Defconfig(name), dropped);

    /// <summary>
    /// A new configuration, with fragments merged into <paramref name="basis"/> as <c>kconf merge</c> does.
    /// </summary>
    /// <param name="basis">It is left as it is.</param>
    /// <param name="fragments">A later one wins over an earlier.</param>
    /// <param name="dropped">Receives each line of the fragments that did not take, with the reason.</param>
    public Configuration Merge(
        Configuration basis,
        IEnumerable<SourceFile> fragments,
        Action<DroppedValue>? dropped = null)
    {
        var opened = fragments.Select(file => Project.Input(file, asMeant: true));
        var session = Run([Step.Reading(ConfMode.OldDefconfig, [ConfigInput.Carrying(basis), .. opened])]);
        session.ReportDropped(dropped, request => !request.IsCarried);
        return session.Configuration;
    }

    public Configuration AllNoConfig() => Make(Project.Goal(ConfMode.AllNoConfig));

    public Configuration AllYesConfig() => Make(Project.Goal(ConfMode.AllYesConfig));

    public Configuration AllModConfig() => Make(Project.Goal(ConfMode.AllModConfig));

    public Configuration AllDefConfig() => Make(Project.Goal(ConfMode.AllDefConfig));

    /// <summary>The same seed gives the same result.</summary>
    public Configuration RandConfig(uint seed) => Run(Project.Goal(ConfMode.RandConfig), seed).Configuration;

    /// <summary>What the project's <c>savedefconfig</c> writes.</summary>
    public byte[] Minimal(Configuration configuration)
    {
        RequireCertainty();
        string text = RawText.Decode(ConfigWriter.Defconfig(configuration).Span);
        return RawText.Encode(Project.FinishDefconfig(text, configuration));
    }

    /// <summary>
    /// Writes a configuration as <c>.config</c>, with whatever the project's own tools would write beside it.
    /// </summary>
    /// <exception cref="KconfigException">A file cannot be written. Each is then whole, old or new.</exception>
    public void Write(Configuration configuration) => Write(new ConfSession(configuration.Tree, Host, Disk, Console)
    {
        Configuration = configuration,
        Exact = Options.AsGiven,
        Silent = Options.Silent,
    });

    /// <summary>
    /// Brings <c>auto.conf</c>, <c>autoconf.h</c> and the stamps up to date with the <c>.config</c> on disk.
    /// </summary>
    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public void SyncConfig() => Write(Run(Project.Goal(ConfMode.SyncConfig)));

    /// <summary>
    /// Runs the steps of a goal in memory and returns the last, for the caller to look at and write. Several threads
    /// may do this at once, each with a <paramref name="console"/> of its own.
    /// </summary>
    internal ConfSession Run(IEnumerable<Step> steps, uint seed = 0, IConsole? console = null)
    {
        ConfSession? last = null;
        foreach (var step in steps)
        {
            var session = Begin(step, seed, console ?? Console);
            var inputs = step.Inputs?.Invoke(last?.Configuration).ToList();
            if (step.Mode == ConfMode.Defconfig)
                inputs ??= [session.OpenDefconfig(null)];
            if (step.OnTop)
                inputs!.Insert(0, last is null ? OpenConfig(session) : ConfigInput.Carrying(last.Configuration));
            session.Prepare(step.Mode, inputs);
            last = session;
        }
        return last ?? throw new ArgumentException("A goal needs at least one step.", nameof(steps));
    }

    internal void Write(ConfSession session)
    {
        RequireCertainty();
        Project.CheckOutput();
        session.Write();
        Project.PrepareOutput();
    }

    private ConfSession Begin(Step step, uint seed, IConsole console)
    {
        var own = Project.VariablesOf(step, () => Tree);
        var stepHost = own is null ? Host : HostWith(own);
        var stepTree = own is null || own.Keys.All(BuildVariables.IsSettingOfTool) ? Tree : Load(stepHost);
        // Nobody should answer questions for a result that will be refused.
        if (step.Mode.Asks())
            RequireCertainty();
        if (step.Mode == ConfMode.SyncConfig && Project.GeneratedDoubt is { } doubt)
            throw new KconfigException([doubt]);
        return new ConfSession(stepTree, stepHost, Disk, console)
        {
            Exact = Options.AsGiven,
            Seed = seed,
            Silent = Options.Silent,
        };
    }

    private Configuration Make(IEnumerable<Step> steps, Action<DroppedValue>? dropped = null)
    {
        var session = Run(steps);
        session.ReportDropped(dropped, request => !request.IsMoot && !request.IsCarried);
        var result = session.Configuration;
        // A step with variables of its own loads a tree of its own, whose symbols are not the caller's.
        return result.Tree == Tree ? result : Make([Step.Reading(ConfMode.OldDefconfig, ConfigInput.Carrying(result))]);
    }

    private Host HostWith(IReadOnlyDictionary<string, string> extra) =>
        Host with { Variables = Overlay(Host.Variables, extra) };

    private ConfigInput OpenConfig(ConfSession session)
    {
        if (Disk.Exists(session.ConfigPath))
            return session.OpenCurrent()!;
        const string Remedy = "make one first, with `kconf defconfig` or `kconf alldefconfig`";
        throw new KconfigException("missing-file", $"there is no {ConfigPath} yet", null, Remedy);
    }
}
