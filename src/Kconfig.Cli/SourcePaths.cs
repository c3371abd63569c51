using System.Globalization;
using Kconfig.Analysis.Sources;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary>Turns the paths that a user types into paths from the top of the tree.</summary>
internal static class SourcePaths
{
    /// <summary>A file or folder.</summary>
    public static string PathInTree(this Settings settings, string path) => Find(settings, path) ?? throw NotInTree(path);

    /// <summary>Reads <c>FILE</c> or <c>FILE:LINE</c>.</summary>
    public static CodePlace PlaceInTree(this Settings settings, string text)
    {
        var (file, line) = SplitLine(text);
        if (Find(settings, file) is { } path && File.Exists(settings.Workspace.Sources.Resolve(path)))
            return new CodePlace(path, line);
        throw NotInTree(text);
    }

    private static (string File, int Line) SplitLine(string text)
    {
        int colon = text.LastIndexOf(':');
        if (colon > 0 && int.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int line))
            return (text[..colon], line);
        return (text, 0);
    }

    // From the working folder if it lies in the tree from there, and otherwise from the top of the tree.
    private static string? Find(Settings settings, string path)
    {
        var sources = settings.Workspace.Sources;
        string[] readings =
        [
            Path.GetRelativePath(sources.Folder, settings.FullPath(path)),
            // The two differ where the tree was named through a link.
            Path.GetRelativePath(settings.Options.Tree, settings.FullPath(path)),
            Path.GetRelativePath(sources.Folder, sources.Resolve(path)),
        ];
        return readings.FirstOrDefault(inTree => !inTree.StartsWith("..", StringComparison.Ordinal) && sources.Exists(inTree));
    }

    private static KconfigException NotInTree(string path) => new("missing-file", $"there is no file {path} in the tree");
}
