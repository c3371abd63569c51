using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Projects;

// Which folders the options mean, and where a tree's commands run.
public sealed partial class Workspace
{
    // Takes the place of a build folder that is not there, and must not be made.
    private string? standInFolder;

    /// <summary>
    /// The options with nothing left to look for: the top of the tree, the build folder, and the arguments among the
    /// variables, as make exports them.
    /// </summary>
    private static WorkspaceOptions Locate(WorkspaceOptions options)
    {
        RequireFolder(options.Tree);
        var arguments = new Dictionary<string, string>(options.Arguments);
        arguments.Remove("O", out string? output);
        options = options with { Arguments = arguments, Variables = Overlay(options.Variables, arguments) };
        if (options.AsGiven)
            return options;

        string start = FolderPath(options.Tree);
        bool hasRoot = options.Root is { } root && File.Exists(Path.Combine(start, root));
        var found = hasRoot ? null : TreeFinder.Around(start);
        if (found is not null && !Directory.Exists(found.Top))
        {
            string message = $"{found.BuildFolder} is a build folder of {found.Top}, which is not there";
            throw new KconfigException("missing-file", message, null, "name the tree with -C, and this folder with -O");
        }

        string home = found?.BuildFolder ?? found?.Top ?? start;
        string usual = found is { SetsOutput: true }
            ? arguments.GetValueOrDefault("KBUILD_OUTPUT", "")
            : options.Variables.GetValueOrDefault("KBUILD_OUTPUT", "");
        output = output switch
        {
            null => Path.Combine(home, usual),
            "" => home,
            // Not every shell expands this after an equals sign.
            ['~', '/', .. var rest] when options.Variables.TryGetValue("HOME", out string? user) => $"{user}/{rest}",
            _ => Path.Combine(start, output),
        };
        return options with { Tree = found?.Top ?? options.Tree, Output = options.Output ?? output };
    }

    private static Dictionary<string, string> Overlay(
        IReadOnlyDictionary<string, string> variables,
        IReadOnlyDictionary<string, string> stronger)
    {
        var all = new Dictionary<string, string>(variables);
        foreach (var (name, value) in stronger)
            all[name] = value;
        return all;
    }

    private static void RequireFolder(string path)
    {
        if (Directory.Exists(path))
            return;
        if (!Path.GetFullPath(path).Contains('\uFFFD'))
            throw new KconfigException("missing-file", $"there is no folder {path}");
        const string Remedy = "name the folder through a symbolic link, with -C";
        throw new KconfigException("missing-file", $"the path of {path} is not UTF-8", null, Remedy);
    }

    // .NET cannot open a path that is not UTF-8, so a link to such a folder is not followed.
    private static string FolderPath(string path)
    {
        string real = Posix.RealPath(path);
        return RawText.Unicode(real) == real ? real : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
    }

    private static void MakeFolder(string path)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new KconfigException("write-failed", $"cannot make the folder {path}: {DiskFileSystem.Cause(e)}");
        }
    }

    /// <summary>Returns where the tree's commands run. Probes need a folder in which they can write.</summary>
    private string PrepareWorkFolder(Dictionary<string, string> variables)
    {
        if (!Options.OnlyReads || Directory.Exists(Disk.Folder))
        {
            MakeFolder(Disk.Folder);
            return Disk.Folder;
        }
        // No relative path leads out of a folder that is not there.
        if (variables.TryGetValue("srctree", out string? sources))
            variables["srctree"] = Path.GetFullPath(sources, Disk.Folder);
        if (Options.NoShell || !OperatingSystem.IsLinux())
            return Disk.Folder;
        string? named = variables.GetValueOrDefault("TMPDIR");
        string temporary = Directory.Exists(named) ? Path.GetFullPath(named) : "/tmp";
        standInFolder = Path.Combine(temporary, $"kconf-{Path.GetRandomFileName()}");
        MakeFolder(standInFolder);
        return standInFolder;
    }

    private void RemoveStandInFolder()
    {
        try
        {
            if (standInFolder is not null)
                Directory.Delete(standInFolder, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The answer stands, and what is left lies among temporary files.
        }
    }
}
