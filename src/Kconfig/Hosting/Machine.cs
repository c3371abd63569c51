namespace Kconfig.Hosting;

/// <summary>The few facts about this machine and process that the libraries need. No result may rest on them.</summary>
internal static class Machine
{
    public static int Cores => Environment.ProcessorCount;

    /// <summary>What <c>uname -srm</c> would say. For Linux alone.</summary>
    public static string Description => Posix.SystemNames() is [var system, _, var release, _, var machine, ..]
        ? $"{system} {release} {machine}"
        : "";

    /// <summary>Unique to this process and thread, for the names of temporary files.</summary>
    public static string UniqueName => $"{Environment.ProcessId}-{Environment.CurrentManagedThreadId}";
}
