using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>How far a goal is followed.</summary>
/// <param name="Matters">Says for which goals a sub-make is worth following.</param>
/// <param name="IsProgram">Tells a program, whose building is passed over but for what it copies.</param>
internal sealed record TraceBounds(Func<string, bool> Matters, Func<string, bool> IsProgram)
{
    /// <summary>The file that a command is known to write, though its words do not say so.</summary>
    public Func<TracedCommand, string?> Leaves { get; init; } = _ => null;
}

/// <summary>
/// Follows a goal through rules, recipes and sub-makes, and runs none of them. It never looks at the times of files:
/// one that exists is up to date, unless a prerequisite of it is made.
/// </summary>
internal sealed class GoalTracer
{
    private const int MostLevels = 12;
    private const int MostTargets = 5000;

    private static readonly string[] UsualFiles = ["GNUmakefile", "makefile", "Makefile"];

    private readonly MakeContext context;
    private readonly MakeVariables makefile;
    private readonly Trace trace;
    private readonly TraceBounds bounds;
    private readonly TracedCommand? caller;

    // By target, whether it was made.
    private readonly Dictionary<string, bool> visited = [];
    private bool isForInclude;

    private GoalTracer(
        MakeContext context, MakeVariables makefile, Trace trace, TraceBounds bounds, TracedCommand? caller)
    {
        this.context = context;
        this.makefile = makefile;
        this.trace = trace;
        this.bounds = bounds;
        this.caller = caller;
    }

    private HashSet<string> Phony => field ??= [.. makefile.Match(".PHONY").Where(IsExplicit).SelectMany(Needs)];

    /// <summary>Reads the Makefiles of a call. Null where there is none.</summary>
    public static MakeVariables? Read(MakeContext context, MakeCall call)
    {
        var makefile = new MakeVariables(context, call.Start);
        bool exists = call.Files.Count > 0 ? call.Files.All(makefile.Read) : UsualFiles.Any(makefile.Read);
        return exists ? makefile : null;
    }

    /// <summary>What a make does for its goals, after it has made the included files that it lacks.</summary>
    /// <param name="context">The tree.</param>
    /// <param name="makefile">The make, with its files read.</param>
    /// <param name="bounds">How far to go.</param>
    public static Trace Follow(MakeContext context, MakeVariables makefile, TraceBounds bounds) =>
        Follow(context, makefile, bounds, tracer => tracer.MakeGoals());

    /// <summary>What a make does for one target, leaving out any sub-make.</summary>
    public static Trace FollowTarget(MakeContext context, MakeVariables makefile, string target)
    {
        var bounds = new TraceBounds(Matters: _ => false, IsProgram: _ => false);
        return Follow(context, makefile, bounds, tracer => tracer.Make([target], isGoal: false));
    }

    private static Trace Follow(
        MakeContext context, MakeVariables makefile, TraceBounds bounds, Func<GoalTracer, bool> work)
    {
        var trace = new Trace();
        var (_, unknown) = context.Watch(() => work(new GoalTracer(context, makefile, trace, bounds, caller: null)));
        trace.Unknown = unknown;
        return trace;
    }

    private static bool IsExplicit(MatchedRule rule) => !rule.IsPattern;

    private static string[] Needs(MatchedRule rule) => rule.Prerequisites;

    private bool MakeGoals()
    {
        context.Unknown ??= makefile.Unknown;
        isForInclude = true;
        foreach (var missing in makefile.Missing.ToArray())
        {
            var (path, line) = missing;
            string target = MakeVariables.Plain(path);
            if (line.IsOptional && !bounds.Matters(Path.GetFileName(target)))
                continue;
            // make goes on in silence where an optional file cannot be made.
            var failure = trace.Failure;
            if (RulesFor(target, isGoal: false).Exists(rule => rule.Recipe.Count > 0))
                Make([target], isGoal: false);
            else if (!line.IsOptional)
                context.Unknown ??= missing.Cause;
            if (line.IsOptional)
                trace.Failure = failure;
        }
        isForInclude = false;
        foreach (string goal in makefile.Start.Goals)
            Make([MakeVariables.Plain(goal)], isGoal: true);
        return true;
    }

    // The last of the chain is the target, and each of the others needs the next. Returns whether it is made.
    private bool Make(IReadOnlyList<string> chain, bool isGoal)
    {
        string target = chain[^1];
        if (!visited.TryAdd(target, false))
            return visited[target];
        if (visited.Count > MostTargets || chain.Count > Limits.SourceDepth)
            throw new KconfigException("makefile", $"cannot follow the Makefile: {chain[0]} needs too many targets");

        var rules = RulesFor(target, isGoal);
        if (isGoal && (caller is null || caller.Recipe.Makefile.Start.Goals.Contains(target)))
            trace.HasRule = rules.Exists(rule => rule.Pattern != "%");
        string[] prerequisites = [.. rules.OrderBy(rule => rule.Recipe.Count == 0).SelectMany(Needs)];
        bool isStale = isGoal || !Exists(target) || Phony.Contains(target);
        // Sources and objects lead to the compiler, and never to a configuration.
        var followed = prerequisites.Where(name => Path.GetExtension(name) is not (".c" or ".o"));
        foreach (string prerequisite in bounds.IsProgram(target) ? [] : followed)
            isStale |= Make([.. chain, prerequisite], isGoal: false);
        if (!isStale)
            return false;

        var recipes = rules.FindAll(rule => rule.Recipe.Count > 0);
        foreach (var rule in recipes.Where(rule => rule.Rule.HasDoubleColon || ReferenceEquals(rule, recipes[^1])))
            Run(rule, new RecipeSetting(chain, [.. rule.Prerequisites.Union(prerequisites)], rule.Stem));
        return visited[target] = true;
    }

