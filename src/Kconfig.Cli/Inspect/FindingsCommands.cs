using System.CommandLine;
using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Formulas;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Workflows.Findings;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Inspect;

/// <summary><c>check</c> and <c>scan</c>, which share their options, their output and their exit status.</summary>
internal sealed class FindingsCommands
{
    private readonly Option<bool> allArches =
        Flag("--all-arches", "Look at every architecture, and call dead only what is dead on all");
    private readonly Option<bool> anyToolchain = AnyToolchainFlag();
    private readonly Option<string> baseline =
        Value<string>("--baseline", "FILE", "Report only what is not in FILE, the --json output of an earlier run");
    private readonly Option<bool> unfold =
        Flag("--all", "Also list every note, and what is for other architectures or toolchains, or is off on purpose");
    private readonly Option<bool> selectVisible =
        Flag("--select-visible", "Also report each select of a symbol that has a prompt");
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> json = JsonFlag();
    private readonly Option<bool> sarif = Flag("--sarif", "Print the result as SARIF 2.1.0");

    private Option[] Options => [allArches, anyToolchain, baseline, unfold, timeout, json, sarif];

    public static Subcommand[] Declare()
    {
        var shared = new FindingsCommands();
        return [shared.DeclareCheck(), shared.DeclareScan()];
    }

    private Subcommand DeclareCheck()
    {
        var witnesses = Value<string>("--witnesses", "DIR", "Write a .config that shows each unmet select");
        return new("check", "Find faults in the Kconfig files. Exits with 1 if there are any.")
        {
            Examples =
            [
                "kconf check --witnesses witnesses",
                "kconf check --json > known.json",
                "kconf check --baseline known.json",
            ],
            Inputs = [.. Options, witnesses, selectVisible],
            ReservesOutput = true,
            Run = (settings, parsed) =>
                Run(settings, parsed, inspection => inspection.Check(), parsed.GetValue(witnesses)),
        };
    }

    private Subcommand DeclareScan()
    {
        const string Description =
            "Find dead code, dead files, undefined CONFIG_ names and unused symbols. Exits with 1 if there are any.";
        var paths = Words("PATH", "Files or folders to report on [default: the whole tree]", least: 0);
        return new("scan", Description)
        {
            Examples = ["kconf scan drivers/net", "kconf scan --all-arches --sarif > scan.sarif"],
            Inputs = [paths, .. Options],
            ReservesOutput = true,
            Run = (settings, parsed) =>
            {
                var wanted = parsed.GetWords(paths).Select(path => settings.Files.PathInTree(settings.Workspace, path));
                return Run(settings, parsed, inspection => inspection.Scan([.. wanted]), witnesses: null);
            },
        };
    }

    private int Run(Settings settings, ParseResult parsed, Func<Inspection, Report> inspect, string? witnesses)
    {
        if (parsed.GetValue(json) && parsed.GetValue(sarif))
            throw Usage("give --json or --sarif, not both");
        var terminal = settings.Terminal;
        var known = parsed.GetValue(baseline) is { } path ? Baseline.Read(settings.Files.Read(path)) : null;
        var whole = inspect(NewInspection(settings, parsed, keepsWitnesses: witnesses is not null));
        terminal.ClearProgress();
        var report = known is null ? whole : whole with { Findings = known.Subtract(whole.Findings) };
        if (witnesses is not null)
            Witnesses.Write(report, settings.Files.FullPath(witnesses));

        int excused = whole.Findings.Count - report.Findings.Count;
        if (parsed.GetValue(json))
            terminal.WriteBytes(FindingsJson.Of(report, witnesses).Span);
        else if (parsed.GetValue(sarif))
            terminal.WriteBytes(Sarif.Of(settings.Workspace, report, parsed.GetValue(unfold)).Span);
        else
            new FindingsOutput(terminal, report, witnesses).WriteText(parsed.GetValue(unfold), excused);

        if (report.Undecided.Count > 0)
            return ExitStatus.Undecided;
        return report.Findings.Any(finding => finding.Scope == Scope.Tree) ? ExitStatus.Findings : ExitStatus.Done;
    }

    private Inspection NewInspection(Settings settings, ParseResult parsed, bool keepsWitnesses)
    {
        settings.Options = settings.Options with { NamesProbes = true, AllowLoops = true };
        var options = new CheckOptions
        {
            AnyToolchain = parsed.GetValue(anyToolchain),
            FindsVisibleSelects = parsed.GetValue(selectVisible),
            KeepsWitnesses = keepsWitnesses,
            Cancellation = parsed.GetDeadline(timeout),
            Progress = settings.Terminal.Progress,
        };
        return new Inspection(settings.Workspace, options) { AllArchitectures = parsed.GetValue(allArches) };
    }
}
