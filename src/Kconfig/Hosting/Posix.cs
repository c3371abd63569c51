using System.Runtime.InteropServices;

namespace Kconfig.Hosting;

/// <summary>The few calls that .NET does not offer, or only at several times the cost. The flags are Linux's.</summary>
internal static partial class Posix
{
    public const int CloseOnExec = 0x80000, Interrupted = 4;

    public static uint UserId => GetEffectiveUser();

    /// <summary>The absolute path with every link followed, as <c>make</c> sees its folders. A path that does not exist is only made absolute.</summary>
    public static string RealPath(string path)
    {
        Span<byte> resolved = stackalloc byte[4096];
        return OperatingSystem.IsWindows() || Resolve(path, resolved) == 0
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : RawText.Decode(resolved[..resolved.IndexOf((byte)0)]);
    }

    /// <summary>
    /// Reads a regular file in three calls, where .NET takes six: a kernel has 1,600 of them. Null for anything unusual, which is
    /// left to .NET and its error messages.
    /// </summary>
    public static byte[]? ReadWhole(string path, int size)
    {
        int descriptor = OperatingSystem.IsLinux() ? Open(path, CloseOnExec) : -1;
        if (descriptor < 0)
            return null;
        var bytes = GC.AllocateUninitializedArray<byte>(size);
        bool whole = Read(descriptor, bytes, size) == size;
        _ = Close(descriptor);
        return whole ? bytes : null;
    }

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "close")]
    public static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint GetEffectiveUser();

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Resolve(string path, Span<byte> resolved);
}
