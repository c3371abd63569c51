namespace Kconfig.Projects;

internal sealed class KlipperProject(ProjectSite site) : Project(site)
{
    public override string Name => "Klipper";

    public override string Root => "src/Kconfig";

    internal override string WorkFolder => Site.Tree.Folder;

    internal override IEnumerable<string> DefconfigFolders => ["test/configs"];

    public override IEnumerable<string> Defconfigs() => FilesUnder("test/configs", 0);

    internal override string? FindDefconfig(string name) =>
        base.FindDefconfig(name) ?? base.FindDefconfig($"{name}.config");

    internal override void Export(Dictionary<string, string> variables)
    {
        variables.TryAdd("KCONFIG_CONFIG", Path.Combine(Site.Output, ".config"));
        variables.TryAdd("KCONFIG_AUTOHEADER", Path.Combine(Site.IsOutOfTree ? Site.Output : "out", "autoconf.h"));
    }
}
