using System.Globalization;
using Kconfig.Analysis.Sources;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Inputs;

/// <summary>Finds the files that a user names.</summary>
/// <param name="folder">Where the user stands: relative paths start here.</param>
/// <param name="readStandardInput">Supplies the file named <c>-</c>. Without it, that is a name like any other.</param>
public sealed class UserFiles(string folder, Func<byte[]>? readStandardInput = null)
{
    public string FullPath(string path) => DiskPath.Exact(Path.Combine(folder, path));

    /// <exception cref="KconfigException">There is no such file, or it is not text.</exception>
    public SourceFile Read(string path) =>
        TryRead(path) ?? throw new KconfigException("missing-file", $"there is no file {path}");

    /// <summary>A file or folder of the sources, as a path from the top of the tree.</summary>
    /// <exception cref="KconfigException">The tree has no such thing.</exception>
    public string PathInTree(Workspace workspace, string path) => Find(workspace, path) ?? throw NotInTree(path);

    /// <summary>Reads <c>FILE</c> or <c>FILE:LINE</c>.</summary>
    /// <exception cref="KconfigException">The tree has no such file.</exception>
    public CodePlace PlaceInTree(Workspace workspace, string text)
    {
        var (file, line) = SplitLine(text);
        if (Find(workspace, file) is { } path && File.Exists(workspace.Sources.Resolve(path)))
            return new CodePlace(path, line);
        throw NotInTree(text);
    }

    internal SourceFile? TryRead(string path)
    {
        if (path == "-" && readStandardInput is not null)
            return new SourceFile("(standard input)", readStandardInput());
        return new DiskFileSystem(folder).Read(path) is { } bytes ? new SourceFile(path, bytes) : null;
    }

    /// <summary>A path as the user would type it.</summary>
    internal string Relative(string path) => Path.GetRelativePath(folder, path);

    private static (string File, int Line) SplitLine(string text)
    {
        int colon = text.LastIndexOf(':');
        var digits = text.AsSpan(colon + 1);
        if (colon > 0 && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int line))
            return (text[..colon], line);
        return (text, 0);
    }

    // From the user's folder if it lies in the tree from there, and otherwise from the top of the tree.
    private string? Find(Workspace workspace, string path)
    {
        var sources = workspace.Sources;
        string[] readings =
        [
            Path.GetRelativePath(sources.Folder, FullPath(path)),
            // The two differ where the tree was named through a link.
            Path.GetRelativePath(workspace.Options.Tree, FullPath(path)),
            Path.GetRelativePath(sources.Folder, sources.Resolve(path)),
        ];
        return Array.Find(readings, inTree => !LeavesTree(inTree) && sources.Exists(inTree));
    }

    internal static bool LeavesTree(string inTree) => inTree.StartsWith("..", StringComparison.Ordinal);

    private static KconfigException NotInTree(string path) =>
        new("missing-file", $"there is no file {path} in the tree");
}
