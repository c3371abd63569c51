using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Adopting;

/// <summary>One configuration to compare.</summary>
/// <param name="Name">For the user.</param>
/// <param name="Goal">What make is asked for; nothing stands for the file of the configuration.</param>
/// <param name="Steps">What kconf does for the same.</param>
internal sealed record TrialPlan(string Name, IReadOnlyList<string> Goal, Func<Project, IReadOnlyList<Step>> Steps)
{
    private static readonly ConfMode[] Fills = [ConfMode.AllNoConfig, ConfMode.AllYesConfig, ConfMode.AllDefConfig];

    /// <summary>Gives the <c>.config</c> that both sides start from; null where they start with none.</summary>
    public Func<Workspace, byte[]>? Start { get; private init; }

    /// <summary>The goals that need no file, every defconfig, and some random configurations.</summary>
    public static List<TrialPlan> All(Project project, int randomCount)
    {
        List<TrialPlan> plans = [.. OfGoals(project, randomCount)];
        // Some builds have no goals for configuring, and make the file when they need it.
        return plans.Count > 0 ? plans : [new TrialPlan("defconfig", [], own => own.Defconfig(null))];
    }

    private static IEnumerable<TrialPlan> OfGoals(Project project, int randomCount)
    {
        if (project.HasGoal("defconfig") && HasUsualDefconfig(project))
            yield return Named(project, "defconfig");
        foreach (var mode in Fills.Where(mode => project.HasGoal(GoalOf(mode))))
            yield return new TrialPlan(GoalOf(mode), [GoalOf(mode)], own => own.Goal(mode));
        foreach (string name in project.Defconfigs().Select(project.NameOf).Where(name => name != "defconfig"))
            yield return Named(project, name);
        bool updates = project.HasGoal("olddefconfig") || project.HasGoal("oldconfig");
        for (uint seed = 1; updates && seed <= randomCount; seed++)
        {
            uint own = seed;
            yield return Update(project, $"random-{seed}", workspace => PartOfRandom(workspace, own));
        }
    }

    /// <summary>A goal, or one of the project's defconfigs.</summary>
    /// <exception cref="KconfigException">The project has neither of that name.</exception>
    public static TrialPlan Named(Project project, string name)
    {
        if (Fills.Where(mode => GoalOf(mode) == name).ToArray() is [var fill])
            return new TrialPlan(name, [name], own => own.Goal(fill));
        if (name == "defconfig")
            return new TrialPlan(name, [name], own => own.Defconfig(null));
        string? path = project.FindDefconfig(name);
        if (path is null)
        {
            project.Defconfig(name);
            return new TrialPlan(name, [name], own => own.Defconfig(name));
        }
        string goal = project.NameOf(path);
        if (project.MakeWordsFor(path) is { } words)
            return new TrialPlan(goal, words, own => own.Defconfig(goal));
        // The build has no goal for it, so people copy it to .config.
        return Update(project, goal, workspace => workspace.Sources.Read(path)!);
    }

    private static string GoalOf(ConfMode mode) => mode.ToString().ToLowerInvariant();

    private static bool HasUsualDefconfig(Project project)
    {
        try
        {
            return project.Defconfig(null).Count > 0;
        }
        catch (KconfigException e) when (e.Diagnostics[0].Id is "usage" or "missing-file")
        {
            return false;
        }
    }

    private static TrialPlan Update(Project project, string name, Func<Workspace, byte[]> start)
    {
        var mode = project.HasGoal("olddefconfig") ? ConfMode.OldDefconfig : ConfMode.OldConfig;
        return new TrialPlan(name, [GoalOf(mode)], own => own.Goal(mode)) { Start = start };
    }

    // With every third line left out, defaults have their say too.
    private static byte[] PartOfRandom(Workspace workspace, uint seed)
    {
        var random = workspace.Run([Step.Reading(ConfMode.RandConfig)], seed).Configuration;
        string[] lines = RawText.Decode(ConfigWriter.DotConfig(random).Span).Split('\n');
        return RawText.Encode(string.Concat(lines.Where((_, i) => (i + seed) % 3 != 0).Select(line => line + "\n")));
    }
}
