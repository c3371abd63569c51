using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary>The modules that a machine has loaded: those that <c>LSMOD</c> lists, or else this machine's.</summary>
internal static class LoadedModules
{
    /// <exception cref="KconfigException">They are not known.</exception>
    public static List<string> Read(Workspace workspace, UserFiles files)
    {
        string name = workspace.Project.Site.Variables.GetValueOrDefault("LSMOD") is [_, ..] given
            ? given
            : "/proc/modules";
        var firstWords = Listing(workspace, files, name).Split('\n').Select(row => row.Trim().Split(' ', '\t')[0]);
        return [.. firstWords.Where(word => word is not ("" or "Module")).Distinct()];
    }

    private static string Listing(Workspace workspace, UserFiles files, string name)
    {
        string[] paths = [files.FullPath(name), workspace.Disk.Resolve(name)];
        string? path = Array.Find(paths, path => FileStatus.Of(path).Kind is not (FileKind.Missing or FileKind.Folder));
        if (path is not null && FileStatus.Of(path).IsProgram)
        {
            const string Cause = "LSMOD is run because it is executable; if it is saved output, `chmod -x` it";
            return Programs.OutputOf(workspace, path)
                ?? throw Unknown("shell-failed", $"{name} failed", Cause);
        }
        const string Remedy = "save the output of lsmod in a file, and name it in LSMOD";
        if (files.TryRead(name == "-" ? name : path ?? name)?.Text is not { } listing)
            throw new KconfigException("missing-file", $"there is no {name}", null, Remedy);
        if (listing.StartsWith("#!", StringComparison.Ordinal))
            throw Unknown("shell-failed", $"{name} is a script that cannot be run", "make it executable");
        return listing;
    }

    private static KconfigException Unknown(string id, string cause, string note) =>
        new(id, $"{cause}, so the loaded modules are not known", null, note);
}
