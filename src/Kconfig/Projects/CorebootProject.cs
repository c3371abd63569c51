namespace Kconfig.Projects;

internal sealed class CorebootProject(ProjectSite site) : Project(site)
{
    public override string Name => "coreboot";

    public override string Root => "src/Kconfig";

    internal override string WorkFolder => Site.Tree.Folder;

    public override IEnumerable<string> Defconfigs() =>
        FilesUnder("configs", 1).Where(path => Path.GetFileName(path).StartsWith("config.", StringComparison.Ordinal));

    internal override string? FindDefconfig(string name) =>
        base.FindDefconfig(name) ?? base.FindDefconfig($"config.{name}");

    internal override void Export(Dictionary<string, string> variables)
    {
        string build = Site.IsOutOfTree ? Site.Output : "build";
        string config = variables.GetValueOrDefault("DOTCONFIG") ?? Path.Combine(Site.Output, ".config");
        variables.TryAdd("KCONFIG_CONFIG", config);
        variables.TryAdd("KCONFIG_AUTOHEADER", $"{build}/config.h");
        variables.TryAdd("KCONFIG_AUTOCONFIG", $"{build}/auto.conf");
        variables.TryAdd("KCONFIG_RUSTCCFG", $"{build}/cb-config.rustcfg");
        variables.TryAdd("KCONFIG_TRISTATE", $"{build}/tristate.conf");
        variables.TryAdd("KCONFIG_SPLITCONFIG", $"{build}/config/");
        variables.TryAdd("KCONFIG_NEGATIVES", "1");
        variables.TryAdd("KCONFIG_WARN_UNKNOWN_SYMBOLS", "1");
    }
}
