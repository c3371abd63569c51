using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Kconfig;

/// <summary>
/// Asks Linux to back the start of the heap with huge pages. Loading a kernel touches some 6,000 fresh pages once each,
/// and their faults cost more than the parsing. The collector commits its heap in small steps, which rules huge pages
/// out unless the range is opened first.
/// </summary>
internal static partial class HugePages
{
    private const int HugePageSize = 2 << 20;
    private const int Length = 256 << 20;

    private const int ReadWrite = 3; // PROT_READ | PROT_WRITE
    private const int Huge = 14; // MADV_HUGEPAGE
    private const int InCoreDumps = 17; // MADV_DODUMP

    public static void Request()
    {
        if (!HeapRoom.IsAmple)
            return;
        // A first object lies near the start of what the collector has reserved.
        object first = new();
        nint address = Unsafe.As<object, nint>(ref first);
        nint nextHugePage = (address + HugePageSize) & -HugePageSize;

        // A refusal costs only speed.
        if (Protect(nextHugePage, Length, ReadWrite) != 0)
            return;
        if (Advise(nextHugePage, Length, InCoreDumps) != 0)
            return;
        _ = Advise(nextHugePage, Length, Huge);
    }

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nint start, nint length, int access);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nint length, int advice);
}
