using Kconfig.Analysis.Checks;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Workflows.Findings;

/// <summary>The files that hold the configurations which show findings.</summary>
public static class Witnesses
{
    /// <summary>Where <see cref="Write"/> puts a finding's witness; null where it has none.</summary>
    public static string? PathOf(Finding finding, string folder)
    {
        string name = $"{finding.Rule}-{finding.Symbol}-{finding.Selector}.config".Replace('/', '_');
        return finding.Witness is null ? null : Path.Combine(folder, name);
    }

    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public static void Write(Report report, string folder)
    {
        foreach (var finding in report.Findings)
        {
            if (finding.Witness is { } witness)
                SafeFile.Write(PathOf(finding, folder)!, witness.Span);
        }
    }
}
