namespace Kconfig.Hosting;

/// <summary>
/// Reads paths as the system does. .NET strikes out <c>name/..</c> before it opens anything, which leads to another
/// file where the name is a symbolic link.
/// </summary>
internal static class DiskPath
{
    // Linux's own limit.
    private const int MostLinks = 40;

    /// <summary>What <see cref="Path.GetFullPath(string)"/> should give: a link is followed only to leave it.</summary>
    public static string Full(string path) => Path.GetFullPath(Exact(path));

    /// <summary>The path as it is, unless .NET would take it for another file.</summary>
    public static string Exact(string path)
    {
        if (OperatingSystem.IsWindows() || !path.Contains("/..", StringComparison.Ordinal))
            return path;
        string reached = Path.IsPathRooted(path) ? "/" : Path.GetFullPath(".");
        bool leftALink = false;
        foreach (string name in path.Split('/'))
        {
            if (name != "..")
            {
                reached = name is "" or "." ? reached : Path.Join(reached, name);
                continue;
            }
            if (Posix.LinkTarget(reached) is not null)
            {
                reached = Posix.RealPath(reached);
                leftALink = true;
            }
            reached = Path.GetDirectoryName(reached) ?? "/";
        }
        return leftALink ? reached : path;
    }

    /// <summary>The path, and each that it leads to in turn. The last is no link, and need not exist.</summary>
    /// <exception cref="IOException">The links form a circle.</exception>
    public static IEnumerable<string> Chain(string path)
    {
        for (int links = 0; links <= MostLinks; links++)
        {
            yield return path;
            if (Posix.LinkTarget(path) is not { } target)
                yield break;
            path = Full(Path.Combine(Path.GetDirectoryName(path)!, target));
        }
        throw new IOException("too many levels of symbolic links");
    }
}
