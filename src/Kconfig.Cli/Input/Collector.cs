namespace Kconfig.Cli.Input;

/// <summary>
/// Puts off garbage collection once a tree proves larger than the kernel's. Nearly all that a load allocates stays
/// alive, so collections would add a fifth to the time and free nothing. A smaller tree meets none, and asking would
/// cost it 1 MB.
/// </summary>
internal static class Collector
{
    private const long LargeTree = 8_000_000;
    private const long SmallObjects = 192 << 20;
    private const long LargeObjects = 64 << 20;

    // The runtime throws at a second request, and some commands load several trees at once.
    private static bool hasAsked;

    public static void Notice(long bytesLoaded)
    {
        if (bytesLoaded < LargeTree || Interlocked.Exchange(ref hasAsked, true))
            return;
        if (HeapRoom.IsAmple)
            GC.TryStartNoGCRegion(SmallObjects + LargeObjects, LargeObjects);
    }
}
