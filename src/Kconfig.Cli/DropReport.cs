using System.Text.Json;
using Kconfig.Analysis;
using Kconfig.Projects;

namespace Kconfig.Cli;

/// <summary>Finishes a command that reads values: says which of them did not take, and writes the result unless that forbids it.</summary>
internal sealed record DropReport(Settings Settings, bool Strict, bool ExplainsAll, bool DryRun, bool Json)
{
    /// <summary>With <c>--solve</c>, when to give up.</summary>
    public CancellationToken? SolveBy { get; init; }

    /// <summary>"Not set" for a symbol that no longer exists is still true, so in a whole configuration it is no loss.</summary>
    public static bool IsLoss(Request request) => request is not { Symbol: null, Value: "n" };

    public static void Write(Utf8JsonWriter json, IEnumerable<DroppedValue> dropped) => json.Objects("dropped", dropped, drop =>
    {
        json.Text("symbol", drop.Request.Name);
        json.Text("requested", drop.Request.Value);
        json.Text("actual", drop.Actual);
        json.Place(drop.Request.Location);
        json.Text("cause", drop.Cause.Slug());
        json.Text("reason", drop.Reason);
    });

    /// <summary>The values of <paramref name="fragments"/> always get their reasons. Those of the base are counted, unless more is asked.</summary>
    public int Finish(IReadOnlyList<Step> steps, IReadOnlyList<ConfigInput> fragments)
    {
        var terminal = Settings.Terminal;
        terminal.ReservesOutput = Json;
        var session = Settings.Workspace.Run(steps, terminal, silent: Settings.Silent || Json);
        var fragmentFiles = fragments.Select(fragment => fragment.File).ToHashSet();
        var solution = SolveBy is { } deadline ? Solve(session, fragmentFiles, deadline) : null;
        if (solution is { Fixes: [] })
            return new FixChooser(Settings, Yes: false, DryRun, Json, default).Finish(solution);
        var fix = solution?.Fixes[0];
        var drops = new DroppedValues(fix?.Result ?? session.Configuration, session.Requests);

        var replaced = session.Requests.Where(request => fragmentFiles.Contains(request.Location.File)).Select(request => request.Name).ToHashSet();
        var unmet = drops.Unmet().ToLookup(request => fragmentFiles.Contains(request.Location.File));
        // To override the base is what a fragment is for.
        List<Request> ofBase = [.. unmet[false]
            .Where(request => IsLoss(request) && !replaced.Contains(request.Name) && request.Location.File.Name != Workspace.Intermediate)];
        bool baseIsRequested = fragments.Count == 0 || !steps[^1].OnTop;
        bool explainsBase = ExplainsAll || (baseIsRequested && (Strict || Json));
        List<DroppedValue> explained = [.. (explainsBase ? ofBase : []).Concat(unmet[true]).Select(drops.Explain)];

        int lost = unmet[true].Count() + (baseIsRequested ? ofBase.Count : 0);
        bool refused = Strict && lost > 0, writes = !refused && !DryRun;
        if (!Json)
            explained.ForEach(drop => terminal.Report(drop.ToDiagnostic()));
        if (fix is not null && !Json)
            FixChooser.Print(terminal, [fix]);
        if (writes && fix is not null)
            Settings.Workspace.Write(fix.Result, terminal, Settings.Silent || Json);
        else if (writes)
            Settings.Workspace.Write(session);
        if (Json)
        {
            terminal.WriteJson(json =>
            {
                json.Text("written", writes ? Settings.Workspace.ConfigPath : null);
                Write(json, explained);
                if (fix is not null)
                    json.Object("solution", () => FixChooser.Write(json, fix));
            });
        }
        else if (refused)
        {
            terminal.Report(Diagnostic.Error("strict", $"{Wording.Count(lost, "value")} did not take, so nothing was written"));
        }
        else if (!explainsBase && ofBase.Count > 0 && fix is null)
        {
            Summarize(ofBase, session, fragments, writes);
        }
        return refused ? ExitStatus.Findings : ExitStatus.Done;
    }

    // Each symbol's last line counts, and in a choice the last member set to y.
    private static Solution Solve(ConfSession session, HashSet<SourceFile> fragments, CancellationToken deadline)
    {
        var wanted = session.Requests.Where(request => request.IsUsable && (fragments.Count == 0 || fragments.Contains(request.Location.File))).Reverse()
            .DistinctBy(request => request.Symbol).DistinctBy(request => request is { Value: "y", Symbol.Choice: { } choice } ? choice : request.Symbol);
        return Fixer.Solve(session.Configuration, [.. wanted.Reverse().Select(request => (request.Symbol!, request.Value))], alternatives: 1, deadline);
    }

    private void Summarize(List<Request> lost, ConfSession session, IReadOnlyList<ConfigInput> fragments, bool wrote)
    {
        string source = lost[0].Location.File.Name, old = Path.GetRelativePath(Settings.Terminal.Folder, Settings.Workspace.ConfigPath) + ".old";
        string how = source != session.ConfigPath || !wrote
            ? "run this again with --explain"
            : $"run `defconfig --explain --dry-run {string.Join(' ', fragments.Select(fragment => fragment.File.Name).Prepend(old))}`";
        string what = $"{Wording.Count(lost.Count, fragments.Count > 0 ? "other value" : "value")} of {source} {(lost.Count == 1 ? "was" : "were")} dropped or changed";
        Settings.Terminal.Report(new Diagnostic(Severity.Note, "dropped", $"{what}; for the reasons, {how}"));
    }
}
