using System.Collections.Immutable;
using Kconfig.Analysis.Checks;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// A tree as an editor has it, with unsaved text. A thread of the session's own loads the tree after each change and
/// reports the problems, so no change waits for a load. Any thread may use it.
/// </summary>
public sealed class AuthoringSession : IDisposable
{
    // How often the files on disk are looked at.
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(2);

    private readonly object gate = new();
    private readonly Publisher publisher;
    private readonly Thread worker;
    private WorkspaceOptions options;
    private ImmutableDictionary<string, Document> documents = [];

    // Completes with the first snapshot that has every change so far.
    private TaskCompletionSource<Revision> upToDate = NewPromise();
    private bool hasNews = true;
    private bool isStopped;

    // Only the worker sets these.
    private TreeReader? reader;
    private BackgroundCheck? check;
    private volatile Revision? latest;

    /// <param name="options">With <c>NoShell</c> no command runs, and values that rest on one are left out.</param>
    /// <param name="show">Receives a file's problems whenever its text or they have changed.</param>
    /// <param name="report">Receives what belongs to no file, such as why the tree does not load.</param>
    public AuthoringSession(WorkspaceOptions options, Action<FileProblems> show, Action<Diagnostic> report)
    {
        this.options = options;
        publisher = new Publisher(show, report);
        worker = new Thread(Work) { IsBackground = true };
        worker.Start();
    }

    /// <summary>Opens the tree anew, with other settings.</summary>
    public void Reopen(WorkspaceOptions changed) => Change(() => options = changed);

    /// <summary>Takes a file that has been opened, or its next version.</summary>
    public void Update(Document document) => Change(() => documents = documents.SetItem(document.Path, document));

    /// <summary>From now on the saved file counts again.</summary>
    public void Close(Document document) => Change(() => documents = documents.Remove(document.Path));

    /// <summary>Looks at the files on disk at once, as it does every two seconds anyway.</summary>
    public void Refresh() => Change(() => { });

    /// <summary>For questions about a file, as things stand now. Later changes need not show in the answers.</summary>
    public FileQuestions Ask(Document document, CancellationToken cancellation = default)
    {
        lock (gate)
            return new FileQuestions(document, upToDate.Task, latest, cancellation);
    }

    /// <summary>The symbols whose names hold a text, the nearest first, and at most 200.</summary>
    public IReadOnlyList<SymbolPlace> Search(string text, CancellationToken cancellation = default)
    {
        Task<Revision> revision;
        lock (gate)
            revision = upToDate.Task;
        var loaded = revision.WaitAsync(cancellation).GetAwaiter().GetResult().Snapshot.Loaded;
        if (text.StartsWith(loaded.Tree.Prefix, StringComparison.OrdinalIgnoreCase))
            text = text[loaded.Tree.Prefix.Length..];
        var places = from symbol in Suggestions.Matching(loaded.Tree, text)
                     from node in symbol.Nodes
                     let prompt = node.Prompt is null ? null : RawText.Printable(node.Prompt)
                     select new SymbolPlace(symbol.Name, prompt, loaded.PlaceOf(node));
        return [.. places.Take(Suggestions.Most)];
    }

    public void Dispose()
    {
        Change(() => isStopped = true);
        // A command of the tree may take any time.
        worker.Join(Poll);
    }

    private static TaskCompletionSource<Revision> NewPromise() =>
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static bool AreSame(IReadOnlyDictionary<string, Document> left, Dictionary<string, Document> right) =>
        left.Count == right.Count && left.All(pair => right.GetValueOrDefault(pair.Key)?.Text == pair.Value.Text);

    private void Change(Action change)
    {
        lock (gate)
        {
            change();
            // Otherwise the worker has not yet taken up the last promise, which then covers this change too.
            if (!hasNews)
                upToDate = NewPromise();
            hasNews = true;
            Monitor.Pulse(gate);
        }
    }

    private void Work()
    {
        while (NextJob() is { } job)
        {
            try
            {
                Do(job);
            }
            catch (Exception e) when (e is not OutOfMemoryException)
            {
                // One text that we fail on must not end the session.
                job.Promise.TrySetException(e);
                publisher.ReportOnce(Diagnostic.Error("internal", $"the files could not be analysed: {e.Message}"));
            }
        }
        upToDate.TrySetCanceled();
        check?.Cancel();
        reader?.Dispose();
    }

    private Job? NextJob()
    {
        while (true)
        {
            lock (gate)
            {
                if (!hasNews)
                    Monitor.Wait(gate, Poll);
                if (isStopped)
                    return null;
                if (hasNews)
                {
                    hasNews = false;
                    return new Job(options, documents, upToDate);
                }
            }
            if (reader?.IsOutdated == true || latest?.Snapshot.Loaded.Stamps.HaveChanged() == true)
                Refresh();
        }
    }

    private void Do(Job job)
    {
        var loaded = Load(job);
        var snapshot = new Snapshot(loaded, job.Documents, latest?.Snapshot);
        var revision = new Revision(snapshot, CheckFor(snapshot));
        latest = revision;
        job.Promise.SetResult(revision);
        publisher.Publish(snapshot, revision.Findings);
        if (revision.Check?.Failure is { } failure)
            publisher.ReportOnce(Diagnostic.Warning("unchecked", $"`check` could not run: {failure.Message}"));
    }

    private LoadedTree Load(Job job)
    {
        if (reader is null || !ReferenceEquals(reader.Options, job.Options) || reader.IsOutdated)
        {
            reader?.Dispose();
            reader = new TreeReader(job.Options);
        }
        var unsaved = job.Documents.Values
            .Where(document => document.Kind == DocumentKind.Kconfig && !document.IsSaved())
            .ToDictionary(document => document.Path);
        var last = latest?.Snapshot.Loaded;
        bool isAsBefore = last?.Reader == reader && AreSame(last.Unsaved, unsaved) && !last.Stamps.HaveChanged();
        return isAsBefore ? last! : reader.Read(unsaved);
    }

    // Proofs about a tree with errors would be about a tree that nobody means.
    private BackgroundCheck? CheckFor(Snapshot snapshot)
    {
        var loaded = snapshot.Loaded;
        var open = snapshot.Documents.Keys.Where(loaded.Paths.Contains).ToHashSet();
        if (check?.Covers(loaded, open) == true)
            return check;
        check?.Cancel();
        if (!loaded.KnowsValues || loaded.ErrorCount > 0 || open.Count == 0)
            return null;
        return check = new BackgroundCheck(loaded, open, check, finished: Refresh);
    }

    private sealed record Job(
        WorkspaceOptions Options,
        IReadOnlyDictionary<string, Document> Documents,
        TaskCompletionSource<Revision> Promise);
}

/// <summary>A snapshot, and the check that is under way on its tree.</summary>
internal sealed record Revision(Snapshot Snapshot, BackgroundCheck? Check)
{
    public IReadOnlyList<Finding> Findings => Check?.Findings ?? [];
}
