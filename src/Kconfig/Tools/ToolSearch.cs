using Kconfig.Hosting;

namespace Kconfig.Tools;

/// <summary>Looks through a tree for the folders that may hold its Kconfig tool.</summary>
internal static class ToolSearch
{
    private const int MostDepth = 5;
    private const int MostFolders = 4000;

    private static readonly string[] ToolishWords = ["conf", "script", "tool", "util", "support", "extra", "build"];

    private static readonly EnumerationOptions PlainFolders = new()
    {
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.System,
    };

    /// <summary>Those with a likely name first, and then the shallowest.</summary>
    public static IEnumerable<string> LikelyFolders(DiskFileSystem tree)
    {
        var open = new PriorityQueue<(string Folder, int Depth), (bool IsUnlikely, int Depth, int Order)>();
        open.Enqueue(("", 0), default);
        int order = 0;
        for (int visited = 0; visited < MostFolders && open.TryDequeue(out var next, out _); visited++)
        {
            var (folder, depth) = next;
            if (depth > 0 && IsAnotherProject(tree, folder))
                continue;
            yield return folder;
            if (depth == MostDepth)
                continue;
            foreach (string name in SubfoldersOf(tree, folder))
                open.Enqueue((Path.Join(folder, name), depth + 1), (!IsToolish(name), depth + 1, order++));
        }
    }

    private static IEnumerable<string> SubfoldersOf(DiskFileSystem tree, string folder)
    {
        var paths = Directory.EnumerateDirectories(tree.Resolve(folder), "*", PlainFolders);
        return paths.Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal);
    }

    private static bool IsToolish(string name) =>
        Array.Exists(ToolishWords, word => name.Contains(word, StringComparison.OrdinalIgnoreCase));

    // Firmware trees often hold a whole kernel, U-Boot or BusyBox, whose tool is for that alone.
    private static bool IsAnotherProject(DiskFileSystem tree, string folder)
    {
        bool Has(string name) => tree.Exists($"{folder}/{name}");
        bool hasRoot = Has("Kconfig") || Has("Config.in") || Has("src/Kconfig");
        return hasRoot && Has("Makefile") && !IsToolish(Path.GetFileName(folder));
    }
}
