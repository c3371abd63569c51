using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>defconfig</c>, <c>olddefconfig</c> and <c>merge</c>: the commands that read values, and say which of them did not take.</summary>
internal static class DefconfigCommands
{
    public static IEnumerable<Subcommand> Declare()
    {
        var drops = new DropOptions();
        var names = Words("NAME", "A file or one of the project's defconfigs [default: the project's usual one], and then any fragments", least: 0);
        yield return new("defconfig", "Start from a defconfig, with any fragments merged into it.")
        {
            Examples =
                ["kconf -O build defconfig", "kconf --arch arm defconfig imx_v6_v7_defconfig debug.config", "kconf defconfig /proc/config.gz --explain"],
            Inputs = [names, .. drops.All],
            Run = (settings, parsed) => Defconfig(settings, parsed.GetWords(names), drops.From(settings, parsed)),
        };

        yield return new("olddefconfig", "Update .config, giving new symbols their defaults.")
        {
            Examples = ["kconf -O build olddefconfig", "kconf olddefconfig --explain --dry-run"],
            Inputs = [.. drops.All],
            Run = (settings, parsed) => drops.From(settings, parsed).Run([new Step(ConfMode.OldDefconfig)], fragments: []),
        };

        var fragments = Words("FRAGMENT", "A file, or one of the project's fragments; - is standard input", least: 1);
        yield return new("merge", "Apply fragments to .config, with the reason for each value that does not take.")
        {
            Examples = ["kconf -O build merge --strict docker.config", "echo CONFIG_BTRFS_FS=m | kconf merge -"],
            Inputs = [fragments, .. drops.All],
            Run = (settings, parsed) => Merge(settings, parsed.GetWords(fragments), drops.From(settings, parsed)),
        };
    }

    /// <summary>The steps that start from the file of this name, or else from the project's defconfig of this name.</summary>
    public static IReadOnlyList<Step> StepsFor(Settings settings, Project project, string name) =>
        OpenFile(settings, project, name) is { } file ? [project.DefconfigFile(file)] : project.Defconfig(name);

    private static int Defconfig(Settings settings, string[] names, DropReport report)
    {
        List<Step> steps = [.. BaseSteps(settings, names.FirstOrDefault())];
        var fragments = OpenFragments(settings, names.Skip(1));
        if (fragments.Count == 0)
            return report.Run(steps, fragments);

        // As merge_config.sh does, read the base and the fragments as one text wherever the base is a file.
        var last = steps[^1];
        if (last.Mode is ConfMode.Defconfig or ConfMode.OldDefconfig)
            steps[^1] = last with { Mode = ConfMode.OldDefconfig, Inputs = before => [.. last.Inputs!(before), .. fragments] };
        else
            steps.Add(Step.Merging(fragments));
        return (report with { ExplainsAll = true }).Run(steps, fragments);
    }

    private static int Merge(Settings settings, string[] names, DropReport report)
    {
        var fragments = OpenFragments(settings, names);
        return report.Run([Step.Merging(fragments)], fragments);
    }

    private static IReadOnlyList<Step> BaseSteps(Settings settings, string? name)
    {
        var project = settings.Workspace.Project;
        if (name is not (null or "defconfig"))
            return StepsFor(settings, project, name);
        // `savedefconfig` leaves a file named defconfig, but with make the word always means the architecture's own.
        if (name is not null && project.Architecture is null && OpenFile(settings, project, name) is { } saved)
            return [project.DefconfigFile(saved)];
        return project.Defconfig(null);
    }

    private static List<ConfigInput> OpenFragments(Settings settings, IEnumerable<string> names)
    {
        var project = settings.Workspace.Project;
        IReadOnlyList<ConfigInput> Open(string name)
        {
            if (OpenFile(settings, project, name) is { } file)
                return [file];
            return project.Fragments(name) is [_, ..] own ? own : throw new KconfigException("missing-file", $"there is no file or fragment '{name}'");
        }
        return [.. names.SelectMany(Open)];
    }

    // One of the project's own files is read as the project's tools read it, even when it is named by its path.
    private static ConfigInput? OpenFile(Settings settings, Project project, string path)
    {
        string fullPath = settings.FullPath(path);
        string inTree = Path.GetRelativePath(settings.Workspace.Sources.Folder, fullPath);
        if (inTree.Contains("configs/") && !inTree.StartsWith("..", StringComparison.Ordinal) && File.Exists(fullPath))
            return project.OpenOwn(inTree);
        return settings.TryRead(path) is { } file ? project.Input(file, asMeant: true) : null;
    }
}
