using System.CommandLine;
using Kconfig.Analysis.Checks;
using Kconfig.Probes;
using Kconfig.Projects;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary>What <c>check</c> and <c>scan</c> share: their options, the run over architectures, and the exit status.</summary>
internal sealed class FindingsCommand
{
    private readonly Option<bool> allArches = Flag("--all-arches", "Look at every architecture, and call dead only what is dead on all");
    private readonly Option<bool> anyToolchain = AnyToolchain();
    private readonly Option<string> baseline = Value<string>("--baseline", "FILE", "Report only what is not in FILE, the --json output of an earlier run");
    private readonly Option<bool> unfold = Flag("--all", "Also list what is only for other architectures or toolchains, or is off on purpose");
    private readonly Option<double?> timeout = ReasonCommands.Timeout();
    private readonly Option<bool> json = Json(), sarif = Flag("--sarif", "Print the result as SARIF 2.1.0");

    public Option[] Options => [allArches, anyToolchain, baseline, unfold, timeout, json, sarif];

    public static Option<bool> AnyToolchain() => Flag("--any-toolchain", "Let each compiler probe answer either way, not as this machine's does");

    public static void AddCheck(CommandLine line)
    {
        var command = new FindingsCommand();
        var witnesses = Value<string>("--witnesses", "DIR", "Write a .config that shows each unmet select");
        line.Add("check", "Find faults in the Kconfig files. Exits with 1 if there are any.",
            ["kconf check --witnesses witnesses", "kconf check --json > known.json", "kconf check --baseline known.json"], [.. command.Options, witnesses],
            (settings, parsed) => command.Run(settings, parsed, parsed.GetValue(witnesses), (workspace, options) => Checker.Check(workspace.Tree, options)));
    }

    public int Run(Settings settings, ParseResult parsed, string? witnesses, Func<Workspace, CheckOptions, Report> analyse)
    {
        var terminal = settings.Terminal;
        terminal.ReservesOutput = true;
        if (parsed.GetValue(json) && parsed.GetValue(sarif))
            throw new KconfigException("usage", "give --json or --sarif, not both");
        var known = parsed.GetValue(baseline) is { } path ? Baseline.Read(settings.Read(path)) : null;
        settings.Options = settings.Options with { NamesProbes = true, AllowLoops = true };
        var options = new CheckOptions
        {
            AnyToolchain = parsed.GetValue(anyToolchain),
            KeepsWitnesses = witnesses is not null,
            Cancellation = ReasonCommands.Deadline(parsed.GetValue(timeout)),
        };
        Report Analyse(Workspace workspace) => analyse(workspace, options with
        {
            Architectures = ArchitectureNames.Of(workspace),
            Progress = text => terminal.Progress($"{workspace.Project.Architecture} {text}".TrimStart()),
        });

        var report = parsed.GetValue(allArches) && settings.Workspace.Project.Architectures.Any()
            ? AcrossArchitectures(settings, Analyse)
            : Analyse(settings.Workspace);
        terminal.ClearProgress();
        var order = FindingRules.All.Select(rule => rule.Id).ToList();
        List<Finding> findings = [.. (known?.Subtract(report.Findings) ?? report.Findings)
            .OrderBy(finding => finding.Scope).ThenBy(finding => order.IndexOf(finding.Rule))
                .ThenBy(finding => finding.File, StringComparer.Ordinal).ThenBy(finding => finding.Line)];
        var output = new FindingsOutput(terminal, report with { Findings = findings }, witnesses);
        foreach (var finding in findings.Where(finding => finding.Witness is not null))
            SafeFile.Write(settings.FullPath(output.WitnessPath(finding)!), finding.Witness!.Value.Span);
        if (parsed.GetValue(json))
            output.WriteJson();
        else if (parsed.GetValue(sarif))
            output.WriteSarif(parsed.GetValue(unfold));
        else
            output.WriteText(parsed.GetValue(unfold), report.Findings.Count - findings.Count);
        return report.Undecided.Count > 0 ? ExitStatus.Undecided : findings.Exists(finding => finding.Scope == Scope.Tree)
            ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static Report AcrossArchitectures(Settings settings, Func<Workspace, Report> analyse)
    {
        settings.Cache ??= new ProbeCache(null);
        string[] architectures = [.. settings.Workspace.Project.Architectures.SelectMany(settings.Workspace.Project.SpellingsOf)];
        var reports = new (string, Report)[architectures.Length];
        try
        {
            Parallel.For(0, reports.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
            {
                using var workspace = settings.OpenApart(options => options with { Architecture = architectures[i], Report = null, ProbeErrors = null });
                reports[i] = (architectures[i], analyse(workspace));
            });
        }
        catch (AggregateException e) when (e.InnerException is KconfigException failure)
        {
            throw failure;
        }
        return Report.Across(reports);
    }
}
