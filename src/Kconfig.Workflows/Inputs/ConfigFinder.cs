using Kconfig.ConfigFiles;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Inputs;

/// <summary>Finds the defconfig or fragment that a name stands for: a file, or else one of the project's own.</summary>
internal sealed class ConfigFinder(Project project, UserFiles files)
{
    /// <summary>The steps that start from the file or defconfig of this name.</summary>
    public IReadOnlyList<Step> Named(string name) =>
        OpenFile(name) is { } file ? [project.DefconfigFile(file)] : project.Defconfig(name);

    /// <summary>Like <see cref="Named"/>, but no name, or <c>defconfig</c>, is the project's usual one.</summary>
    public IReadOnlyList<Step> NamedOrUsual(string? name)
    {
        if (name is not (null or "defconfig"))
            return Named(name);
        // `savedefconfig` leaves a file named defconfig, but with make the word always means the architecture's own.
        if (name is not null && project.Architecture is null && OpenFile(name) is { } saved)
            return [project.DefconfigFile(saved)];
        return project.Defconfig(null);
    }

    public List<ConfigInput> Fragments(IEnumerable<string> names) => [.. names.SelectMany(OpenFragment)];

    private IReadOnlyList<ConfigInput> OpenFragment(string name)
    {
        if (OpenFile(name) is { } file)
            return [file];
        if (project.Fragments(name) is [_, ..] own)
            return own;
        string cause = MissingPath.Cause(files.FullPath("."), name) is { } found ? $": {found}" : "";
        throw new KconfigException("missing-file", $"there is no file or fragment '{name}'{cause}");
    }

    // One of the project's own files is read as the project's tools read it, even when it is named by its path.
    private ConfigInput? OpenFile(string path)
    {
        string fullPath = files.FullPath(path);
        string inTree = Path.GetRelativePath(project.Site.Tree.Folder, fullPath);
        if (inTree.Contains("configs/") && !UserFiles.LeavesTree(inTree) && File.Exists(fullPath))
            return project.OpenOwn(inTree);
        return files.TryRead(path) is { } file ? project.Input(file, asMeant: true) : null;
    }
}
