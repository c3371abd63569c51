using System.Runtime.InteropServices;
using Kconfig.Text;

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
            return Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        return RawText.Decode(resolved[..resolved.IndexOf((byte)0)]);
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

    [LibraryImport("libc", EntryPoint = "mmap")]
    private static partial nint Map(nint start, nint length, int access, int flags, int descriptor, nint offset);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint GetEffectiveUser();

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Resolve(string path, Span<byte> resolved);
}
