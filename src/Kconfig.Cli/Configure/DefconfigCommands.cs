using System.CommandLine;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.ConfigFiles;
using Kconfig.Json;
using Kconfig.Text;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Configure;

/// <summary>
/// <c>defconfig</c>, <c>olddefconfig</c> and <c>merge</c>: the commands that read values, and say which of them did
/// not take.
/// </summary>
internal sealed class DefconfigCommands
{
    private readonly Option<bool> strict =
        Flag("--strict", "If a requested value does not take, write nothing and exit with 1");
    private readonly Option<bool> explain =
        Flag("--explain", "Give the reason for every value that is dropped or changed");
    private readonly Option<bool> all = Flag("--all", "With --explain, fold nothing in a file of another version");
    private readonly Option<bool> solve = Flag("--solve", "Also change whatever else the requested values need");
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> dryRun = Flag("--dry-run", "Write nothing");
    private readonly Option<bool> json = JsonFlag();

    // Accepted out of habit from `set`; --solve never asks.
    private readonly Option<bool> yes = new("--yes", "-y") { Hidden = true };

    private Option[] Options => [strict, explain, solve, yes, timeout, dryRun, json];

    public static Subcommand[] Declare()
    {
        var shared = new DefconfigCommands();
        return [shared.DeclareDefconfig(), shared.DeclareOldDefconfig(), shared.DeclareMerge()];
    }

    private Subcommand DeclareDefconfig()
    {
        const string Meaning =
            "A file or one of the project's defconfigs [default: the project's usual one], and then any fragments";
        var names = Words("NAME", Meaning, least: 0);
        return new("defconfig", "Start from a defconfig, with any fragments merged into it.")
        {
            Examples =
            [
                "kconf -O build defconfig",
                "kconf --arch arm defconfig imx_v6_v7_defconfig debug.config",
                "kconf defconfig /proc/config.gz --explain",
            ],
            Inputs = [names, all, .. Options],
            Run = (settings, parsed) =>
            {
                string[] fragments = [.. parsed.GetWords(names).Skip(1)];
                var report = NewMerger(settings, parsed).Defconfig(parsed.GetWord(names), fragments);
                return Finish(settings, parsed, report, fragments, explainsAll: fragments.Length > 0);
            },
        };
    }

    private Subcommand DeclareOldDefconfig()
    {
        return new("olddefconfig", "Update .config, giving new symbols their defaults.")
        {
            Examples = ["kconf -O build olddefconfig", "kconf olddefconfig --explain --dry-run"],
            Inputs = [all, .. Options],
            Run = (settings, parsed) =>
                Finish(settings, parsed, NewMerger(settings, parsed).OldDefconfig(), fragments: [], ranks: true),
        };
    }

    private Subcommand DeclareMerge()
    {
        var names = Words("FRAGMENT", "A file, or one of the project's fragments; - is standard input", least: 1);
        return new("merge", "Apply fragments to .config, with the reason for each value that does not take.")
        {
            Examples = ["kconf -O build merge --strict docker.config", "echo CONFIG_BTRFS_FS=m | kconf merge -"],
            Inputs = [names, .. Options],
            Run = (settings, parsed) =>
            {
                string[] fragments = parsed.GetWords(names);
                return Finish(settings, parsed, NewMerger(settings, parsed).Merge(fragments), fragments);
            },
        };
    }

    private Merger NewMerger(Settings settings, ParseResult parsed)
    {
        if (parsed.GetValue(json))
            settings.ReserveOutputForJson();
        bool solves = parsed.GetValue(solve);
        var deadline = solves ? parsed.GetDeadline(timeout) : CancellationToken.None;
        return new Merger(settings.Workspace, settings.Files) { Solves = solves, Cancellation = deadline };
    }

    // The values of fragments always get their reasons. Those of the base are counted, unless more is asked.
    private int Finish(
        Settings settings,
        ParseResult parsed,
        MergeReport report,
        string[] fragments,
        bool explainsAll = false,
        bool ranks = false)
    {
        var terminal = settings.Terminal;
        bool asJson = parsed.GetValue(json);
        if (report.Conflict is { } conflict)
        {
            if (asJson)
                WriteJson(terminal, report, fragments is [] ? report.DroppedOfBase() : report.DroppedOfFragments());
            else
                terminal.Print(conflict);
            return ExitStatus.Findings;
        }

        bool isStrict = parsed.GetValue(strict);
        bool listsBase = explainsAll || parsed.GetValue(explain) || (report.BaseIsRequested && (isStrict || asJson));
        // Each line of a defconfig was meant, and none is folded.
        ranks |= listsBase && report.BaseIsOutdated && report.BaseIsGenerated;
        bool folds = ranks && !isStrict && !asJson && !parsed.GetValue(all);
        IReadOnlyList<DroppedValue> OfBase() => ranks ? report.RankedOfBase(folds) : report.DroppedOfBase();
        DroppedValue[] dropped = [.. listsBase ? OfBase() : [], .. report.DroppedOfFragments()];
        bool isRefused = isStrict && report.LostCount > 0;
        string lost = Wording.Count(report.LostCount, "value");
        bool writes = !isRefused && !parsed.GetValue(dryRun);

        if (!asJson)
            Print(terminal, report, dropped);
        if (listsBase && folds && report.FoldedOfBase() is { } folded)
            terminal.Report(folded);
        if (writes)
            report.Write();
        if (asJson)
            WriteJson(terminal, report, dropped, writes ? settings.Workspace.ConfigPath : null);
        else if (isRefused)
            terminal.Error("strict", $"{lost} did not take, so nothing was written");
        else if (!listsBase && report.Fix is null && report.SummaryOfBase() is { } summary)
            terminal.Report(summary);
        return isRefused ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static void Print(UserTerminal terminal, MergeReport report, IEnumerable<DroppedValue> dropped)
    {
        foreach (var drop in dropped)
            terminal.Report(drop.ToDiagnostic());
        if (report.Fix is { } fix)
            terminal.Print([fix]);
    }

    private static void WriteJson(
        UserTerminal terminal,
        MergeReport report,
        IEnumerable<DroppedValue> dropped,
        string? written = null) => terminal.WriteJson(json =>
    {
        json.Text("written", written);
        json.Dropped(dropped);
        if (report.Fix is { } fix)
            json.Object("solution", () => json.Fix(fix));
        if (report.Conflict is { } conflict)
            json.Object("conflict", () => json.Cause(conflict));
    });
}
