using System.Runtime.InteropServices;
using Kconfig.Text;
using Microsoft.Win32.SafeHandles;

namespace Kconfig.Hosting;

/// <summary>
/// The few calls that .NET does not offer, or only at several times the cost. The flags are Linux's.
/// </summary>
internal static partial class Posix
{
    public const int CloseOnExec = 0x80000;
    public const int Interrupted = 4;
    public const int LongestPath = 4096;

    public static uint UserId => GetEffectiveUser();

    public static byte[] CString(string text) => RawText.Encode(text + "\0");

    /// <summary>
    /// The absolute path with every link followed, as <c>make</c> sees its folders. A path that does not exist is only
    /// made absolute.
    /// </summary>
    public static string RealPath(string path)
    {
        Span<byte> resolved = stackalloc byte[LongestPath];
        if (OperatingSystem.IsWindows() || Resolve(path, resolved) == 0)
            return Path.TrimEndingDirectorySeparator(DiskPath.Full(path));
        return RawText.Decode(resolved[..resolved.IndexOf((byte)0)]);
    }

    /// <summary>What a symbolic link holds; null for anything else.</summary>
    public static string? LinkTarget(string path)
    {
        if (!OperatingSystem.IsLinux())
            return new FileInfo(path).LinkTarget;
        Span<byte> target = stackalloc byte[LongestPath];
        int length = (int)ReadLink(CString(path), target, target.Length);
        return length < 0 ? null : RawText.Decode(target[..length]);
    }

    /// <summary>Whether the file's permissions let this user write to it.</summary>
    public static bool MayWrite(string path)
    {
        const int writable = 2;
        return OperatingSystem.IsLinux() ? Access(CString(path), writable) == 0 : !new FileInfo(path).IsReadOnly;
    }

    /// <summary>Gives a file away as far as this user may. False where not even the group could be set.</summary>
    public static bool SetOwner(SafeFileHandle file, uint owner, uint group)
    {
        const uint unchanged = uint.MaxValue;
        return ChangeOwner(file, owner, group) == 0 || ChangeOwner(file, unchanged, group) == 0;
    }

    /// <summary>Waits until the file's bytes are on the disk.</summary>
    /// <exception cref="IOException">They did not get there.</exception>
    public static void Flush(SafeFileHandle file)
    {
        // EINVAL, ENOSYS and EOPNOTSUPP: the file system has no such thing.
        if (!OperatingSystem.IsLinux())
            RandomAccess.FlushToDisk(file);
        else if (Sync(file) != 0 && Marshal.GetLastPInvokeError() is not (22 or 38 or 95))
            throw new IOException(Marshal.GetLastPInvokeErrorMessage());
    }

    /// <summary>
    /// Fills a buffer from a regular file in three calls, where .NET takes six: a kernel has 1,600 of them. False for
    /// anything unusual, which is left to .NET and its error messages. The path ends with a NUL.
    /// </summary>
    public static bool ReadWhole(ReadOnlySpan<byte> path, Span<byte> bytes)
    {
        int descriptor = OperatingSystem.IsLinux() ? Open(path, CloseOnExec) : -1;
        if (descriptor < 0)
            return false;
        bool whole = Read(descriptor, bytes, bytes.Length) == bytes.Length;
        _ = Close(descriptor);
        return whole;
    }

    /// <summary>The fields of <c>struct utsname</c>.</summary>
    public static string[] SystemNames()
    {
        const int fieldBytes = 65;
        var fields = new byte[6 * fieldBytes];
        _ = Uname(fields);
        return [.. fields.Chunk(fieldBytes).Select(field => RawText.Decode(field).TrimEnd('\0'))];
    }

    /// <summary>Fresh memory, in huge pages where the system has them; null where it has none at all.</summary>
    public static nint? MapHuge(int length)
    {
        const int readWrite = 3;
        const int privateAnonymous = 0x22;
        const int hugePages = 14;
        nint start = Map(start: 0, length, readWrite, privateAnonymous, descriptor: -1, offset: 0);
        if (start == -1)
            return null;
        _ = Advise(start, length, hugePages);
        return start;
    }

    [LibraryImport("libc", EntryPoint = "munmap")]
    public static partial void Unmap(nint start, nint length);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "close")]
    public static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "open")]
    private static partial int Open(ReadOnlySpan<byte> path, int flags);

    [LibraryImport("libc", EntryPoint = "readlink")]
    private static partial nint ReadLink(ReadOnlySpan<byte> path, Span<byte> target, nint size);

    [LibraryImport("libc", EntryPoint = "access")]
    private static partial int Access(ReadOnlySpan<byte> path, int mode);

    [LibraryImport("libc", EntryPoint = "fchown")]
    private static partial int ChangeOwner(SafeFileHandle file, uint owner, uint group);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int Sync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "uname")]
    private static partial int Uname(Span<byte> fields);

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint start, nint length, int access, int flags, int descriptor, nint offset);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint GetEffectiveUser();

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Resolve(string path, Span<byte> resolved);
}
