using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Findings;

/// <summary>A file with its lines. The URI is from the repository's root, or absolute for a file outside.</summary>
internal sealed record RepositoryFile(string Uri, bool IsInside, string[] Lines);

/// <summary>The files of a tree, as its repository knows them: from the root, and through no link.</summary>
internal sealed class RepositoryFiles(Workspace workspace)
{
    private const int MostLinks = 40;

    private readonly string root = RootAbove(WithoutLinks(workspace.Folder));
    private readonly Dictionary<string, RepositoryFile> known = [];

    public RepositoryFile this[string name]
    {
        get
        {
            if (!known.TryGetValue(name, out var file))
            {
                file = Find(name);
                known[name] = file;
            }
            return file;
        }
    }

    private RepositoryFile Find(string name)
    {
        // A generated file lies in the build folder.
        var disk = !workspace.Sources.Exists(name) && workspace.Disk.Exists(name) ? workspace.Disk : workspace.Sources;
        string path = WithoutLinks(disk.Resolve(name));
        string relative = Path.GetRelativePath(root, path);
        string[] steps = relative.Split(Path.DirectorySeparatorChar);
        bool isInside = steps[0] != ".." && !Path.IsPathRooted(relative);
        string uri = isInside ? Escape(steps) : $"file:///{Escape(StepsOf(path))}";
        return new RepositoryFile(uri, isInside, LinesOf(path));
    }

    private string[] LinesOf(string path)
    {
        try
        {
            var file = new SourceFile(path, workspace.Sources.Read(path) ?? []);
            return RawText.Unicode(file.Text).Split('\n');
        }
        catch (KconfigException)
        {
            // Only the columns rest on the text.
            return [];
        }
    }

    private static string Escape(IEnumerable<string> steps) =>
        string.Join('/', steps.Select(RawText.Unicode).Select(Uri.EscapeDataString));

    private static string[] StepsOf(string path) =>
        path.Split(['/', Path.DirectorySeparatorChar], StringSplitOptions.RemoveEmptyEntries);

    // In a worktree or a submodule, .git is a file.
    private static string RootAbove(string tree)
    {
        for (string? folder = tree; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (Path.Exists(Path.Combine(folder, ".git")))
                return folder;
        }
        return tree;
    }

    // A step at a time, since `..` after a link leads up from its target.
    private static string WithoutLinks(string path, int links = 0)
    {
        string done = Path.GetPathRoot(path)!;
        foreach (string step in StepsOf(path[done.Length..]))
        {
            string next = Path.GetFullPath(Path.Combine(done, step));
            string? target = links < MostLinks && Path.Exists(next) ? new FileInfo(next).LinkTarget : null;
            done = target is null ? next : WithoutLinks(Path.Combine(done, target), ++links);
        }
        return done;
    }
}
