using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>What make would run for a goal, and which of those commands call the Kconfig tool.</summary>
internal sealed record TracedGoal(string Name, Trace Trace, IReadOnlyList<ToolCall> Calls)
{
    /// <summary>Without the calls that make an included file, and so come before any goal.</summary>
    public IEnumerable<ToolCall> OwnCalls => Calls.Where(call => !call.Command.Recipe.IsForInclude);
}

/// <summary>Finds how a tree's Makefiles call its Kconfig tool. Its users hold the lock of the site's make.</summary>
internal sealed class BuildReader(ProjectSite site, ToolCopy? tool, KnownProject? known)
{
    private const int MostOtherGoals = 12;
    private const int LongestMakeScript = 1 << 20;

    // The menus come first: nearly every build has them, and they add nothing to the plain call.
    private static readonly string[] UsualGoals =
        ["menuconfig", "olddefconfig", "oldconfig", "config", "defconfig", "allnoconfig"];

    private readonly Dictionary<string, TracedGoal> traced = [];

    // The Makefile that is named with -f; none for the usual one.
    private string[] entry = [];

    /// <summary>The program that configures the project, where that is a Makefile of its own.</summary>
    public string? MakeScript => entry.FirstOrDefault();

    /// <summary>The call that stands for all: its root, folder and variables are the project's.</summary>
    public ToolCall? Call { get; private set; }

    /// <summary>The goal of that call.</summary>
    public TracedGoal? Goal { get; private set; }

    /// <summary>Why no call was found, where there is more to say.</summary>
    public Diagnostic? Obstacle { get; private set; }

    /// <summary>The top Makefile, for a build whose call was not found. Null where there is none to follow.</summary>
    public MakeVariables? Top { get; private set; }

    public void Search()
    {
        foreach (string[] files in MakeScripts().Select(script => new[] { script }).Prepend([]))
        {
            entry = files;
            traced.Clear();
            if (GoalsToTry().Any(FindCall))
                return;
        }
        entry = [];
        traced.Clear();
        Obstacle ??= Attempt(UnmetCondition);
    }

    /// <exception cref="KconfigException">The Makefiles cannot be followed.</exception>
    public TracedGoal Follow(string goal)
    {
        if (traced.TryGetValue(goal, out var found))
            return found;
        bool Matters(string name) => name == goal || (name.Contains("onf") && !IsPartOfTool(name));

        var bounds = new TraceBounds(Matters, ToolCall.IsProgram) { Leaves = ConfigWrittenBy };
        var trace = Read(goal) is { } makefile ? GoalTracer.Follow(site.Make, makefile, bounds) : new Trace();
        var calls = trace.Commands.Select(command => ToolCall.Of(command, tool, known)).OfType<ToolCall>();
        return traced[goal] = new TracedGoal(goal, trace, [.. calls]);
    }

    /// <summary>What the user types to make a goal.</summary>
    public string CommandFor(string goal) => entry is [var script] ? $"./{script} {goal}" : $"make {goal}";

    /// <summary>The program, in the tree, that a command runs by itself or through an interpreter.</summary>
    public string? ScriptOf(TracedCommand command)
    {
        bool isInterpreter = command.Program is "sh" or "bash" or "perl" or "python" or "python3";
        string? script = isInterpreter ? command.Words.Skip(1).FirstOrDefault(word => word is not ['-', ..]) : null;
        script ??= command.Words[0].Contains('/') ? command.Words[0] : null;
        if (script is null || Path.GetFileName(script) == known?.OnlyChecks)
            return null;
        string path = site.Make.Shorten(command.PathOf(script));
        return !Path.IsPathRooted(path) && File.Exists(site.Tree.Resolve(path)) ? path : null;
    }

    // Later rules must not take it for missing.
    private string? ConfigWrittenBy(TracedCommand command)
    {
        if (ToolCall.Of(command, tool, known) is null)
            return null;
        return command.PathOf(site.Make.Watch(() => command.Variable("KCONFIG_CONFIG")).Value ?? ".config");
    }

    private static bool IsPartOfTool(string name) =>
        ToolCall.IsProgram(name) || Path.GetExtension(name) is ".c" or ".o" or ".cc";

    // Some projects are configured by a Makefile that runs as a program.
    private IEnumerable<string> MakeScripts() =>
        from name in site.Tree.List(".").Order(StringComparer.Ordinal)
        where FileStatus.Of(site.Tree.Resolve(name)) is { IsProgram: true, Size: < LongestMakeScript }
        let firstLine = site.Text(name).Split('\n', 2)[0]
        where firstLine is ['#', '!', ..] && firstLine.Split(' ', '/').Any(word => word is "make" or "gmake")
        select name;

    private IEnumerable<string> GoalsToTry()
    {
        var top = Attempt(() => Read(UsualGoals[0]));
        Top ??= top;
        if (top is null)
            return [];
        var others = top.TargetsWith("conf").Where(target => !target.Contains('/') && !IsPartOfTool(target));
        return UsualGoals.Union(others.Take(MostOtherGoals));
    }

    private bool FindCall(string name)
    {
        Goal = Attempt(() => Follow(name));
        if (Goal is null)
            return false;
        Obstacle ??= Goal.Trace.Unknown;
        static bool IsTold(string? word) => word is not null && !word.Contains(ShellExpansion.Unknown);

        var calls = Goal.OwnCalls.Concat(Goal.Calls);
        Call = calls.FirstOrDefault(call => IsTold(call.Root) && IsTold(call.Command.Folder));
        return Call is not null;
    }

    private Diagnostic? UnmetCondition()
    {
        var conditions = UsualGoals.Select(goal => Top?.ConditionAgainst(goal));
        if (conditions.FirstOrDefault(at => at is not null) is not { } test)
            return null;
        return Diagnostic.Error("makefile", $"its rules hang on `{test.LineText.Trim()}`", test);
    }

    private T? Attempt<T>(Func<T?> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (KconfigException e)
        {
            Obstacle ??= e.Diagnostics[0];
            return null;
        }
    }

    private MakeVariables? Read(string goal)
    {
        var arguments = new Dictionary<string, string>(site.Arguments);
        if (site.IsOutOfTree)
            arguments["O"] = site.Output;
        var start = site.MakeStart with { Arguments = arguments, Goals = [goal] };
        return GoalTracer.Read(site.Make, new MakeCall(start, entry));
    }
}
