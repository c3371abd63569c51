using Kconfig.Analysis.Checks;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Sources;
using Kconfig.Hosting;
using Kconfig.Projects;

namespace Kconfig.Workflows.Findings;

/// <summary>
/// <c>check</c> and <c>scan</c>, for one architecture or all. The findings come sorted: those that count first, and
/// then by rule and place.
/// </summary>
/// <param name="workspace">Open it with <c>NamesProbes</c> and <c>AllowLoops</c>.</param>
/// <param name="options">Its progress lines gain the name of the architecture.</param>
public sealed class Inspection(Workspace workspace, CheckOptions options)
{
    private delegate Report Analyse(Workspace workspace, CheckOptions options);

    /// <summary>Look at every architecture, and call dead only what is dead on all.</summary>
    public bool AllArchitectures { get; init; }

    /// <summary>The faults in the Kconfig files.</summary>
    public Report Check() => Run(Checker.Check);

    /// <summary>The faults between Kconfig, the Makefiles and <c>#if</c>.</summary>
    /// <param name="paths">The files and folders to report on, from the top of the tree; none for all.</param>
    public Report Scan(IReadOnlyList<string> paths)
    {
        // One index serves every architecture.
        var index = new Lazy<SourceIndex>(() => new SourceIndex(workspace.Sources, options.Progress));
        return Run((own, ownOptions) => Scanner.Scan(own, index.Value, paths, ownOptions));
    }

    private Report Run(Analyse analyse)
    {
        bool isAcross = AllArchitectures && workspace.Project.Architectures.Any();
        var report = isAcross ? AcrossArchitectures(analyse) : analyse(workspace, OptionsFor(workspace));
        return report with { Findings = Sorted(report.Findings) };
    }

    private CheckOptions OptionsFor(Workspace own) => options with
    {
        Progress = text => options.Progress?.Invoke($"{own.Project.Architecture} {text}".TrimStart()),
    };

    private Report AcrossArchitectures(Analyse analyse)
    {
        var project = workspace.Project;
        string[] architectures = [.. project.Architectures.SelectMany(project.SpellingsOf)];
        var reports = new (string, Report)[architectures.Length];
        AllCores.ForEach(architectures.Index(), numbered =>
        {
            var (index, architecture) = numbered;
            using var own = workspace.OpenAgain(architecture);
            reports[index] = (architecture, analyse(own, OptionsFor(own) with { IsOneOfAllArchitectures = true }));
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
