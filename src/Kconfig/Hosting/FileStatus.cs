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

/// <summary>
/// What a path leads to, following links. .NET tells neither devices from files nor when an inode changed, so Linux is
/// asked.
/// </summary>
/// <remarks>Times are in nanoseconds. <c>Changed</c> is the time that no program can set back.</remarks>
internal readonly partial record struct FileStatus(
    FileKind Kind, long Size, long Modified, long Changed, ulong Inode, uint Owner, uint Group, int Mode)
{
    public const long NanosecondsPerSecond = 1_000_000_000;

    private const UnixFileMode AnyExecute =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    // For statx: AT_FDCWD and STATX_BASIC_STATS, and the parts of the mode that it returns.
    private const int WorkingDirectory = -100;
    private const uint BasicFields = 0x7FF;
    private const int TypeBits = 0xF000;
    private const int RegularType = 0x8000;
    private const int FolderType = 0x4000;

    public bool IsProgram => Kind == FileKind.Regular && ((UnixFileMode)Mode & AnyExecute) != 0;

    public static FileStatus Of(string path) => OperatingSystem.IsLinux() ? Of(Posix.CString(path)) : Portable(path);

    /// <summary>For Linux alone. The path ends with a NUL.</summary>
    public static FileStatus Of(ReadOnlySpan<byte> path)
    {
        if (Statx(WorkingDirectory, path, flags: 0, BasicFields, out var raw) != 0)
            return default;
        var kind = (raw.Mode & TypeBits) switch
        {
            RegularType => FileKind.Regular,
            FolderType => FileKind.Folder,
            _ => FileKind.Special,
        };
        long modified = raw.Modified * NanosecondsPerSecond + raw.ModifiedNanos;
        long changed = raw.Changed * NanosecondsPerSecond + raw.ChangedNanos;
        return new(kind, raw.Size, modified, changed, raw.Inode, raw.Owner, raw.Group, raw.Mode & ~TypeBits);
    }

    /// <summary>A time in the form of <see cref="Modified"/> and <see cref="Changed"/>.</summary>
    public static long TimeOf(DateTime utc) => (utc - DateTime.UnixEpoch).Ticks * TimeSpan.NanosecondsPerTick;

    private static FileStatus Portable(string path)
    {
        var file = new FileInfo(path);
        if (!file.Exists)
            return default(FileStatus) with { Kind = Directory.Exists(path) ? FileKind.Folder : FileKind.Missing };
        long modified = TimeOf(file.LastWriteTimeUtc);
        var kind = path.StartsWith("/dev/", StringComparison.Ordinal) ? FileKind.Special : FileKind.Regular;
        int mode = (int)file.UnixFileMode;
        return new(kind, file.Length, modified, Changed: modified, Inode: 0, Owner: 0, Group: 0, mode);
    }

    [LibraryImport("libc", EntryPoint = "statx")]
    private static partial int Statx(
        int folder, ReadOnlySpan<byte> path, int flags, uint fields, out StatxBuffer status);

    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private struct StatxBuffer
    {
        [FieldOffset(20)] public uint Owner;
        [FieldOffset(24)] public uint Group;
        [FieldOffset(28)] public ushort Mode;
        [FieldOffset(32)] public ulong Inode;
        [FieldOffset(40)] public long Size;
        [FieldOffset(96)] public long Changed;
        [FieldOffset(104)] public uint ChangedNanos;
        [FieldOffset(112)] public long Modified;
        [FieldOffset(120)] public uint ModifiedNanos;
    }
}
