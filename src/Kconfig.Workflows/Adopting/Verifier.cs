using System.Text.RegularExpressions;
using Kconfig.Dialects;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Workflows.Adopting;

/// <summary>
/// Compares kconf with the project's own tool, which it runs through the project's <c>make</c> in a scratch copy of
/// the tree. The tree itself is only read.
/// </summary>
public sealed partial class Verifier(Workspace workspace)
{
    /// <summary>How many random configurations to try, where no names are given.</summary>
    public int RandomCount { get; init; } = 5;

    /// <summary>For each run of make, the first of which builds the tool.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromMinutes(5);

    /// <summary>Is told what is about to be done.</summary>
    public Action<string>? Progress { get; init; }

    /// <summary>Gives each result as soon as it is known.</summary>
    /// <param name="names">Goals and defconfigs; none for all of them, and the random ones.</param>
    /// <exception cref="KconfigException">The project's make may not, or cannot, be run.</exception>
    public IEnumerable<Trial> Run(IReadOnlyList<string> names)
    {
        var plans = Plan(names);
        using var scratch = CopyTree();
        bool hasDiffered = false;
        foreach (var (index, plan) in plans.Index())
        {
            Progress?.Invoke($"{index + 1}/{plans.Count} {plan.Name}");
            // Trying every switch takes a while, and later differences mostly have the same cause.
            var trial = Try(scratch, plan, workspace.ProjectFile ?? new ProjectFile(), explains: !hasDiffered);
            hasDiffered |= trial.Verdict == Verdict.Different;
            yield return trial;
        }
    }

    internal List<TrialPlan> Plan(IReadOnlyList<string> names)
    {
        var project = workspace.Project;
        if (workspace.Options.NoShell)
            throw new KconfigException("no-shell", "this must run the project's make, and commands are not allowed");
        if (project is not TracedProject { Build.Call: not null } && !workspace.Sources.Exists("Makefile"))
            throw new KconfigException("verify", $"{workspace.Folder} has no Makefile through which to run its tool");
        return names.Count == 0
            ? TrialPlan.All(project, RandomCount)
            : [.. names.Select(name => TrialPlan.Named(project, name))];
    }

    internal ScratchTree CopyTree()
    {
        Progress?.Invoke("copying the tree");
        return new ScratchTree(workspace, Timeout);
    }

    /// <summary>Runs both sides, ours with <paramref name="settings"/> in the place of the project file.</summary>
    internal static Trial Try(ScratchTree scratch, TrialPlan plan, ProjectFile settings, bool explains)
    {
        // make has generated the Kconfig files by the time that we load them.
        var options = scratch.Options with { ProjectFile = settings with { Generate = null } };
        string path;
        string autoConf;
        byte[]? start;
        try
        {
            using var copy = new Workspace(options with { ProjectFile = settings, OnlyReads = true });
            path = copy.ConfigPath;
            autoConf = copy.Disk.Resolve(copy.Host.Variable("KCONFIG_AUTOCONFIG") ?? "include/config/auto.conf");
            start = plan.Start?.Invoke(copy);
        }
        catch (KconfigException e)
        {
            return new Trial(plan.Name, Verdict.Different) { Ours = e.Diagnostics[0].ToString() };
        }

        scratch.Put(path, start);
        string? failure = scratch.Make(plan.Goal is [] ? [path] : plan.Goal);
        // Makefiles include it, so it would carry one configuration into the next run.
        if (File.Exists(autoConf))
            scratch.Put(autoConf, null);
        if (failure is not null || !File.Exists(path))
            return new Trial(plan.Name, Verdict.ToolFailed) { Theirs = failure ?? $"it did not write {path}" };
        string[] theirs = LinesOf(File.ReadAllBytes(path));
        scratch.Put(path, start);

        var trial = Compare(plan, theirs, options);
        if (trial.Verdict == Verdict.Identical || !explains)
            return trial;
        return new Trial(plan.Name, trial.Verdict)
        {
            Line = trial.Line,
            Theirs = trial.Theirs,
            Ours = trial.Ours,
            Switch = Explain(plan, theirs, options),
        };
    }

    private static Trial Compare(TrialPlan plan, string[] theirs, WorkspaceOptions options)
    {
        string[] ours;
        try
        {
            using var copy = new Workspace(options);
            // To try the tool is the way to settle a doubt about it.
            copy.Project.Doubts.RemoveAll(doubt => doubt.Id is ToolReading.DoubtId or "tool-changed");
            var result = copy.Run(plan.Steps(copy.Project)).Configuration;
            ours = LinesOf(copy.ConfigFile.Render(result).Span);
        }
        catch (KconfigException e)
        {
            return new Trial(plan.Name, Verdict.Different) { Ours = e.Diagnostics[0].ToString() };
        }
        int same = theirs.AsSpan().CommonPrefixLength(ours);
        if (same == theirs.Length && same == ours.Length)
            return new Trial(plan.Name, Verdict.Identical);
        return new Trial(plan.Name, Verdict.Different)
        {
            Line = same + 1,
            Theirs = theirs.ElementAtOrDefault(same),
            Ours = ours.ElementAtOrDefault(same),
        };
    }

    private static (string, string)? Explain(TrialPlan plan, string[] theirs, WorkspaceOptions options)
    {
        using var copy = new Workspace(options);
        var dialect = copy.Project.Dialect ?? DialectCatalog.Latest;
        var settings = options.ProjectFile!.Following(dialect);
        // A named dialect would beat the switches.
        options = options with { Dialect = "" };
        var others = Switches.All.SelectMany(each => each.Values, (each, value) => (Switch: each, Value: value));
        foreach (var other in others.Where(other => !Equals(other.Value, other.Switch.Read(dialect))))
        {
            var changed = options with { ProjectFile = settings with { Switches = [.. settings.Switches, other] } };
            if (Compare(plan, theirs, changed).Verdict == Verdict.Identical)
                return (other.Switch.Name, Switch.Spell(other.Value)!);
        }
        return null;
    }

    // Some old tools write the date whatever they are told.
    private static string[] LinesOf(ReadOnlySpan<byte> bytes) =>
        Date().Replace(RawText.Decode(bytes), "# (the date)").Split('\n');

    [GeneratedRegex(@"^# \w{3} \w{3} [ \d]\d \d\d:\d\d:\d\d \d{4}$", RegexOptions.Multiline)]
    private static partial Regex Date();
}
