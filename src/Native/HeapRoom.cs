using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kconfig;

internal static partial class HeapRoom
{
    private const int AddressSpace = 9; // RLIMIT_AS
    private const long Gigabyte = 1L << 30;

    /// <summary>
    /// Whether this is the native program on Linux, with a gigabyte to use. The collector then reserves at least
    /// twice that, unless the address space is capped.
    /// </summary>
    public static bool IsAmple =>
        OperatingSystem.IsLinux()
        && !RuntimeFeature.IsDynamicCodeSupported
        && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= Gigabyte
        && IsUnlimited(AddressSpace);

    private static bool IsUnlimited(int resource) =>
        GetLimit(resource, out var limit) == 0 && limit.Soft == nuint.MaxValue;

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    private readonly record struct Limit(nuint Soft, nuint Hard);
}
