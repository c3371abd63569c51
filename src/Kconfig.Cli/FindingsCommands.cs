using System.CommandLine;
using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Sources;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>check</c> and <c>scan</c>, which share their options, the run over architectures, and the exit status.</summary>
internal sealed class FindingsCommands
{
    private readonly Option<bool> allArches = Flag("--all-arches", "Look at every architecture, and call dead only what is dead on all");
    private readonly Option<bool> anyToolchain = AnyToolchainFlag();
    private readonly Option<string> baseline = Value<string>("--baseline", "FILE", "Report only what is not in FILE, the --json output of an earlier run");
    private readonly Option<bool> unfold = Flag("--all", "Also list what is only for other architectures or toolchains, or is off on purpose");
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> json = JsonFlag();
    private readonly Option<bool> sarif = Flag("--sarif", "Print the result as SARIF 2.1.0");

    private delegate Report Analysis(Workspace workspace, CheckOptions options);

    private Option[] Options => [allArches, anyToolchain, baseline, unfold, timeout, json, sarif];

    public static IEnumerable<Subcommand> Declare()
    {
        var shared = new FindingsCommands();
        var witnesses = Value<string>("--witnesses", "DIR", "Write a .config that shows each unmet select");
        yield return new("check", "Find faults in the Kconfig files. Exits with 1 if there are any.")
        {
            Examples = ["kconf check --witnesses witnesses", "kconf check --json > known.json", "kconf check --baseline known.json"],
            Inputs = [.. shared.Options, witnesses],
            ReservesOutput = true,
            Run = (settings, parsed) => shared.Run(settings, parsed, Checker.Check, parsed.GetValue(witnesses)),
        };

        var paths = Words("PATH", "Files or folders to report on [default: the whole tree]", least: 0);
        yield return new("scan", "Find dead code, dead files, undefined CONFIG_ names and unused symbols. Exits with 1 if there are any.")
        {
            Examples = ["kconf scan drivers/net", "kconf scan --all-arches --sarif > scan.sarif"],
            Inputs = [paths, .. shared.Options],
            ReservesOutput = true,
            Run = (settings, parsed) => shared.Run(settings, parsed, ScanOf(settings, parsed.GetWords(paths)), witnesses: null),
        };
    }

    private static Analysis ScanOf(Settings settings, string[] paths)
    {
        // One index serves every architecture.
        var index = new Lazy<SourceIndex>(() => new SourceIndex(settings.Workspace.Sources, settings.Terminal.Progress));
        return (workspace, options) =>
        {
            List<string> wanted = [.. paths.Select(settings.PathInTree)];
            return Scanner.Scan(workspace, index.Value, wanted, options);
        };
    }

    private int Run(Settings settings, ParseResult parsed, Analysis analysis, string? witnesses)
    {
        if (parsed.GetValue(json) && parsed.GetValue(sarif))
            throw new KconfigException("usage", "give --json or --sarif, not both");
        var known = parsed.GetValue(baseline) is { } path ? Baseline.Read(settings.Read(path)) : null;
        var whole = Analyse(settings, parsed, analysis, keepsWitnesses: witnesses is not null);
        var report = whole with { Findings = Sorted(known?.Subtract(whole.Findings) ?? whole.Findings) };

        var output = new FindingsOutput(settings.Terminal, report, witnesses);
        foreach (var finding in report.Findings)
        {
            if (finding.Witness is { } witness)
                SafeFile.Write(settings.FullPath(output.WitnessPath(finding)!), witness.Span);
        }
        if (parsed.GetValue(json))
            output.WriteJson();
        else if (parsed.GetValue(sarif))
            Sarif.Write(settings.Terminal, report, parsed.GetValue(unfold));
        else
            output.WriteText(parsed.GetValue(unfold), known: whole.Findings.Count - report.Findings.Count);

        if (report.Undecided.Count > 0)
            return ExitStatus.Undecided;
        return report.Findings.Any(finding => finding.Scope == Scope.Tree) ? ExitStatus.Findings : ExitStatus.Done;
    }

    private Report Analyse(Settings settings, ParseResult parsed, Analysis analysis, bool keepsWitnesses)
    {
        settings.Options = settings.Options with { NamesProbes = true, AllowLoops = true };
        var options = new CheckOptions
        {
            AnyToolchain = parsed.GetValue(anyToolchain),
            KeepsWitnesses = keepsWitnesses,
            Cancellation = parsed.GetDeadline(timeout),
        };
        Report AnalyseOne(Workspace workspace) => analysis(workspace, options with
        {
            Progress = text => settings.Terminal.Progress($"{workspace.Project.Architecture} {text}".TrimStart()),
        });

        bool isAcross = parsed.GetValue(allArches) && settings.Workspace.Project.Architectures.Any();
        var report = isAcross ? AcrossArchitectures(settings, AnalyseOne) : AnalyseOne(settings.Workspace);
        settings.Terminal.ClearProgress();
        return report;
    }

    private static Report AcrossArchitectures(Settings settings, Func<Workspace, Report> analyse)
    {
        settings.ShareProbes();
        var project = settings.Workspace.Project;
        string[] architectures = [.. project.Architectures.SelectMany(project.SpellingsOf)];
        var reports = new (string, Report)[architectures.Length];
        AllCores.ForEach(Enumerable.Range(0, architectures.Length), i =>
        {
            using var workspace = settings.OpenQuietly(architectures[i]);
            reports[i] = (architectures[i], analyse(workspace));
        });
        return Report.Across(reports);
    }

    private static List<Finding> Sorted(IEnumerable<Finding> findings)
    {
        var rules = FindingRules.All.Select(rule => rule.Id).ToList();
        return findings
            .OrderBy(finding => finding.Scope)
            .ThenBy(finding => rules.IndexOf(finding.Rule))
            .ThenBy(finding => finding.File, StringComparer.Ordinal)
            .ThenBy(finding => finding.Line)
            .ToList();
    }
}
