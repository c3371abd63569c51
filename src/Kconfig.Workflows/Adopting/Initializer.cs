using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Workflows.Adopting;

/// <summary>Writes <c>kconf.json</c>, with which every command works in a project with no flag.</summary>
/// <param name="workspace">Opened with whatever flags and variables the project needs, which are recorded.</param>
public sealed class Initializer(Workspace workspace)
{
    private const int MostSwitches = 8;
    private const int MostDefconfigs = 10;

    /// <summary>Replace a project file that is there.</summary>
    public bool Overwrites { get; init; }

    /// <summary>The command that generates the project's Kconfig files, to be recorded.</summary>
    public string? Generate { get; init; }

    /// <summary>Is told, before anything is run, that the project's own tool is about to be.</summary>
    public Action<string>? Announce { get; init; }

    /// <inheritdoc cref="Verifier.Progress"/>
    public Action<string>? Progress { get; init; }

    /// <summary>
    /// Writes the file and its schema, and returns the path of the first. Where the project's tool has changes that
    /// cannot be read from its source, it is first run as by <see cref="Verifier"/>, and switches are set until kconf
    /// agrees with it.
    /// </summary>
    /// <exception cref="KconfigException">Something is still unknown, and nothing is written.</exception>
    public string Write()
    {
        string path = workspace.Sources.Resolve(ProjectFile.Name);
        if (!Overwrites && Path.Exists(path))
            throw new KconfigException("file-exists", $"{path} is there already", null, "--force replaces it");

        // What an earlier file says of the dialect may be out of date, if it was worked out from the tool.
        var earlier = workspace.ProjectFile ?? new ProjectFile();
        if (earlier.Tool is not null)
            earlier = earlier with { Dialect = null, Switches = [], Tool = null };
        earlier = earlier with { Generate = Generate ?? earlier.Generate };
        if (earlier.Generate is { } command && !workspace.Options.NoShell)
            Announce?.Invoke($"`{command}`, which generates the Kconfig files");
        using var fresh = new Workspace(workspace.Options with
        {
            ProjectFile = earlier,
            OnlyReads = false,
            Output = null,
        });
        var settings = Describe(fresh, earlier);
        if (fresh.Project.Doubts.Exists(doubt => doubt.Id == ToolReading.DoubtId))
            settings = Settle(settings);
        using var settled = new Workspace(workspace.Options with { ProjectFile = settings, Dialect = "" });
        settled.Read();
        settled.RequireCertainty();

        SafeFile.Write(workspace.Sources.Resolve(ProjectFileWriter.SchemaName), ProjectFileWriter.Schema().Span);
        SafeFile.Write(path, ProjectFileWriter.Settings(settings).Span);
        return path;
    }

    private ProjectFile Describe(Workspace fresh, ProjectFile earlier)
    {
        var project = fresh.Project;
        var following = earlier.Following(fresh.Tree.Dialect);
        string? config = workspace.Options.Config;
        bool hasOwnFolders = project.Architecture is null && project.Defconfigs().Any();
        return following with
        {
            Root = fresh.Root,
            Tool = project.Tool?.Checksum(),
            Variables = earlier.Variables.Concat(workspace.Options.Arguments).Concat(Architecture())
                .GroupBy(variable => variable.Key)
                .ToDictionary(same => same.Key, same => same.Last().Value),
            DefconfigFolders = hasOwnFolders ? [.. project.DefconfigFolders.Where(IsInTree)] : earlier.DefconfigFolders,
            Config = config is null ? earlier.Config : Path.GetRelativePath(workspace.Folder, config),
        };
    }

    private KeyValuePair<string, string>[] Architecture() =>
        workspace.Options.Architecture is { } architecture ? [new("ARCH", architecture)] : [];

    private bool IsInTree(string folder) => !Path.IsPathRooted(folder) && workspace.Sources.Exists(folder);

    private ProjectFile Settle(ProjectFile settings)
    {
        var verifier = new Verifier(workspace) { Progress = Progress };
        var all = verifier.Plan([]);
        // The goals come first and the random ones last; a few defconfigs between them are enough.
        List<TrialPlan> plans = [.. all.Take(MostDefconfigs).Union(all.TakeLast(verifier.RandomCount))];
        Announce?.Invoke("the project's make, in a scratch copy of the tree, as its tool has changes of its own");
        using var scratch = verifier.CopyTree();
        for (int round = 0; ; round++)
        {
            if (FirstDifference(scratch, plans, settings) is not { } trial)
                return settings;
            if (trial.Switch is not var (name, text) || round == MostSwitches)
                throw Unsettled(trial);
            var changed = Switches.Named(name)!;
            var others = settings.Switches.Where(each => each.Switch != changed);
            settings = settings with { Switches = [.. others, (changed, changed.Parse(text))] };
        }
    }

    private Trial? FirstDifference(ScratchTree scratch, List<TrialPlan> plans, ProjectFile settings)
    {
        List<Trial> failures = [];
        foreach (var plan in plans)
        {
            Progress?.Invoke(plan.Name);
            var trial = Verifier.Try(scratch, plan, settings, explains: true);
            if (trial.Verdict == Verdict.Different)
                return trial;
            if (trial.Verdict == Verdict.ToolFailed)
                failures.Add(trial);
        }
        if (failures.Count * 2 < plans.Count)
            return null;
        string message = $"the project's tool failed in {failures.Count} of {plans.Count} runs, so too little is known";
        throw new KconfigException("verify", message, null, failures[0].Theirs!.Split('\n'));
    }

    private static KconfigException Unsettled(Trial trial) => new(
        ToolReading.DoubtId,
        $"the project's tool gives another result for {trial.Name}, and no switch explains that",
        null,
        $"its line {trial.Line}: {trial.Theirs}",
        $"ours: {trial.Ours}");
}
