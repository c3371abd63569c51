using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Runs <c>check</c> on some files of a tree, in the background, once typing has paused.</summary>
internal sealed class BackgroundCheck
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly TaskCompletionSource hurried = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource cancelled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task<IReadOnlyList<Finding>> run;
    private readonly LoadedTree loaded;
    private readonly HashSet<string> paths;

    /// <param name="loaded">It must know its values.</param>
    /// <param name="paths">The files to judge.</param>
    /// <param name="previous">Is cancelled, and ends first: two formulas of a kernel take much memory.</param>
    /// <param name="finished">Is called once there are findings.</param>
    public BackgroundCheck(LoadedTree loaded, HashSet<string> paths, BackgroundCheck? previous, Action finished)
    {
        previous?.Cancel();
        var earlier = previous?.run;
        this.loaded = loaded;
        this.paths = paths;
        run = Task.Run(() => RunAfter(earlier));
        run.ContinueWith(_ => Announce(finished), TaskScheduler.Default);
    }

    /// <summary>None before the check has ended.</summary>
    public IReadOnlyList<Finding> Findings => run.IsCompletedSuccessfully ? run.Result : [];

    /// <summary>Why the check could not run, as for want of the solver.</summary>
    public Exception? Failure => run.Exception?.GetBaseException();

    public bool Covers(LoadedTree tree, IEnumerable<string> files) =>
        tree == loaded && !cancelled.Task.IsCompleted && paths.IsSupersetOf(files);

    public void Cancel()
    {
        cancelled.TrySetResult();
        hurried.TrySetResult();
    }

    /// <exception cref="KconfigException">The solver is missing.</exception>
    public IReadOnlyList<Finding> Wait(CancellationToken cancellation)
    {
        hurried.TrySetResult();
        return run.WaitAsync(cancellation).GetAwaiter().GetResult();
    }

    private void Announce(Action finished)
    {
        if (!cancelled.Task.IsCompleted)
            finished();
    }

    private async Task<IReadOnlyList<Finding>> RunAfter(Task? earlier)
    {
        await Task.WhenAny(hurried.Task, Task.Delay(Pause));
        await Task.WhenAny(earlier ?? Task.CompletedTask);
        if (cancelled.Task.IsCompleted)
            return [];

        using var stop = new CancellationTokenSource();
        var names = loaded.Tree.Files.Select(file => file.Name);
        var asked = names.Where(name => paths.Contains(loaded.Reader.PathOf(name))).ToHashSet();
        var options = new CheckOptions { Concerns = file => asked.Contains(file.Name), Cancellation = stop.Token };
        var check = Task.Run(() => Checker.Check(loaded.Workspace!, options));
        if (await Task.WhenAny(check, cancelled.Task) == check)
            return (await check).Findings;
        await stop.CancelAsync();
        await Task.WhenAny(check);
        return [];
    }
}
