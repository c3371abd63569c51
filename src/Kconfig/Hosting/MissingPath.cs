namespace Kconfig.Hosting;

/// <summary>Finds out why a path leads to no file, by following it one name at a time.</summary>
internal static class MissingPath
{
    private const int MostLinks = 40;

    // ELOOP, which .NET passes on as the exception's result.
    private const int TooManyLinks = 40;

    /// <summary>Null where the folder is sound, and simply has no such file.</summary>
    /// <param name="top">The folder that a relative path starts from.</param>
    /// <param name="path">As the user wrote it.</param>
    public static string? Cause(string top, string path)
    {
        if (path.Length == 0)
            return "the path is empty";
        if (path.Contains('\0'))
            return null;
        string folder = path.StartsWith('/') ? "/" : "";
        string[] names = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        for (int i = 0; i < names.Length; i++)
        {
            string reached = Path.Combine(folder, names[i]);
            bool needsFolder = i < names.Length - 1 || path.EndsWith('/');
            var kind = FileStatus.Of(Path.Combine(top, reached)).Kind;
            if (kind == FileKind.Missing)
                return WhyAbsent(top, folder, names[i]) ?? (needsFolder ? $"there is no folder {reached}" : null);
            if (kind != FileKind.Folder)
                return needsFolder ? $"{reached} is a file, not a folder" : null;
            folder = reached;
        }
        string inside = Path.Combine(folder, "Kconfig");
        return File.Exists(Path.Combine(top, inside)) ? $"it is a folder; did you mean {inside}?" : "it is a folder";
    }

    private static string? WhyAbsent(string top, string folder, string name)
    {
        string shown = Path.Combine(folder, name);
        string full = Path.Combine(top, shown);
        var failure = FailureToOpen(full);
        if (failure is PathTooLongException)
            return "the name is too long";
        if (LinkTarget(full) is { } target)
            return $"{shown} is a link to {target}, {WhyDead(full, failure)}";
        if (failure is UnauthorizedAccessException)
            return $"permission to enter the folder {(folder.Length > 0 ? folder : top)} is denied";

        List<string> present = [.. new DiskFileSystem(top).List(folder).Order(StringComparer.Ordinal)];
        if (present.Find(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } otherCase)
            return $"{Path.Combine(folder, otherCase)} differs from {shown} only in case";
        if (present.Contains(name.Trim()))
            return $"'{name}' has a blank at its start or end";
        if (folder.Length > 0 && present is ([] or [".git"]))
            return $"the folder {folder} is empty; if it is a submodule, run `git submodule update --init`";
        return null;
    }

    private static string WhyDead(string link, Exception? failure)
    {
        if (failure is UnauthorizedAccessException)
            return "and permission to reach that is denied";
        if (failure is IOException { HResult: TooManyLinks })
            return "and the links go round in a loop";
        List<string> targets = [];
        while (targets.Count < MostLinks && LinkTarget(link) is { } target)
        {
            targets.Add(target);
            link = Path.Combine(Path.GetDirectoryName(link)!, target);
        }
        return targets.Count > 1 ? $"and so to {targets[^1]}, which does not exist" : "which does not exist";
    }

    private static string? LinkTarget(string path)
    {
        try
        {
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    // Only an attempt tells a path that is forbidden, or loops, from one that is absent.
    private static Exception? FailureToOpen(string path)
    {
        try
        {
            File.OpenHandle(path).Dispose();
            return null;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return e;
        }
    }
}
