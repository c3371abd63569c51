using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>Turns the commands of a goal into steps, and refuses a recipe that does more than we can follow.</summary>
internal sealed class GoalPlan(TracedProject project, TracedGoal goal)
{
    private readonly ProjectSite site = project.Site;
    private readonly string config = project.ConfigOfBuild;
    private readonly RecipeFiles files = new(project.Site, project.OnDisk);
    private readonly List<Step> steps = [];
    private bool takesDefaults;

    /// <summary>A file that the goal reads, and that is not there.</summary>
    public string? Missing { get; private set; }

    /// <summary>The defconfigs and seeds that it reads from disk, or would if they were there.</summary>
    public List<(string Path, Location Location)> Inputs { get; } = [];

    private string Remedy => $"run `{project.Build.CommandFor(goal.Name)}`";

    /// <summary>Null where the build has no such goal, or it lacks its file.</summary>
    /// <exception cref="KconfigException">make would stop, or only make can do it.</exception>
    public IReadOnlyList<Step>? Whole(bool withIncludes = false)
    {
        ToolCall[] own = [.. withIncludes ? goal.Calls : goal.OwnCalls];
        if (own.Length == 0 && !goal.Trace.HasRule)
            return null;
        Follow(goal.Trace.Commands, own is [{ Mode: ConfMode.SyncConfig } only] ? only : null);
        if (Missing is not null)
            return null;
        RefuseFailure();
        var last = files[config];
        if (last?.Obscured is { } command)
            throw Refusal(command);
        if (steps.Count > 0 && own.Length > 0)
        {
            bool isResult = last is { Original: not null } && ReferenceEquals(last.Step, steps[^1]);
            return isResult || steps[^1].Mode.OnlyLists() ? steps : throw Refusal(goal.Trace.Commands[^1]);
        }
        // A goal that only copies a file leaves it to the next run of the tool.
        if (own.Length == 0 && files.IsChanged(config) && last is { Step: null })
            return [Step.Reading(ConfMode.OldDefconfig, Input(last, config, result: null))];
        return goal.Trace.Commands.LastOrDefault(IsInGoal) is { } other ? throw Refusal(other) : null;
    }

    /// <summary>What the build does before a call, and then a run in another mode in its place.</summary>
    public IReadOnlyList<Step> UpTo(ToolCall call, ConfMode mode)
    {
        Follow(goal.Trace.Commands.TakeWhile(command => !ReferenceEquals(command, call.Command)), sync: null);
        if (files[config] is not { Obscured: null } content || !files.IsChanged(config))
            return [new Step(mode)];
        Add(mode, call.Command, content, config);
        return steps;
    }

    /// <summary>Refuses a recipe that changes the minimal configuration after the tool has saved it.</summary>
    public void CheckSaved(ToolCall save)
    {
        string path = save.Command.PathOf(save.File!);
        var saved = Content.Of("");
        files[path] = saved;
        foreach (var command in goal.Trace.Commands.SkipWhile(each => !ReferenceEquals(each, save.Command)).Skip(1))
        {
            files.Apply(command);
            if (!ReferenceEquals(files[path], saved))
                throw Refusal(command);
        }
    }

    private void RefuseFailure()
    {
        if (goal.Trace.Failure is { } failure)
            throw new KconfigException([failure]);
        // A user who names the root has taken over from the Makefile.
        if (goal.Trace.Unknown is { } unknown && site.Given.Root is null)
        {
            string message = $"cannot tell what `make {goal.Name}` does: {unknown.Message}";
            throw new KconfigException("needs-make", message, unknown.Location, Remedy);
        }
    }

    private bool IsInGoal(TracedCommand command) => command.Recipe.Setting.Targets is [var only] && only == goal.Name;

    // The headers are left to `syncconfig`, unless that is all that the goal does.
    private void Follow(IEnumerable<TracedCommand> commands, ToolCall? sync)
    {
        foreach (var command in commands)
        {
            var call = goal.Calls.FirstOrDefault(each => ReferenceEquals(each.Command, command));
            if (call is null)
                Follow(command);
            else if (call.Mode != ConfMode.SyncConfig || ReferenceEquals(call, sync))
                Follow(call);
        }
    }

