using System.Collections.Concurrent;
using System.IO.Enumeration;
using Kconfig.Analysis.Sources;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Finds every mention of a symbol in a source tree, in the files of all architectures.</summary>
internal sealed class NameSearch(Snapshot snapshot, CancellationToken cancellation)
{
    private const int FirstBufferSize = 1 << 20;

    private readonly LoadedTree loaded = snapshot.Loaded;

    /// <summary>In the order of paths and lines. Unsaved text counts.</summary>
    public List<(string Path, Mention Mention)> Find(string name, bool inKconfigOnly)
    {
        var files = Files();
        var wanted = files.Where(file => !inKconfigOnly || file.Value == DocumentKind.Kconfig).ToList();
        var disk = new DiskFileSystem(loaded.Reader.Folder);
        byte[] bytes = RawText.Encode(name);
        ConcurrentBag<(string Path, Mention Mention)> found = [];

        byte[] Search(KeyValuePair<string, DocumentKind> file, ParallelLoopState _, byte[] buffer)
        {
            var (path, kind) = file;
            bool mayHold = snapshot.Documents.ContainsKey(path)
                || SourceFiles.Load(disk, path, ref buffer).IndexOf(bytes) >= 0;
            if (mayHold && snapshot.TextOf(path, kind) is { } document)
            {
                foreach (var mention in Mentions.Of(name, document, loaded.Tree))
                    found.Add((path, mention));
            }
            return buffer;
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = Machine.Cores, CancellationToken = cancellation };
        Parallel.ForEach(wanted, options, localInit: () => new byte[FirstBufferSize], Search, localFinally: _ => { });
        return found
            .OrderBy(each => each.Path, StringComparer.Ordinal)
            .ThenBy(each => (each.Mention.Span.Start.Line, each.Mention.Span.Start.Column))
            .ToList();
    }

    private Dictionary<string, DocumentKind> Files()
    {
        Dictionary<string, DocumentKind> files = [];
        // Without a tree, the folder may be a whole home.
        foreach (string path in loaded.Workspace is null ? [] : Walk().ToList())
        {
            cancellation.ThrowIfCancellationRequested();
            var kind = DocumentKinds.Of(path, path.Contains("/configs/") ? DocumentKind.Defconfig : DocumentKind.Other);
            if (kind is not (DocumentKind.Other or DocumentKind.Configuration))
                files[path] = kind;
        }
        foreach (string path in loaded.Paths)
            files[path] = DocumentKind.Kconfig;
        foreach (var document in snapshot.Documents.Values)
            files[document.Path] = document.Kind;
        return files;
    }

    private FileSystemEnumerable<string> Walk()
    {
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        return new FileSystemEnumerable<string>(loaded.Reader.Folder, (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,
            ShouldRecursePredicate = (ref entry) => !IsBuilt(entry.ToFullPath()),
        };
    }

    private bool IsBuilt(string folder) =>
        loaded.NameOf(folder) is "include/config" or "include/generated" || File.Exists(Path.Join(folder, ".config"));
}
