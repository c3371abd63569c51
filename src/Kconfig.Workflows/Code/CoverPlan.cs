using Kconfig.Analysis;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Analysis.Sources;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Code;

/// <summary>
/// The configurations that together compile some code. The first is to become <c>.config</c>, and any others
/// <c>.config.2</c> and so on.
/// </summary>
public sealed class CoverPlan
{
    private static readonly string[] PopularArchitectures = ["x86", "arm64", "arm", "riscv", "powerpc"];

    private readonly Workspace workspace;
    private readonly CodeMap code;
    private readonly Dictionary<CodePlace, string> elsewhere = [];

    private CoverPlan(Workspace workspace, CodeMap code, Coverage coverage)
    {
        this.workspace = workspace;
        this.code = code;
        Coverage = coverage;
    }

    public Coverage Coverage { get; private set; }

    /// <summary>
    /// Where a patch removed a block that no configuration of any architecture compiles with these tools. To remove
    /// dead code is no fault, so these are not among the impossible places.
    /// </summary>
    public IReadOnlyList<CodePlace> DeadRemovals { get; private set; } = [];

    /// <summary>
    /// The ways among which the user chooses. Several configurations get one question, for which the one that changes
    /// most stands in.
    /// </summary>
    public IReadOnlyList<Fix> Ways => Coverage.Coverings switch
    {
        [] => [],
        [var only] => only.Fixes,
        var several => [several.Select(covering => covering.Fixes[0]).MaxBy(fix => fix.Needed.Count)!],
    };

    /// <summary>What a diff, or a series of them, has changed in the tree.</summary>
    /// <param name="workspace">The tree, with the patch applied.</param>
    /// <param name="files">The patch may name its files from the user's folder.</param>
    /// <param name="patch">As git or diff writes it.</param>
    /// <exception cref="KconfigException">It is not a diff, or the tree is not its result.</exception>
    public static PatchedCode ChangedBy(Workspace workspace, UserFiles files, SourceFile patch) =>
        Patch.Locate(patch, workspace.Sources, files.FullPath(""));

    /// <summary>Like <see cref="Coverer"/>, and tries other architectures for what is impossible here.</summary>
    /// <exception cref="KconfigException">A place does not exist, or the solver is missing.</exception>
    public static CoverPlan Make(
        Workspace workspace,
        Configuration configuration,
        IEnumerable<CodePlace> places,
        int alternatives = 3,
        Action<string>? progress = null,
        CancellationToken cancellation = default)
    {
        var code = new CodeMap(new BuildMap(workspace));
        var coverage = Coverer.Cover(code, configuration, places, alternatives, cancellation);
        var plan = new CoverPlan(workspace, code, coverage);
        plan.TryOtherArchitectures(progress, cancellation);
        plan.SetDeadRemovalsAside();
        return plan;
    }

    /// <summary>The file for the covering of this index.</summary>
    public string PathOf(int index) => workspace.ConfigPath + (index == 0 ? "" : $".{index + 1}");

    /// <summary>When a place is compiled, in Kconfig's syntax; null where no configuration even leads to it.</summary>
    public string? ConditionOf(CodePlace place) => Of(place) == Condition.Never ? null : Of(place).ToString();

    /// <summary>For a place that is impossible here: another architecture that compiles it, if there is one.</summary>
    public string? ArchitectureFor(CodePlace place) => elsewhere.GetValueOrDefault(place);

    /// <summary>Those of its places that depend on more than Kconfig can decide.</summary>
    public IEnumerable<CodePlace> Uncertain(Covering covering) =>
        covering.Places.Where(place => Of(place).HoldsIn(covering.Fixes[0].Result) is null);

    /// <summary>Writes every configuration.</summary>
    /// <param name="way">One of <see cref="Ways"/>.</param>
    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public void Write(Fix way)
    {
        var coverings = Coverage.Coverings;
        workspace.Write(coverings.Count == 1 ? way.Result : coverings[0].Fixes[0].Result);
        for (int i = 1; i < coverings.Count; i++)
            SafeFile.Write(PathOf(i), workspace.ConfigFile.Render(coverings[i].Fixes[0].Result).Span);
    }

    private Condition Of(CodePlace place) => place.ConditionIn(code);

    private static int Rank(string architecture) =>
        Array.IndexOf(PopularArchitectures, architecture) is >= 0 and var index ? index : int.MaxValue;

    private static bool MayBelongTo(string architecture, CodePlace place) =>
        !place.Path.StartsWith("arch/", StringComparison.Ordinal)
        || place.Path.StartsWith($"arch/{architecture}/", StringComparison.Ordinal);

    private void SetDeadRemovalsAside()
    {
        bool IsDeadRemoval(CodePlace place) => place.Spot is { IsRemoved: true } && !elsewhere.ContainsKey(place);

        DeadRemovals = [.. Coverage.Impossible.Where(IsDeadRemoval)];
        Coverage = Coverage with { Impossible = [.. Coverage.Impossible.Except(DeadRemovals)] };
    }

    private void TryOtherArchitectures(Action<string>? progress, CancellationToken cancellation)
    {
        var project = workspace.Project;
        var others = project.Architectures.Where(architecture => architecture != project.Architecture);
        foreach (string architecture in others.OrderBy(Rank))
        {
            bool IsOpen(CodePlace place) => !elsewhere.ContainsKey(place) && MayBelongTo(architecture, place);
            var open = Coverage.Impossible.Where(IsOpen).ToList();
            if (open.Count == 0)
                continue;

            progress?.Invoke($"trying {architecture}");
            using var other = workspace.OpenAgain(architecture);
            var codeThere = new CodeMap(new BuildMap(other));
            var possible = open
                .GroupBy(place => place.ConditionIn(codeThere))
                .Where(alike => Coverer.IsPossible(codeThere, alike.First(), cancellation));
            foreach (var place in possible.SelectMany(alike => alike))
                elsewhere[place] = architecture;
        }
    }
}
