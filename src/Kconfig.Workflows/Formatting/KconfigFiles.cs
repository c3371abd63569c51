using System.IO.Enumeration;

namespace Kconfig.Workflows.Formatting;

/// <summary>Finds the Kconfig files below a folder by their names, since no one tree sources them all.</summary>
internal static class KconfigFiles
{
    private static readonly string[] Names =
        ["Kconfig", "Kconfig.*", "Kconfig-*", "Kconfig_*", "*.Kconfig", "Config.in", "Config.in.*", "Config-*.in"];

    // Leftovers of editors and patches, templates, and files that are only about Kconfig.
    private static readonly string[] OtherEndings =
    [
        "~", ".orig", ".rej", ".bak", ".old", ".patch", ".diff", ".jinja", ".jinja2", ".j2",
        ".md", ".rst", ".txt", ".html", ".py", ".sh", ".cmake", ".json", ".yaml", ".yml", ".xml",
    ];

    // A folder with one of these is another repository, a build folder, or a package that a build has unpacked.
    private static readonly string[] ForeignMarks = [".git", "CMakeCache.txt", ".config", ".stamp_extracted"];

    /// <summary>In order. Hidden entries and symbolic links are passed over.</summary>
    public static IEnumerable<string> Below(string folder)
    {
        var options = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        var files = new FileSystemEnumerable<string>(folder, (ref entry) => entry.ToFullPath(), options)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && IsNamedSo(entry.FileName) && IsOwn(ref entry),
            ShouldRecursePredicate = (ref entry) => IsOwn(ref entry) && !IsForeign(entry.ToFullPath()),
        };
        return files.Order(StringComparer.Ordinal);
    }

    private static bool IsOwn(ref FileSystemEntry entry) =>
        entry.FileName[0] != '.' && !entry.Attributes.HasFlag(FileAttributes.ReparsePoint);

    private static bool IsForeign(string folder) => ForeignMarks.Any(mark => Path.Exists(Path.Combine(folder, mark)));

    private static bool IsNamedSo(ReadOnlySpan<char> fileName)
    {
        string name = fileName.ToString();
        return Names.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false))
            && !OtherEndings.Any(ending => name.EndsWith(ending, StringComparison.Ordinal));
    }
}