    private void Follow(TracedCommand command)
    {
        if (command.Program == "yes")
            takesDefaults = command.Words is [_, ""];
        if (command.Words.Any(word => Path.GetFileName(word) == project.Known?.OnlyChecks))
            return;
        files.Apply(command);
        // A script needs no argument to find the configuration. Those that prepare a known project leave it alone.
        bool isNear = IsInGoal(command) || goal.OwnCalls.Any(call => SharesRecipe(call.Command, command));
        bool isSuspect = isNear || (project.Known is null && command.Recipe.Setting.Targets[^1] != OutputFolder.Target);
        if (!isSuspect || project.Build.ScriptOf(command) is not { } script || script == project.Known?.StandIn)
            return;
        string text = site.Text(script);
        if (text.Contains(Path.GetFileName(config)) || text.Contains("KCONFIG_CONFIG"))
            files.Obscure(config, command);
    }

    private static bool SharesRecipe(TracedCommand one, TracedCommand other) =>
        ReferenceEquals(one.Recipe.Setting, other.Recipe.Setting);

    private void Follow(ToolCall call)
    {
        var command = call.Command;
        bool isForAnotherTree = call.Root is not null && project.RootOf(call) != project.RootOf(project.Build.Call!);
        bool isClear = command.IsCertain && call.Unknown is null && !command.Text.Contains('…');
        if (call.Mode is not { } mode || !isClear || isForAnotherTree)
            throw Refusal(command);
        if (mode == ConfMode.SaveDefconfig)
        {
            files.Obscure(command.PathOf(call.File ?? "defconfig"), command);
            return;
        }
        if (mode.Asks() && IsFed(command))
            mode = takesDefaults ? ConfMode.OldDefconfig : throw Refusal(command);

        string path = project.ConfigOf(command.Folder, command.Variable);
        string? named = mode.Fills() ? command.Variable("KCONFIG_ALLCONFIG") : call.File;
        Content? input = null;
        if (named is not (null or "" or "1"))
            input = Open(command, named);
        else if (!mode.Fills() && mode != ConfMode.Defconfig && (files.IsChanged(path) || path != config))
            input = files[path] ?? Content.Of("");
        if (input?.Obscured is { } cause)
            throw Refusal(cause);
        Add(mode, command, input, named ?? path);
        if (!mode.OnlyLists())
            files[path] = Content.ResultOf(steps[^1], path);
    }

    private static bool IsFed(TracedCommand? command) =>
        command is not null && (command.ReadsPipe || IsFed(command.Recipe.Caller));

    // As the tool does: as named, and failing that under `srctree`.
    private Content Open(TracedCommand command, string name)
    {
        string path = command.PathOf(name);
        if (files[path] is null && command.Variable("srctree") is [_, ..] sources && !Path.IsPathRooted(name))
            path = command.PathOf($"{sources}/{name}");
        if (!files.IsChanged(path) || files[path] is { Step: null, Original: not null })
            Inputs.Add((files[path]?.Original ?? path, command.Location));
        if (files[path] is null)
            Missing ??= site.Make.Shorten(path);
        return files[path] ?? Content.Of("");
    }

    private void Add(ConfMode mode, TracedCommand command, Content? input, string name)
    {
        // Only the step before is at hand, and one whose result nothing reads need not run.
        if (input?.Step is null)
            steps.Clear();
        else if (!ReferenceEquals(input.Step, steps[^1]))
            throw Refusal(command);
        var step = input is null ? new Step(mode) : new Step(mode, result => [Input(input, name, result)]);
        steps.Add(step with { Command = command });
    }

    private ConfigInput Input(Content content, string name, Evaluation.Configuration? result)
    {
        if (content is { Step: not null, Original: not null })
            return ConfigInput.Carrying(result!);
        string shown = site.Make.Shorten(content.Original ?? name);
        return new ConfigInput(new SourceFile(shown, RawText.Encode(content.Text(result))));
    }

    private KconfigException Refusal(TracedCommand command)
    {
        string message = $"the recipe of {goal.Name} is more than kconf can follow: it runs `{command.Text}`";
        return new KconfigException("needs-make", message, command.Location, Remedy);
    }
}