    private bool Exists(string target)
    {
        string path = MakeContext.Resolve(makefile.Start.Folder, target);
        if (trace.Files.TryGetValue(path, out bool isLeft))
            return isLeft;
        var searched = MakeText.Words((makefile["VPATH"] ?? "").Replace(':', ' '));
        bool IsIn(string folder) => context.Exists(MakeContext.Resolve(makefile.Start.Folder, $"{folder}/{target}"));

        return context.Exists(path) || searched.Any(IsIn);
    }

    // Those that name it, and where none has a recipe, the pattern with the shortest stem.
    private List<MatchedRule> RulesFor(string target, bool isGoal)
    {
        var all = makefile.Match(target);
        var named = all.FindAll(IsExplicit);
        if (named.Exists(rule => rule.Recipe.Count > 0) || Phony.Contains(target))
            return named;
        var pattern = all
            .Where(rule => rule.IsPattern && rule.Recipe.Count > 0 && (isGoal || rule.Pattern != "%"))
            .OrderBy(rule => rule.Stem.Length)
            .FirstOrDefault(rule => rule.Sources.All(CanBeHad));
        return pattern is null ? named : [pattern, .. named];
    }

    private bool CanBeHad(string target) =>
        Exists(target) || makefile.Match(target).Exists(rule => rule.Pattern != "%" && rule.Sources.All(Exists));

    private void Run(MatchedRule rule, RecipeSetting setting)
    {
        bool isForAnything = rule.Pattern == "%";
        bool sharesShell = makefile.RulesFor(".ONESHELL").Count > 0;
        RecipeShell? shell = null;
        // To expand the lines that compile a program would run the tests for its libraries.
        bool isProgram = bounds.IsProgram(setting.Targets[^1]);
        foreach (var line in rule.Recipe.Where(line => !isProgram || line.Text.Contains("cp ")))
        {
            var site = new RecipeSite(context, makefile, setting, line.Location, caller)
            {
                IsForInclude = isForInclude || caller is { Recipe.IsForInclude: true },
            };
            // A variable made with `define` holds several lines, and each gets a shell of its own.
            foreach (string text in makefile.Expand(line, setting).Split('\n'))
            {
                if (shell is null || !sharesShell)
                    shell = new RecipeShell(trace, site, command => Found(command, isForAnything));
                Run(shell, text, site, mayFail: isForAnything || sharesShell);
            }
        }
    }

    private void Run(RecipeShell shell, string text, RecipeSite site, bool mayFail)
    {
        string command = text.TrimStart('@', '+', '-', ' ', '\t');
        mayFail |= text[..^command.Length].Contains('-');
        int before = trace.Commands.Count;
        bool isCertain = caller?.IsCertain ?? true;
        if (shell.Run(command, site.Location, isCertain) != false || mayFail || !isCertain)
            return;
        var printed = trace.Commands
            .Skip(before)
            .Where(each => each.Program == "echo")
            .Select(each => string.Join(' ', each.Words.Skip(1)).Trim('*', ' '))
            .Where(words => words.Length > 0);
        string message = $"make would stop at the recipe of {site.Setting.Targets[^1]}";
        trace.Failure ??= Diagnostic.Error("make-stops", message, site.Location) with { Notes = [.. printed] };
    }

    // A rule for any goal at all is the way into the whole build, unless it only hands over to another Makefile.
    private void Found(TracedCommand command, bool isForAnything)
    {
        var call = MakeCall.Of(command);
        bool handsOver = call is not null && (call.Files.Count > 0 || call.Start.Folder != makefile.Start.Folder);
        if (isForAnything && !handsOver)
            return;
        if (call is null || !call.Start.Goals.Any(bounds.Matters))
        {
            trace.Commands.Add(command);
            if (bounds.Leaves(command) is { } path)
                trace.Files[path] = true;
            return;
        }
        if (call.Start.Level > MostLevels)
            throw new KconfigException("makefile", "cannot follow the Makefile: it calls itself", command.Location);
        if (call.Start.Arguments.Values.Any(value => value.Contains(ShellExpansion.Unknown)))
            context.CannotTell("the recipe gives make the output of a command", command.Location);
        if (Read(context, call) is { } inner)
            new GoalTracer(context, inner, trace, bounds, command).MakeGoals();
        else
            context.CannotTell($"`{command.Text}` has no Makefile yet", command.Location);
    }
}
