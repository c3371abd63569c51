using System.Globalization;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Make;

namespace Kconfig.Projects;

internal sealed class BuildrootProject(ProjectSite site) : Project(site)
{
    private const string Generated = "/.br2-external.in.";

    public override string Name => "Buildroot";

    public override string? Version => Makefile["BR2_VERSION"];

    public override string Root => "Config.in";

    internal override string WorkFolder => Site.Tree.Folder;

    // A later external tree hides an earlier one, and all hide Buildroot's own.
    internal override IEnumerable<string> DefconfigFolders => [.. ExternalTrees.Reverse().Select(tree => $"{tree}/configs"), "configs"];

    private string BaseFolder => Site.IsOutOfTree ? Site.Output : Site.Tree.Resolve("output");

    private IEnumerable<string> ExternalTrees => Read($"{BaseFolder}/.br2-external.mk")["BR2_EXTERNAL_DIRS"] is { } trees ? MakeText.Words(trees) : [];

    private MakeVariables Makefile => field ??= Read("Makefile");

    internal override IReadOnlyList<Step> Defconfig(string? name) =>
        name is not null ? base.Defconfig(name)
        : Site.Variables.GetValueOrDefault("BR2_DEFCONFIG") is [_, ..] given ? [DefconfigFile(OpenOwn(given))]
        : [Step.Reading(ConfMode.Defconfig, OpenOwn(".defconfig"))];

    // The configuration records where it came from, so that `savedefconfig` can write back there.
    internal override Step DefconfigFile(ConfigInput input) => base.DefconfigFile(input) with
    {
        Variables = new Dictionary<string, string> { ["BR2_DEFCONFIG"] = input.AsMeant ? input.File.Name : Site.Tree.Resolve(input.File.Name) },
    };

    // The options that only warn of removed packages are hidden while the answers are made up.
    internal override IReadOnlyList<Step> Goal(ConfMode mode) => mode is >= ConfMode.AllNoConfig and <= ConfMode.RandConfig
        ? [new Step(mode) { Variables = new Dictionary<string, string> { ["SKIP_LEGACY"] = "y" } }, Step.Merging()]
        : base.Goal(mode);

    internal override string SavedDefconfigPath(Configuration configuration) =>
        configuration.Tree.Find("BR2_DEFCONFIG") is { } symbol && configuration.TextOf(symbol) is [_, ..] path
            ? Site.Tree.Resolve(path.Replace("$(CONFIG_DIR)", Site.Output).Replace("$(TOPDIR)", Site.Tree.Folder))
            : base.SavedDefconfigPath(configuration);

    internal override string FinishDefconfig(string text, Configuration configuration) =>
        string.Join('\n', text.Split('\n').Where(line => !line.StartsWith("BR2_DEFCONFIG=", StringComparison.Ordinal)));

    internal override void Export(Dictionary<string, string> variables)
    {
        string generated = $"{BaseFolder}/build/buildroot-config", compiler = variables.GetValueOrDefault("HOSTCC", "gcc");
        variables.TryAdd("BR2_CONFIG", Path.Combine(Site.Output, ".config"));
        variables.TryAdd("BASE_DIR", BaseFolder);
        variables.TryAdd("BR2_DEFCONFIG", "");
        variables.TryAdd("SKIP_LEGACY", "");
        variables.TryAdd("BR2_HIDE_SECONDARY_TARGET_OPTIONS", "n");
        variables.TryAdd("KCONFIG_AUTOCONFIG", $"{generated}/auto.conf");
        variables.TryAdd("KCONFIG_AUTOHEADER", $"{generated}/autoconf.h");
        variables.TryAdd("KCONFIG_TRISTATE", $"{generated}/tristate.config");
        variables.TryAdd("HOSTARCH", Makefile["HOSTARCH"] ?? "");
        variables.TryAdd("HOST_GCC_VERSION", HostCompilerVersion(compiler));
        variables.TryAdd("BR2_VERSION_FULL", Makefile["BR2_VERSION_FULL"] ?? "");
    }

    internal override IFileSystem Files(DiskFileSystem disk) => Site.Variables.GetValueOrDefault("BR2_EXTERNAL") is [_, ..] ? disk : new WithoutExternals(disk);

    internal override string? HowToGenerate(string message) =>
        message.Contains(Generated)
            ? $"Buildroot generates this file: run `make O={BaseFolder} BR2_EXTERNAL={Site.Variables.GetValueOrDefault("BR2_EXTERNAL")} list-defconfigs` first"
            : null;

    // The major number alone, but "4 9" for 4.9, and never above the newest that this Buildroot knows.
    private string HostCompilerVersion(string compiler)
    {
        var version = MakeText.Words(Site.Run($"{compiler} --version").Split('\n')[0])
            .Select(word => word.Split('.')).LastOrDefault(parts => parts.Length >= 3);
        if (version is null || !int.TryParse(version[0], CultureInfo.InvariantCulture, out int major))
            return "";
        int newest = int.TryParse(Makefile["HOSTCC_MAX_VERSION"], CultureInfo.InvariantCulture, out int most) ? most : int.MaxValue;
        return major == 4 ? $"4 {version[1]}" : Math.Min(major, newest).ToString(CultureInfo.InvariantCulture);
    }

    private MakeVariables Read(string path)
    {
        Dictionary<string, string> given = new()
        {
            ["TOPDIR"] = Site.Tree.Folder,
            ["HOSTCC_NOCCACHE"] = Site.Variables.GetValueOrDefault("HOSTCC", "gcc"),

            // The Makefile calls itself again unless these agree.
            ["UMASK"] = "",
            ["CUR_UMASK"] = "",
            ["REQ_UMASK"] = "",
            ["CURDIR"] = "",
            ["CANONICAL_CURDIR"] = "",
            ["O"] = "",
            ["CANONICAL_O"] = "",
            ["shell-umask"] = "",
        };
        var makefile = new MakeVariables(Site.Host, given, _ => false);
        makefile.Read(path);
        return makefile;
    }

    /// <summary>With no external tree, the files that make would generate hold only comments, so they need not exist.</summary>
    private sealed class WithoutExternals(DiskFileSystem disk) : IFileSystem
    {
        public byte[]? Read(string path) => disk.Read(path) ?? (path.Contains(Generated) ? [] : null);

        public IEnumerable<string> List(string folder) => disk.List(folder);
    }
}
