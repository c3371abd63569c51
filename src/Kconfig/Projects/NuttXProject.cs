using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// NuttX, as its Makefiles run Kconfiglib. Its own <c>configure.sh</c> must have linked the board and
/// generated the menus of the apps.
/// </summary>
internal sealed class NuttXProject(ProjectSite site) : Project(site)
{
    private static readonly string[] KeptInDefconfig =
    [
        "CONFIG_ARCH=", "CONFIG_ARCH_CHIP_", "CONFIG_ARCH_CHIP=", "CONFIG_ARCH_BOARD=",
        "CONFIG_ARCH_BOARD_COMMON=", "CONFIG_ARCH_CUSTOM", "CONFIG_ARCH_BOARD_CUSTOM",
    ];

    private static readonly string[] LeftOutOfDefconfig =
    [
        "CONFIG_APPS_DIR=", "CONFIG_BASE_DEFCONFIG=", "CONFIG_FSUTILS_PASSWD_PBKDF2_ITERATIONS=",
        "CONFIG_BOARD_ETC_ROMFS_PASSWD_PASSWORD=", "CONFIG_BOARD_ETC_ROMFS_PASSWD_EXTRA_PASSWORD=",
    ];

    private static readonly string[] UsualApps = ["../apps", "../nuttx-apps"];

    public override string Name => "NuttX";

    private protected override string UsualWorkFolder => Site.Tree.Folder;

    private string Apps =>
        Site.Arguments.GetValueOrDefault("APPSDIR")
        ?? ConfiguredApps()
        ?? UsualApps.FirstOrDefault(Site.Tree.Exists, UsualApps[0]);

    public override IEnumerable<string> Defconfigs() => Site.Tree.Matching("boards/*/*/*/configs/*/defconfig");

    public override string NameOf(string defconfig) =>
        defconfig.Split('/') is [.., var board, "configs", var config, _] ? $"{board}:{config}" : defconfig;

    // configure.sh adds the place of the apps, the board's name and the kind of host.
    internal override Step DefconfigFile(ConfigInput input)
    {
        string apps = input.File.Text.Contains("CONFIG_APPS_DIR=") ? "" : $"CONFIG_APPS_DIR=\"{Apps}\"\n";
        string host = OperatingSystem.IsMacOS()
            ? "CONFIG_HOST_MACOS=y\n# CONFIG_HOST_LINUX is not set\n"
            : "CONFIG_HOST_LINUX=y\n# CONFIG_HOST_MACOS is not set\n";
        string board = $"CONFIG_BASE_DEFCONFIG=\"{NameOf(input.File.Name)}\"\n";
        string added = $"{apps}{board}{host}# CONFIG_HOST_WINDOWS is not set\n";
        var additions = new ConfigInput(new SourceFile("(configure.sh)", RawText.Encode(added)));
        return Step.Reading(ConfMode.OldDefconfig, input, additions);
    }

    internal override ConfigInput Input(SourceFile file, bool asMeant)
    {
        string here = Path.GetDirectoryName(file.Name) ?? "";
        string[] folders = [here, $"{here}/../../common/configs", $"{here}/../common", Apps];
        SourceFile? Find(string name)
        {
            string? path = folders.Select(folder => Path.Combine(folder, name)).FirstOrDefault(Site.Tree.Exists);
            return path is null ? null : OpenOwn(path).File;
        }

        return new ConfigInput(file, asMeant) { Include = Find };
    }

    internal override string FinishDefconfig(string text, Configuration configuration)
    {
        string full = RawText.Decode(ConfigWriter.DotConfig(configuration).Span);
        var alwaysKept = full.Split('\n').Where(line => StartsWithAny(line, KeptInDefconfig));
        var minimal = text.Split('\n').Where(line => line.Length > 0 && !StartsWithAny(line, LeftOutOfDefconfig));
        var lines = minimal.Union(alwaysKept).Order(StringComparer.Ordinal);
        return string.Concat(Banner().Concat(lines).Select(line => line + "\n"));
    }

    internal override string? FindDefconfig(string name) =>
        name.Split(':', '/') is [var board, var config]
            ? Site.Tree.Matching($"boards/*/*/{board}/configs/{config}/defconfig").FirstOrDefault()
            : null;

    internal override void Export(Dictionary<string, string> variables)
    {
        variables.TryAdd("KCONFIG_CONFIG", Path.Combine(Site.Output, ".config"));
        Site.Assign(variables, "APPSDIR", Apps);
        Site.Assign(variables, "APPSBINDIR", Apps);
        Site.Assign(variables, "BINDIR", Site.Tree.Folder);
        Site.Assign(variables, "EXTERNALDIR", Site.Tree.Exists("external/Kconfig") ? "external" : "dummy");
    }

    internal override string? HowToGenerate(string message) =>
        "NuttX links or generates this file: run `tools/configure.sh BOARD:CONFIG` once, with the apps beside the tree";

    private static bool StartsWithAny(string line, string[] prefixes) =>
        prefixes.Any(prefix => line.StartsWith(prefix, StringComparison.Ordinal));

    private string? ConfiguredApps()
    {
        if (Site.Tree.Read(".config") is not { } config)
            return null;
        var values = ConfigDiff.Values(new SourceFile(".config", config), "CONFIG_");
        return values.GetValueOrDefault("APPS_DIR")?.Trim('"');
    }

    // The banner is the Makefile's own, and is read from the lines that echo it.
    private IEnumerable<string> Banner() =>
        Site.Text("tools/Unix.mk").Split('\n')
            .Where(line => line.Contains("echo \"#") && line.EndsWith("> warning.tmp", StringComparison.Ordinal))
            .Select(QuotedText);

    private static string QuotedText(string line)
    {
        int start = line.IndexOf('"') + 1;
        int end = line.LastIndexOf('"');
        return line[start..end].Replace("\\\"", "\"");
    }
}
