using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Tells how the problems have changed: those of the open files, and the errors of any other.</summary>
internal sealed class Publisher(Action<FileProblems> show, Action<Diagnostic> report)
{
    private readonly HashSet<string> reported = [];
    private Dictionary<string, (Document? Document, IReadOnlyList<Problem> Problems)> shown = [];

    public void Publish(Snapshot snapshot, IReadOnlyList<Finding> findings)
    {
        var before = shown;
        shown = [];
        void Show(string path, Document? document, IReadOnlyList<Problem> problems)
        {
            shown[path] = (document, problems);
            bool isSameText = before.Remove(path, out var last) && last.Document == document;
            if (!isSameText || !last.Problems.SequenceEqual(problems))
                show(new FileProblems(path, document?.Version, problems));
        }

        // What has just been edited goes first.
        bool IsEdited(Document document) => before.GetValueOrDefault(document.Path).Document != document;
        foreach (var document in snapshot.Documents.Values.OrderByDescending(IsEdited))
            Show(document.Path, document, Problems.Of(snapshot, document, findings));
        foreach (var errors in ErrorsByPath(snapshot.Loaded).Where(file => !shown.ContainsKey(file.Key)))
            Show(errors.Key, null, [.. errors]);
        foreach (string path in before.Keys)
            show(new FileProblems(path, null, []));
        if (WhatStopped(snapshot.Loaded) is { } error)
            ReportOnce(error);
        foreach (var doubt in snapshot.Loaded.Reader.Doubts())
            ReportOnce(doubt);
    }

    public void ReportOnce(Diagnostic message)
    {
        if (reported.Add(message.ToString()))
            report(message);
    }

    // What is being typed has its errors underlined, and needs no message at each key.
    private static Diagnostic? WhatStopped(LoadedTree loaded) => loaded.Workspace is not null
        ? null
        : loaded.Diagnostics.LastOrDefault(error => error.Location is null || loaded.Unsaved.Count == 0);

    private static IEnumerable<IGrouping<string, Problem>> ErrorsByPath(LoadedTree loaded) =>
        from message in KconfigProblems.OfLoad(loaded)
        where message.Diagnostic.Severity == Severity.Error
        group Problems.From(message.Diagnostic, message.At) by loaded.PathOf(message.At);
}
