using Kconfig.Conf;
using Kconfig.Evaluation;
using Kconfig.Make;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Projects;

// Each goal does what the build's own does. One that the build lacks is the tool's mode of that name.
internal sealed partial class TracedProject
{
    private const string Suffix = "_defconfig";

    private protected override IEnumerable<string> UsualDefconfigFolders =>
        FoundDefconfigFolders is [_, ..] found ? found.Select(folder => folder.Value) : base.UsualDefconfigFolders;

    private IReadOnlyList<Fact> FoundDefconfigFolders => field ??= Locked(FindDefconfigFolders);

    private ToolCall? SaveCall => CallOf("savedefconfig", ConfMode.SaveDefconfig);

    // Kconfiglib's script for the header has no goal of its own, only the rule for that file.
    private ToolCall? SyncCall => field ??= Locked(() =>
    {
        string? header = Build.Call?.Command.Recipe.Makefile.TargetOfRecipeWith("genconfig");
        string[] goals = ["syncconfig", "silentoldconfig", header ?? ""];
        var calls = goals.SelectMany(goal => TryFollow(goal)?.Calls ?? []);
        return calls.FirstOrDefault(call => call.Mode == ConfMode.SyncConfig);
    });

    public override IEnumerable<string> Defconfigs()
    {
        if (Known?.DefconfigPattern is not { } pattern)
            return base.Defconfigs();
        var files = DefconfigFolders.Where(folder => folder != ".").SelectMany(folder => FilesUnder(folder, depth: 1));
        return files.Where(path => MakeText.Stem(pattern, Path.GetFileName(path)) is not null);
    }

    public override string NameOf(string defconfig)
    {
        bool Holds(string folder) => defconfig.StartsWith($"{folder}/", StringComparison.Ordinal);

        string? folder = DefconfigFolders.FirstOrDefault(Holds);
        return folder is null ? base.NameOf(defconfig) : defconfig[(folder.Length + 1)..];
    }

    internal override string? FindDefconfig(string name) =>
        base.FindDefconfig(name)
        ?? (Known?.DefconfigPattern is { } pattern ? base.FindDefconfig(pattern.Replace("%", name)) : null);

    internal override IReadOnlyList<Step> Defconfig(string? name)
    {
        if (name is not null && (Site.Given.DefconfigFolders.Count > 0 || Known?.DefconfigPattern is not null))
        {
            if (FindDefconfig(name) is not null)
                return base.Defconfig(name);
        }
        return Locked(() => name is null ? UsualDefconfig() : NamedDefconfig(name)) ?? base.Defconfig(name);
    }

    internal override IReadOnlyList<Step> Goal(ConfMode mode) => Locked(() =>
    {
        if (mode == ConfMode.SyncConfig)
            return [new Step(mode) { Command = SyncCall?.Command }];
        string name = mode == ConfMode.OldAskConfig ? "config" : mode.ToString().ToLowerInvariant();
        return Steps(name) ?? (mode.Fills() ? base.Goal(mode) : Opening(mode));
    });

    internal override IReadOnlyList<Step> Opening(ConfMode mode)
    {
        if (Build.Call is not { } call || Site.Tree.Exists(OnDisk(ConfigOfBuild)))
            return base.Opening(mode);
        return Locked(() => new GoalPlan(this, Build.Goal!).UpTo(call, mode));
    }

    internal override bool HasGoal(string name) =>
        Locked(() => TryFollow(name) is { } goal && goal.OwnCalls.Any());

    internal override IReadOnlyList<string>? MakeWordsFor(string defconfig) => Locked<string[]?>(() =>
    {
        if (Known?.DefconfigVariable is { } variable)
            return ["defconfig", $"{variable}={defconfig}"];
        string[] goals = [Path.GetFileName(defconfig), Path.GetFileName(Path.GetDirectoryName(defconfig)) ?? ""];
        string path = Site.Tree.Resolve(defconfig);
        string? goal = goals.FirstOrDefault(name => InputsOf(name).Any(input => input.Path == path));
        return goal is null ? null : [goal];
    });

    internal override string SavedDefconfigPath(Configuration configuration) =>
        SaveCall is { File: { } file } call && !IsMoved
            ? call.Command.PathOf(file)
            : base.SavedDefconfigPath(configuration);

    internal override string FinishDefconfig(string text, Configuration configuration) => Locked(() =>
    {
        if (SaveCall is { File: not null } call)
            new GoalPlan(this, Build.Follow("savedefconfig")).CheckSaved(call);
        return text;
    });

