using Kconfig.Analysis;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary>
/// The goals that read values: each works out the result, and reports which of the values did not take. Nothing is
/// written before <see cref="MergeReport.Write"/>. Bad input throws <see cref="KconfigException"/>.
/// </summary>
/// <param name="workspace">The tree and its build folder.</param>
/// <param name="files">Finds the names that are files. Any other is one of the project's own.</param>
public sealed class Merger(Workspace workspace, UserFiles files)
{
    private readonly ConfigFinder finder = new(workspace.Project, files);

    /// <summary>Also change whatever else the requested values need.</summary>
    public bool Solves { get; init; }

    /// <summary>Ends the solving, with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Starts from a defconfig, with any fragments merged into it.</summary>
    /// <param name="name">Null for the project's usual one.</param>
    /// <param name="fragments">A later one wins over an earlier.</param>
    public MergeReport Defconfig(string? name, IEnumerable<string> fragments)
    {
        List<Step> steps = [.. finder.NamedOrUsual(name)];
        var opened = finder.Fragments(fragments);
        if (opened.Count == 0)
            return Run(steps, opened);

        // As merge_config.sh does, read the base and the fragments as one text wherever the base is a file.
        var last = steps[^1];
        IEnumerable<ConfigInput> Joined(Configuration? before) => last.Inputs!(before).Concat(opened);
        if (last is { Mode: ConfMode.Defconfig or ConfMode.OldDefconfig, Inputs: not null })
            steps[^1] = last with { Mode = ConfMode.OldDefconfig, Inputs = Joined };
        else
            steps.Add(Step.Merging(opened));
        return Run(steps, opened);
    }

    /// <summary>Updates <c>.config</c>, giving new symbols their defaults.</summary>
    public MergeReport OldDefconfig() => Run([.. workspace.Project.Goal(ConfMode.OldDefconfig)], fragments: []);

    /// <summary>Applies fragments to <c>.config</c>. A later one wins over an earlier.</summary>
    public MergeReport Merge(IEnumerable<string> fragments)
    {
        var opened = finder.Fragments(fragments);
        return Run([Step.Merging(opened)], opened);
    }

    private MergeReport Run(List<Step> steps, List<ConfigInput> fragments)
    {
        var session = workspace.Run(steps);
        var fragmentFiles = fragments.ConvertAll(fragment => fragment.File);
        var solution = Solves ? Solve(session, fragmentFiles) : null;
        return new MergeReport(workspace, files, session, fragmentFiles, solution)
        {
            // In a merge the base is the .config that was there, whose values nobody has asked for.
            BaseIsRequested = fragments.Count == 0 || !steps[^1].OnTop,
        };
    }

    // Each symbol's last line counts, and in a choice the last member set to y.
    private Solution Solve(ConfSession session, List<SourceFile> fragments)
    {
        bool IsAskedFor(Request request) => fragments.Count == 0 || fragments.Contains(request.Location.File);
        static Symbol? Question(Request request) =>
            request is { Value: "y", Symbol.Choice: { } choice } ? choice : request.Symbol;

        var lastFirst = session.Requests.Where(request => request.IsUsable && IsAskedFor(request)).Reverse();
        var standing = lastFirst.DistinctBy(request => request.Symbol).DistinctBy(Question).Reverse();
        var wanted = standing.Select(request => (request.Symbol!, request.Value)).ToList();
        var solution = Fixer.Solve(session.Configuration, wanted, alternatives: 1, Cancellation);
        return solution.DeepenedBy(new ProbeInquiry(workspace));
    }
}
