using System.CommandLine;
using Kconfig.Analysis;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary>The options of the commands that end in a <see cref="DropReport"/>.</summary>
internal sealed class DropOptions
{
    private readonly Option<bool> strict = Flag("--strict", "If a requested value does not take, write nothing and exit with 1");
    private readonly Option<bool> explain = Flag("--explain", "Give the reason for every value that is dropped or changed");
    private readonly Option<bool> solve = Flag("--solve", "Also change whatever else the requested values need");
    // Accepted out of habit from `set`; --solve never asks.
    private readonly Option<bool> yes = new("--yes", "-y") { Hidden = true };
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> dryRun = Flag("--dry-run", "Write nothing");
    private readonly Option<bool> json = JsonFlag();

    public Option[] All => [strict, explain, solve, yes, timeout, dryRun, json];

    public DropReport From(Settings settings, ParseResult parsed) => new(settings)
    {
        Strict = parsed.GetValue(strict),
        ExplainsAll = parsed.GetValue(explain),
        DryRun = parsed.GetValue(dryRun),
        Json = parsed.GetValue(json),
        SolveBy = parsed.GetValue(solve) ? parsed.GetDeadline(timeout) : null,
    };
}

/// <summary>Runs steps that read values, says which of those did not take, and writes the result unless that forbids it.</summary>
internal sealed record DropReport(Settings Settings)
{
    public bool Strict { get; init; }

    public bool ExplainsAll { get; init; }

    public bool DryRun { get; init; }

    public bool Json { get; init; }

    /// <summary>With <c>--solve</c>, when to give up.</summary>
    public CancellationToken? SolveBy { get; init; }

    private Terminal Terminal => Settings.Terminal;

    /// <summary>The values of <paramref name="fragments"/> always get their reasons. Those of the base are counted, unless more is asked.</summary>
    public int Run(IReadOnlyList<Step> steps, IReadOnlyList<ConfigInput> fragments)
    {
        Terminal.ReservesOutput = Json;
        var session = Settings.Workspace.Run(steps, Terminal, silent: Settings.Silent || Json);
        var fragmentFiles = fragments.Select(fragment => fragment.File).ToHashSet();
        var solution = SolveBy is { } deadline ? Solve(session, fragmentFiles, deadline) : null;
        if (solution?.Conflict is { } conflict)
            return ReportConflict(conflict, session, fragmentFiles);
        var fix = solution?.Fixes[0];

        var drops = new DroppedValues(fix?.Result ?? session.Configuration, session.Requests);
        var (ofBase, ofFragments) = Losses(drops, session, fragmentFiles);
        // In a merge the base is the .config that was there, whose values nobody has asked for.
        bool baseIsRequested = fragments.Count == 0 || !steps[^1].OnTop;
        bool explainsBase = ExplainsAll || (baseIsRequested && (Strict || Json));
        var toExplain = explainsBase ? ofBase.Concat(ofFragments) : ofFragments;
        List<DroppedValue> explained = [.. toExplain.Select(drops.Explain)];
        int lost = ofFragments.Count + (baseIsRequested ? ofBase.Count : 0);
        bool refused = Strict && lost > 0;
        bool writes = !refused && !DryRun;

        if (!Json)
            Print(explained, fix);
        if (writes)
            Write(session, fix);
        if (Json)
            WriteJson(explained, fix, writes);
        else if (refused)
            Terminal.Report(Diagnostic.Error("strict", $"{Wording.Count(lost, "value")} did not take, so nothing was written"));
        else if (!explainsBase && ofBase.Count > 0 && fix is null)
            Summarize(ofBase, session, fragments, writes);
        return refused ? ExitStatus.Findings : ExitStatus.Done;
    }

    // Each symbol's last line counts, and in a choice the last member set to y.
    private static Solution Solve(ConfSession session, HashSet<SourceFile> fragments, CancellationToken deadline)
    {
        var wanted = session.Requests
            .Where(request => request.IsUsable && (fragments.Count == 0 || fragments.Contains(request.Location.File)))
            .Reverse()
            .DistinctBy(request => request.Symbol)
            .DistinctBy(request => request is { Value: "y", Symbol.Choice: { } choice } ? choice : request.Symbol)
            .Reverse();
        return Fixer.Solve(session.Configuration, [.. wanted.Select(request => (request.Symbol!, request.Value))], alternatives: 1, deadline);
    }

    private static (List<Request> OfBase, List<Request> OfFragments) Losses(DroppedValues drops, ConfSession session, HashSet<SourceFile> fragments)
    {
        bool IsInFragment(Request request) => fragments.Contains(request.Location.File);
        // To override the base is what a fragment is for.
        var overridden = session.Requests.Where(IsInFragment).Select(request => request.Name).ToHashSet();
        bool IsLossOfBase(Request request) => !request.IsMoot && !overridden.Contains(request.Name) && request.Location.File.Name != Workspace.Intermediate;

        List<Request> unmet = [.. drops.Unmet()];
        return (unmet.FindAll(IsLossOfBase), unmet.FindAll(IsInFragment));
    }

    private int ReportConflict(Cause conflict, ConfSession session, HashSet<SourceFile> fragments)
    {
        if (Json)
        {
            var drops = new DroppedValues(session.Configuration, session.Requests);
            var (ofBase, ofFragments) = Losses(drops, session, fragments);
            WriteJson([.. (fragments.Count == 0 ? ofBase : ofFragments).Select(drops.Explain)], fix: null, wrote: false, conflict);
        }
        else
        {
            Terminal.Print(conflict);
        }
        return ExitStatus.Findings;
    }

    private void Write(ConfSession session, Fix? fix)
    {
        if (fix is null)
            Settings.Workspace.Write(session);
        else
            Settings.Workspace.Write(fix.Result, Terminal, Settings.Silent || Json);
    }

    private void Print(List<DroppedValue> explained, Fix? fix)
    {
        foreach (var drop in explained)
            Terminal.Report(drop.ToDiagnostic());
        if (fix is not null)
            Terminal.Print([fix]);
    }

    private void WriteJson(List<DroppedValue> explained, Fix? fix, bool wrote, Cause? conflict = null) => Terminal.WriteJson(json =>
    {
        json.Text("written", wrote ? Settings.Workspace.ConfigPath : null);
        json.Dropped(explained);
        if (fix is not null)
            json.Object("solution", () => json.Fix(fix));
        if (conflict is not null)
            json.Object("conflict", () => json.Cause(conflict));
    });

    private void Summarize(List<Request> lost, ConfSession session, IReadOnlyList<ConfigInput> fragments, bool wrote)
    {
        string source = lost[0].Location.File.Name;
        string remedy = "run this again with --explain";
        if (wrote && source == session.ConfigPath)
        {
            // The values are now only in the backup.
            string backup = Path.GetRelativePath(Terminal.Folder, Settings.Workspace.ConfigPath) + ".old";
            remedy = $"run `defconfig --explain --dry-run {string.Join(' ', fragments.Select(fragment => fragment.File.Name).Prepend(backup))}`";
        }
        string values = Wording.Count(lost.Count, fragments.Count > 0 ? "other value" : "value");
        string were = lost.Count == 1 ? "was" : "were";
        Terminal.Note("dropped", $"{values} of {source} {were} dropped or changed; for the reasons, {remedy}");
    }
}
