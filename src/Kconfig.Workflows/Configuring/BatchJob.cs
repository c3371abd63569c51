using Kconfig.ConfigFiles;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Configuring;

/// <summary>One configuration of a <see cref="Batch"/>, with what came of it.</summary>
public sealed class BatchJob
{
    private readonly List<Diagnostic> warnings = [];

    internal BatchJob(string name, string? architecture, Func<Project, IReadOnlyList<Step>> steps)
    {
        Name = name;
        Architecture = architecture;
        Steps = steps;
    }

    /// <summary>The defconfig's short name, or the seed.</summary>
    public string Name { get; }

    /// <summary>Null where it is the workspace's own.</summary>
    public string? Architecture { get; }

    /// <summary>The file that holds the result, if one was written.</summary>
    public string? Written { get; internal set; }

    /// <summary>Where the batch checks: the lines that have no effect.</summary>
    public IReadOnlyList<DroppedValue> Dropped { get; internal set; } = [];

    /// <summary>What stopped it, if anything did.</summary>
    public KconfigException? Failure { get; internal set; }

    /// <summary>Its warnings and errors. The first job of an architecture also has those of the tree.</summary>
    public IEnumerable<Diagnostic> Diagnostics => warnings.Concat(Failure?.Diagnostics ?? []);

    internal Func<Project, IReadOnlyList<Step>> Steps { get; }

    internal uint Seed { get; init; }

    internal string FileName => Name.EndsWith(".config", StringComparison.Ordinal) ? $"{this}" : $"{this}.config";

    /// <summary>Such as <c>arm/imx_v6_v7_defconfig</c>.</summary>
    public override string ToString() => Architecture is null ? Name : $"{Architecture}/{Name}";

    internal void Report(Diagnostic warning)
    {
        lock (warnings)
            warnings.Add(warning);
    }
}
