using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kconfig;

/// <summary>
/// Asks Linux to back the start of the heap with huge pages. Loading a kernel touches some 6,000 fresh pages once each, and their faults
/// cost more than the parsing. The collector commits its heap in small steps, which rules huge pages out unless the range is opened first.
/// </summary>
internal static partial class HugePages
{
    private const int Page = 2 << 20, Length = 256 << 20, ReadWrite = 3, Huge = 14, InCoreDumps = 17;

    public static void Request()
    {
        if (!HeapRoom.IsAmple)
            return;
        // A first object lies near the start of what the collector has reserved.
        object first = new();
        nint start = (Unsafe.As<object, nint>(ref first) + Page) & -Page;
        _ = Protect(start, Length, ReadWrite) == 0 && Advise(start, Length, InCoreDumps) == 0 && Advise(start, Length, Huge) == 0;
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint start, nint length, int access);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
