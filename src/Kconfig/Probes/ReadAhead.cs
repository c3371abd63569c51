using System.Buffers;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Lets the <see cref="Scout"/> and the parser share the reading of each file, whichever of them comes to it first.
/// Only regular files on Linux are read ahead: anything else is left for the parser to open in the usual way.
/// </summary>
/// <param name="host">Opens what cannot be read ahead.</param>
/// <param name="folder">The folder at which the host's relative paths start.</param>
/// <param name="keepsText">
/// Otherwise a parsed file's bytes make way for the next, and are read again if a message needs them.
/// </param>
internal sealed class ReadAhead(Host host, string folder, bool keepsText) : IKconfigSource, IDisposable
{
    private readonly string[] roots =
        host.Variable("srctree") is { } tree ? [folder, Path.Combine(folder, tree + "/")] : [folder];

    private readonly Dictionary<string, Entry> entries = [];
    private readonly Stash stash = new();
    private readonly Func<string, SourceFile?> reopen = host.Open;

    /// <summary>For the scout: the lines of a file that it cares about.</summary>
    public string[] Peek(string path)
    {
        var entry = EntryFor(path);
        lock (entry)
        {
            if (entry.Lines is null && Read(path) is { Array: { } buffer } bytes)
            {
                bool isPlain = TextDecoder.IsPlain(bytes);
                entry.Lines = Scout.LinesOf(isPlain ? bytes : new SourceFile(path, [.. bytes]).Bytes);
                entry.Stashed = isPlain ? stash.Put(bytes) : null;
                ArrayPool<byte>.Shared.Return(buffer);
            }
            return entry.Lines ?? [];
        }
    }

    /// <summary>The scout will peek at no more files.</summary>
    public void EndPeeking() => stash.Seal();

    public SourceFile? Open(string path)
    {
        var entry = EntryFor(path);
        lock (entry)
        {
            var file = entry.Opened ?? OpenPlain(path, entry);
            if (file is null)
            {
                // A pipe can be read only once, and a tree may be tried in several dialects.
                file = host.Open(path);
                entry.Opened = file;
            }
            if (file is not null)
                entry.Lines ??= Scout.LinesOf(file.Bytes);
            return file;
        }
    }

    public void Close(SourceFile file)
    {
        if (file.Forget(reopen) is { } buffer)
            ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Drops all that was read ahead. The scout must have stopped.</summary>
    public void Dispose()
    {
        lock (entries)
            entries.Clear();
        stash.Dispose();
    }

    private Entry EntryFor(string path)
    {
        lock (entries)
        {
            if (!entries.TryGetValue(path, out var entry))
            {
                entry = new Entry();
                entries[path] = entry;
            }
            return entry;
        }
    }

    private SourceFile? OpenPlain(string path, Entry entry)
    {
        if (entry.Stashed is { } piece)
        {
            entry.Stashed = null;
            byte[] buffer = keepsText
                ? GC.AllocateUninitializedArray<byte>(piece.Length)
                : ArrayPool<byte>.Shared.Rent(piece.Length);
            stash.Take(piece, buffer);
            return new SourceFile(path, buffer, piece.Length, isLent: !keepsText);
        }
        if (keepsText)
            return null;
        var bytes = Read(path);
        if (bytes.Array is null || !TextDecoder.IsPlain(bytes))
            return null;
        return new SourceFile(path, bytes.Array, bytes.Count, isLent: true);
    }

    // Looks where Host.Open does. The buffer is the pool's, and there is none where the file is missing or unusual.
    private ArraySegment<byte> Read(string path)
    {
        if (!OperatingSystem.IsLinux())
            return default;
        Span<byte> full = stackalloc byte[Posix.LongestPath];
        string[] places = path.StartsWith('/') ? [""] : roots;
        foreach (string root in places)
        {
            if (!TryJoin(root, path, full))
                break;
            var status = FileStatus.Of(full);
            if (status.Kind is FileKind.Missing or FileKind.Folder)
                continue;
            if (status is not { Kind: FileKind.Regular, Size: > 0 and <= Stash.BlockBytes })
                break;
            int size = (int)status.Size;
            var bytes = new ArraySegment<byte>(ArrayPool<byte>.Shared.Rent(size), 0, size);
            return Posix.ReadWhole(full, bytes) ? bytes : default;
        }
        return default;
    }

    // Writes ROOT/PATH and a NUL, unless they might not fit.
    private static bool TryJoin(string root, string path, Span<byte> full)
    {
        if (RawText.MostBytesPerChar * (root.Length + path.Length) + "/\0".Length > full.Length)
            return false;
        int length = RawText.Encode(root, full);
        full[length++] = (byte)'/';
        length += RawText.Encode(path, full[length..]);
        full[length] = 0;
        return true;
    }

    private sealed class Entry
    {
        public string[]? Lines { get; set; }

        public Stash.Piece? Stashed { get; set; }

        /// <summary>The file, where the host had to open it.</summary>
        public SourceFile? Opened { get; set; }
    }
}
