using System.Runtime.InteropServices;

namespace Kconfig.Hosting;

/// <summary>The few facts that .NET does not offer.</summary>
internal static partial class Posix
{
    public static uint UserId => GetEffectiveUser();

    /// <summary>The absolute path with every link followed, as <c>make</c> sees its folders. A path that does not exist is only made absolute.</summary>
    public static string RealPath(string path)
    {
        Span<byte> resolved = stackalloc byte[4096];
        return OperatingSystem.IsWindows() || Resolve(path, resolved) == 0
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))
            : RawText.Decode(resolved[..resolved.IndexOf((byte)0)]);
    }

    [LibraryImport("libc", EntryPoint = "geteuid")]
    private static partial uint GetEffectiveUser();

    [LibraryImport("libc", EntryPoint = "realpath", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Resolve(string path, Span<byte> resolved);
}