    // Those that the call of this step sets otherwise than the project's usual one.
    internal override IReadOnlyDictionary<string, string>? VariablesOf(Step step, Func<KconfigTree> tree)
    {
        var command = step.Command ?? step.Mode switch
        {
            ConfMode.SaveDefconfig => SaveCall?.Command,
            ConfMode.Defconfig => CallOf("defconfig", ConfMode.Defconfig)?.Command,
            _ => null,
        };
        if (command is null || ReferenceEquals(command, Build.Call?.Command))
            return null;
        var read = tree().Variables.Select(variable => variable.Key).Union(variables.Asked);
        var names = read.Where(name => !BuildVariables.IsSettingOfTool(name)).Union(OwnSettings(command));
        var own = new BuildVariables(Site, name => command.Variable(name) ?? UsualVariable(name), null, Doubt);
        var changed = names.Where(name => own.Ask(name) != variables.Ask(name));
        var values = changed.ToDictionary(name => name, name => own.Ask(name) ?? "");
        if (step.Mode == ConfMode.SyncConfig && SyncCall?.Header is { } header && !IsMoved)
            values["KCONFIG_AUTOHEADER"] = command.PathOf(header);
        return values;
    }

    // The plan has dealt with the files that the tool reads.
    private IEnumerable<string> OwnSettings(TracedCommand command) => command.Own.Keys.Where(name =>
        BuildVariables.IsSettingOfTool(name)
        && name != Seed
        && name != ConfigVariable
        && !(IsMoved && GeneratedFiles.Any(file => file.Variable == name)));

    private TracedGoal? TryFollow(string name)
    {
        try
        {
            return Build.Call is null || name.Length == 0 ? null : Build.Follow(name);
        }
        catch (KconfigException)
        {
            // The goal was only looked at. Whoever runs it gets the error.
            return null;
        }
    }

    private ToolCall? CallOf(string goal, ConfMode mode) =>
        Locked(() => TryFollow(goal)?.OwnCalls.FirstOrDefault(call => call.Mode == mode));

    private IReadOnlyList<Step>? Steps(string goal, bool withIncludes = false)
    {
        if (Build.Call is null)
            return null;
        var plan = new GoalPlan(this, Build.Follow(goal));
        var steps = plan.Whole(withIncludes);
        if (plan.Missing is not { } missing)
            return steps;
        string message = $"`make {goal}` reads {missing}, which is not there";
        throw new KconfigException("missing-file", message, plan.Inputs[^1].Location, Examples());
    }

    // A build with no such goal may start from a defconfig whenever it has no configuration.
    private IReadOnlyList<Step>? UsualDefconfig()
    {
        if (Known?.DefconfigVariable is { } variable && Site.Arguments.GetValueOrDefault(variable) is { } named)
            return [DefconfigFile(OpenOwn(named))];
        if (Steps("defconfig") is { } steps)
            return steps;
        return InputsOf(ConfigTarget).Count > 0 ? Steps(ConfigTarget, withIncludes: true) : null;
    }

    private string ConfigTarget => variables.Ask(ConfigVariable) ?? UsualConfigName;

    private IReadOnlyList<Step>? NamedDefconfig(string name)
    {
        if (Build.Call is null)
            return null;
        string[] goals = name.EndsWith(Suffix, StringComparison.Ordinal) ? [name] : [name + Suffix, name];
        foreach (string goal in goals)
        {
            if (TryFollow(goal) is { } traced && new GoalPlan(this, traced).Whole() is { } steps)
                return steps;
        }
        return null;
    }

    private List<(string Path, Location Location)> InputsOf(string name)
    {
        if (TryFollow(name) is not { } goal)
            return [];
        var plan = new GoalPlan(this, goal);
        try
        {
            plan.Whole(withIncludes: true);
        }
        catch (KconfigException)
        {
            // What it read up to there still shows where the files are.
        }
        return plan.Inputs;
    }

    // A goal that no project has shows where the rule for all of them looks.
    private IReadOnlyList<Fact> FindDefconfigFolders()
    {
        if (Known?.Layout.DefconfigFolders is [_, ..] usual)
            return usual;
        string[] goals = [$"no-such{Suffix}", "defconfig", ConfigTarget];
        var folders =
            from input in goals.SelectMany(InputsOf)
            let folder = Path.GetDirectoryName(input.Path)!
            where input.Path.EndsWith("defconfig", StringComparison.Ordinal) && Directory.Exists(folder)
            select new Fact(Site.Make.Shorten(folder), $"{input.Location}");
        return [.. folders.DistinctBy(folder => folder.Value)];
    }
}
