using Kconfig.Analysis.Kbuild;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// Finds in a patched tree the code that a patch or series changed. It undoes the changes in memory, from the last to
/// the first, which both proves that they are applied and gives each the numbering that it was written for.
/// </summary>
internal sealed class Patch(DiskFileSystem sources, PatchNames names, bool mayShift)
{
    private readonly Dictionary<string, FileVersion?> inTree = [];

    // The files that the changes undone so far have touched. Null for one that did not exist before them.
    private readonly Dictionary<string, FileVersion?> versions = [];

    // The paths, at this point of the series, of the files that it goes on to delete.
    private readonly HashSet<string> doomed = [];

    private readonly ChangedPlaces places = new();
    private readonly List<UnjudgedFile> unjudged = [];

    /// <param name="patch">One diff, or several in the order of a series or of a log.</param>
    /// <param name="sources">The tree, with the patch applied.</param>
    /// <param name="userFolder">The patch may name its files from here.</param>
    /// <exception cref="KconfigException">It is not a diff, or the tree is not its result.</exception>
    public static PatchedCode Locate(SourceFile patch, DiskFileSystem sources, string userFolder)
    {
        var changes = PatchReader.Read(patch);
        var names = new PatchNames(sources.Folder, userFolder);
        KconfigException? fault = null;
        // A series has the newest change last, and a log has it first unless it was asked not to.
        IEnumerable<FileChange>[] orders = [Enumerable.Reverse(changes), changes];
        if (PatchReader.IsLog(patch))
            Array.Reverse(orders);
        foreach (bool mayShift in (bool[])[false, true])
        {
            fault = null;
            foreach (var newestFirst in orders)
            {
                try
                {
                    return new Patch(sources, names, mayShift).Undo(newestFirst);
                }
                catch (KconfigException e)
                {
                    fault ??= e;
                }
            }
        }
        throw fault!;
    }

    private PatchedCode Undo(IEnumerable<FileChange> newestFirst)
    {
        foreach (var change in newestFirst)
            Undo(change);
        var files = unjudged.DistinctBy(file => file.Path).OrderBy(file => file.Path, StringComparer.Ordinal);
        return new PatchedCode(places.InOrder(), [.. files]);
    }

    private void Undo(FileChange change)
    {
        List<string> codeNames = [.. change.Names.Where(Paths.IsCode)];
        if (codeNames.Count == 0)
        {
            Leave(change, "it is not C, assembly or Rust");
            return;
        }
        var readings = names.Readings(change, codeNames).ToList();
        if (IsDeletion(change, readings))
            UndoDeletion(change, readings);
        else if (change.IsOpaque && !change.IsMove)
            Leave(change, "the patch does not show its lines");
        else if (change.Kind != ChangeKind.Edit || change.Hunks.Count > 0)
            UndoEdit(change, PathOf(change, readings));
    }

    private void Leave(FileChange change, string reason) =>
        unjudged.Add(new UnjudgedFile(names.Likeliest(change), reason));

    // diff -N shows a deleted file as one that has become empty.
    private bool IsDeletion(FileChange change, List<List<string>> readings)
    {
        bool empties = change.Hunks is [{ NewSkip: 0 } only] && only.Lines.TrueForAll(line => line.Mark == '-');
        bool isMissing = empties && readings.SelectMany(paths => paths).All(path => VersionOf(path) is null);
        return change.Kind == ChangeKind.Deletion || isMissing;
    }

    private void UndoDeletion(FileChange change, List<List<string>> readings)
    {
        var likeliest = readings.FirstOrDefault([]);
        if (likeliest.Count > 0 && likeliest.TrueForAll(path => VersionOf(path) is { Lines.Count: > 0 }))
            throw NotApplied(change, likeliest[0]);
        doomed.UnionWith(likeliest.Where(path => VersionOf(path) is null));
        Leave(change, "it is deleted");
    }

