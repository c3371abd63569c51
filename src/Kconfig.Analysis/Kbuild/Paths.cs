namespace Kconfig.Analysis.Kbuild;

/// <summary>Paths from the top of a tree, where the top itself is the empty path.</summary>
internal static class Paths
{
    public static string Normalize(string path)
    {
        if (IsPlainlyNormal(path))
            return path;
        List<string> parts = [];
        foreach (string part in path.Split('/').Where(part => part is not ("" or ".")))
        {
            if (part == ".." && parts is [.., not ".."])
                parts.RemoveAt(parts.Count - 1);
            else
                parts.Add(part);
        }
        string root = path.StartsWith('/') ? "/" : "";
        return root + string.Join('/', parts);
    }

    public static string Join(string folder, string name) => Normalize(folder.Length == 0 ? name : $"{folder}/{name}");

    public static string FolderOf(string path) => path[..Math.Max(path.LastIndexOf('/'), 0)];

    public static bool IsUnder(string path, string folder)
    {
        if (folder.Length == 0)
            return true;
        if (!path.StartsWith(folder, StringComparison.Ordinal))
            return false;
        return path.Length == folder.Length || path[folder.Length] == '/';
    }

    /// <summary>The folder of the file, and each one above it.</summary>
    public static IEnumerable<string> FoldersAbove(string path)
    {
        while (path.Length > 0)
        {
            path = FolderOf(path);
            yield return path;
        }
    }

    public static bool IsCompiled(string path) => path is [.., '.', 'c' or 'S'];

    public static bool IsPreprocessed(string path) => path is [.., '.', 'c' or 'S' or 'h'];

    public static bool IsRust(string path) => path is [.., '.', 'r', 's'];

    /// <summary>Whether we can tell when its lines are compiled.</summary>
    public static bool IsCode(string path) => IsPreprocessed(path) || IsRust(path);

    public static bool IsMakefile(string path)
    {
        string name = Path.GetFileName(path);
        return name is "Kbuild" or "Platform" or [.., '.', 'm', 'k']
            || name.StartsWith("Makefile", StringComparison.Ordinal)
            || name.StartsWith("Kbuild.", StringComparison.Ordinal);
    }

    /// <summary>The architecture whose folder holds the path, if one does.</summary>
    public static string? ArchitectureOf(string path) =>
        path.Split('/', 3) is ["arch", var architecture, _] ? architecture : null;

    // Most paths are, and need not be taken apart.
    private static bool IsPlainlyNormal(string path) =>
        path is not ([] or ['.', ..] or [.., '/']) && !path.Contains("/.") && !path.Contains("//");
}
