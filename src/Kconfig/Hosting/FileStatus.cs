using System.Runtime.InteropServices;

namespace Kconfig.Hosting;

internal enum FileKind
{
    Missing,
    Regular,
    Folder,

    /// <summary>A device, pipe or socket.</summary>
    Special,
}

/// <summary>What a path leads to, following links. .NET tells neither devices from files nor when an inode changed, so Linux is asked.</summary>
/// <remarks>Times are in nanoseconds. <c>Changed</c> is the time that no program can set back.</remarks>
internal readonly partial record struct FileStatus(FileKind Kind, long Size, long Modified, long Changed, ulong Inode, uint Owner, int Mode)
{
    public bool IsProgram => Kind == FileKind.Regular && (Mode & 0x49) != 0;

    public static FileStatus Of(string path) => OperatingSystem.IsLinux() ? Of(Posix.CString(path)) : Portable(path);

    /// <summary>For Linux alone. The path ends with a NUL.</summary>
    public static FileStatus Of(ReadOnlySpan<byte> path)
    {
        const int workingDirectory = -100, basicFields = 0x7FF;
        if (Statx(workingDirectory, path, 0, basicFields, out var s) != 0)
            return default;
        var kind = (s.Mode >> 12) switch { 8 => FileKind.Regular, 4 => FileKind.Folder, _ => FileKind.Special };
        const long billion = 1_000_000_000;
        return new(kind, s.Size, s.Modified * billion + s.ModifiedNanos, s.Changed * billion + s.ChangedNanos, s.Inode, s.Owner, s.Mode & 0xFFF);
    }

    private static FileStatus Portable(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
            return default(FileStatus) with { Kind = Directory.Exists(path) ? FileKind.Folder : FileKind.Missing };
        long modified = (file.LastWriteTimeUtc - DateTime.UnixEpoch).Ticks * 100;
        var kind = path.StartsWith("/dev/", StringComparison.Ordinal) ? FileKind.Special : FileKind.Regular;
        return new(kind, file.Length, modified, modified, 0, 0, (int)file.UnixFileMode);
    }

    [LibraryImport("libc", EntryPoint = "statx")]
    private static partial int Statx(int folder, ReadOnlySpan<byte> path, int flags, uint fields, out StatxBuffer status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct StatxBuffer
    {
        [FieldOffset(20)] public uint Owner;
        [FieldOffset(28)] public ushort Mode;
        [FieldOffset(32)] public ulong Inode;
        [FieldOffset(40)] public long Size;
        [FieldOffset(96)] public long Changed;
        [FieldOffset(104)] public uint ChangedNanos;
        [FieldOffset(112)] public long Modified;
        [FieldOffset(120)] public uint ModifiedNanos;
    }
}