    private void UndoEdit(FileChange change, string path)
    {
        var before = doomed.Contains(path) ? null : UndoHunks(change, VersionOf(path)!);
        versions[path] = change.Kind == ChangeKind.Edit ? before : null;
        if (change.Kind != ChangeKind.Edit)
            doomed.Remove(path);
        if (change.IsOpaque)
            Leave(change, "the patch does not show its lines");
        if (change.Kind != ChangeKind.Rename)
            return;
        string oldPath = PatchNames.OldPath(change, path);
        versions[oldPath] = before;
        if (before is null)
            doomed.Add(oldPath);
        else
            doomed.Remove(oldPath);
    }

    // Of a merge, each parent's changes count, and the history goes on with the first.
    private FileVersion UndoHunks(FileChange change, FileVersion after)
    {
        if (change.Kind != ChangeKind.Edit && (change.IsMove || change.Hunks.Count == 0))
            places.AddFile(after.Path);
        var undone = change.Parents.ConvertAll(hunks => after.Undo(hunks, after.Find(hunks, mayShift)!));
        foreach (var (before, edits) in undone)
            places.Add(InTree(after.Path)!, before, edits);
        return undone[0].Before;
    }

    private string PathOf(FileChange change, List<List<string>> readings)
    {
        bool IsResult(string path) => doomed.Contains(path) || (VersionOf(path) is { } file && Fits(change, file));

        foreach (var paths in readings)
        {
            switch (paths.FindAll(IsResult))
            {
                case [var only]:
                    return only;
                case [_, _, ..] several:
                    string message = $"this change could be to {Wording.List(several, "or")}";
                    throw Mismatch(change, message, "make the patch, and run this, at the top of the tree");
            }
            // A less likely reading must not stand in for a file that plainly awaits the change.
            if (paths.Find(path => VersionOf(path) is { } file && Awaits(change, file)) is { } unpatched)
                throw NotApplied(change, unpatched);
        }
        throw NoResult(change, readings.SelectMany(paths => paths).FirstOrDefault(path => VersionOf(path) is not null));
    }

    private bool Fits(FileChange change, FileVersion file)
    {
        if (!change.Parents.TrueForAll(hunks => file.Find(hunks, mayShift) is not null))
            return false;
        // Without context on both sides, what a removal leaves is also found in the file that still has the lines.
        bool onlyRemoves = change.Hunks.TrueForAll(hunk => hunk.Lines.TrueForAll(line => line.Mark != '+'));
        return !(onlyRemoves && Awaits(change, file, mayShift: false));
    }

    private static bool Awaits(FileChange change, FileVersion file, bool mayShift = true)
    {
        // A merge may leave its first parent as it was.
        List<char> marks = [.. change.Hunks.SelectMany(hunk => hunk.Lines).Select(line => line.Mark)];
        bool canTell = marks.Contains('-') || (marks.Contains('+') && marks.Contains(' '));
        return canTell && file.Find(change.Hunks.Select(hunk => hunk.Reversed()), mayShift) is not null;
    }

    private FileVersion? VersionOf(string path) => versions.TryGetValue(path, out var known) ? known : InTree(path);

    private FileVersion? InTree(string path)
    {
        if (!inTree.TryGetValue(path, out var version))
        {
            version = sources.Read(path) is { } bytes ? FileVersion.InTree(new SourceFile(path, bytes)) : null;
            inTree[path] = version;
        }
        return version;
    }

    private KconfigException NoResult(FileChange change, string? found)
    {
        const string Remedy = "apply the patch first; if it was made in a subfolder, run this there";
        if (found is null)
        {
            string message = $"there is no file {names.Likeliest(change)} in the tree";
            return new KconfigException("missing-file", message, change.Start, Remedy);
        }
        string mismatch = $"the lines that this change leaves are not in {found}, or are there more than once";
        return Mismatch(change, mismatch, "pass a diff that ends at the tree as it is, such as `git diff BASE`");
    }

    private static KconfigException NotApplied(FileChange change, string path) =>
        Mismatch(change, $"this change to {path} is not applied", "apply the patch first");

    private static KconfigException Mismatch(FileChange change, string message, string remedy) =>
        new("patch-mismatch", message, change.Start, remedy);
}
