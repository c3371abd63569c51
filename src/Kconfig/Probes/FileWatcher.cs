using Kconfig.Hosting;

namespace Kconfig.Probes;

/// <summary>Sums up files and folders by what changes whenever they do, without reading them.</summary>
/// <param name="folder">Where relative paths start.</param>
/// <param name="journal">Learns of each file, so that it can say which one changed.</param>
internal sealed class FileWatcher(string folder, ProbeJournal journal)
{
    private const int MostEntries = 5000;

    private readonly SumMemo memo = new();

    public string Resolve(string path) => Path.Combine(folder, path);

    public FileKind KindOf(string path) => FileStatus.Of(Resolve(path)).Kind;

    /// <summary>That of a folder changes when an entry comes or goes, but not when one is edited in place.</summary>
    public Sum Identity(string path) => memo.Once(nameof(Identity), path, () =>
    {
        string full = Resolve(path);
        if (full == "/dev/null")
            return new Sum();
        var status = FileStatus.Of(full);
        if (status.Kind == FileKind.Missing)
            return new Sum();
        if (full.Split('/') is ["", "proc" or "sys", _, ..])
            return Sum.Unknown($"{full} cannot be watched");
        var sum = IdentityOf(full, status);
        journal.NoteFile(full, sum);
        return sum;
    });

    /// <summary>A folder and each file in it, unless a package manager looks after them.</summary>
    public Sum Contents(string path, bool deep = false) => memo.Once(deep ? "deep" : nameof(Contents), path, () =>
    {
        if (KindOf(path) != FileKind.Folder || IsPackaged(Posix.RealPath(Resolve(path))))
            return Identity(path);
        var sum = Entries(Resolve(path), deep);
        journal.NoteFile($"a file {(deep ? "under" : "in")} {Resolve(path)}", sum);
        return new Sum().Add(Identity(path)).Add(sum);
    });

    /// <summary>The paths in a folder whose names match a pattern, in order.</summary>
    public string[] Matching(string path, string pattern)
    {
        if (KindOf(path) != FileKind.Folder)
            return [];
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.None };
        try
        {
            string[] paths = Directory.GetFileSystemEntries(DiskPath.Full(Resolve(path)), pattern, options);
            Array.Sort(paths, StringComparer.Ordinal);
            return paths;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It has just gone, which its identity shows.
            return [];
        }
    }

    private static bool IsPackaged(string path) => path.Split('/')
        is ["", "bin" or "sbin" or "lib" or "lib32" or "lib64", ..]
        or ["", "usr"]
        or ["", "usr", not "local", ..]
        or ["", "nix" or "gnu", "store", ..];

    private Sum Entries(string top, bool deep)
    {
        var sum = new Sum();
        Queue<string> folders = new([top]);
        int count = 0;
        while (folders.TryDequeue(out string? next))
        {
            string[] paths = Matching(next, "*");
            count += paths.Length;
            if (count > MostEntries)
                return Sum.Unknown($"{top} has too many files to watch");
            foreach (string path in paths)
            {
                var status = FileStatus.Of(path);
                if (status.Kind == FileKind.Regular)
                    sum.Add(Path.GetFileName(path)).Add(IdentityOf(path, status));
                else if (status.Kind == FileKind.Folder && deep)
                    folders.Enqueue(path);
            }
        }
        return sum;
    }

    private static Sum IdentityOf(string path, FileStatus status)
    {
        if (status.Kind == FileKind.Special)
            return Sum.Unknown($"{path} cannot be watched");
        if (HasJustChanged(status))
            return Sum.Unknown($"{path} had only just changed");
        return new Sum()
            .Add(status.Inode)
            .Add((ulong)status.Size)
            .Add((ulong)status.Modified)
            .Add((ulong)status.Changed);
    }

    // A file changed within the last tick of its clock could change again without its time moving.
    private static bool HasJustChanged(FileStatus status)
    {
        const long second = FileStatus.NanosecondsPerSecond;
        bool keepsWholeSeconds = status.Changed % second == 0;
        long tick = keepsWholeSeconds ? 2 * second : second / 50;
        long age = FileStatus.TimeOf(DateTime.UtcNow) - status.Changed;
        return Math.Abs(age) < tick;
    }
}
