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

    public override string? Version => Value("BR2_VERSION");

    private protected override string UsualRoot => "Config.in";

    private protected override string UsualWorkFolder => Site.Tree.Folder;

    // A later external tree hides an earlier one, and all hide Buildroot's own.
    private protected override IEnumerable<string> UsualDefconfigFolders =>
        [.. ExternalTrees.AsEnumerable().Reverse().Select(tree => $"{tree}/configs"), "configs"];

    private string BaseFolder => Site.IsOutOfTree ? Site.Output : Site.Tree.Resolve("output");

    private string[] ExternalTrees
    {
        get
        {
            lock (Site.Make.Gate)
                return MakeText.Words(Read($"{BaseFolder}/.br2-external.mk")["BR2_EXTERNAL_DIRS"] ?? "");
        }
    }

    private MakeVariables Makefile => field ??= Read("Makefile");

    private string? GivenExternals => Site.Variables.GetValueOrDefault("BR2_EXTERNAL");

    internal override IReadOnlyList<Step> Defconfig(string? name)
    {
        if (name is not null)
            return base.Defconfig(name);
        if (Site.Variables.GetValueOrDefault("BR2_DEFCONFIG") is [_, ..] given)
            return [DefconfigFile(OpenOwn(given))];
        return [Step.Reading(ConfMode.Defconfig, OpenOwn(".defconfig"))];
    }

    // The configuration records where it came from, so that `savedefconfig` can write back there.
    internal override Step DefconfigFile(ConfigInput input)
    {
        string origin = input.AsMeant ? input.File.Name : Site.Tree.Resolve(input.File.Name);
        var variables = new Dictionary<string, string> { ["BR2_DEFCONFIG"] = origin };
        return base.DefconfigFile(input) with { Variables = variables };
    }

    // The options that only warn of removed packages are hidden while the answers are made up.
    internal override IReadOnlyList<Step> Goal(ConfMode mode)
    {
        bool makesUpAnswers = mode is >= ConfMode.AllNoConfig and <= ConfMode.RandConfig;
        if (!makesUpAnswers)
            return base.Goal(mode);
        var skipLegacy = new Dictionary<string, string> { ["SKIP_LEGACY"] = "y" };
        return [new Step(mode) { Variables = skipLegacy }, Step.Merging()];
    }

    internal override string SavedDefconfigPath(Configuration configuration) =>
        configuration.Tree.Find("BR2_DEFCONFIG") is { } symbol && configuration.TextOf(symbol) is [_, ..] path
            ? Site.Tree.Resolve(path.Replace("$(CONFIG_DIR)", Site.Output).Replace("$(TOPDIR)", Site.Tree.Folder))
            : base.SavedDefconfigPath(configuration);

    internal override string FinishDefconfig(string text, Configuration configuration)
    {
        var kept = text.Split('\n').Where(line => !line.StartsWith("BR2_DEFCONFIG=", StringComparison.Ordinal));
        return string.Join('\n', kept);
    }

    internal override void Export(Dictionary<string, string> variables)
    {
        string generated = $"{BaseFolder}/build/buildroot-config";
        string compiler = variables.GetValueOrDefault("HOSTCC") is [_, ..] given ? given : "gcc";
        variables.TryAdd("BR2_DEFCONFIG", "");
        variables.TryAdd("BR2_HIDE_SECONDARY_TARGET_OPTIONS", "n");
        Site.Assign(variables, "BR2_CONFIG", Path.Combine(Site.Output, ".config"));
        Site.Assign(variables, "BASE_DIR", BaseFolder);
        Site.Assign(variables, "HOSTARCH", Value("HOSTARCH") ?? "");
        Site.Assign(variables, "BR2_VERSION_FULL", Value("BR2_VERSION_FULL") ?? "");

        // The recipe sets these, so not even an argument changes them.
        variables["SKIP_LEGACY"] = "";
        variables["KCONFIG_AUTOCONFIG"] = $"{generated}/auto.conf";
        variables["KCONFIG_AUTOHEADER"] = $"{generated}/autoconf.h";
        variables["KCONFIG_TRISTATE"] = $"{generated}/tristate.config";
        variables["HOST_GCC_VERSION"] =
            Site.Arguments.GetValueOrDefault("HOSTCC_VERSION") ?? HostCompilerVersion(compiler);
    }

    internal override IFileSystem Files(DiskFileSystem disk) =>
        string.IsNullOrEmpty(GivenExternals) ? new WithoutExternals(disk) : disk;

    internal override string? HowToGenerate(string message)
    {
        if (!message.Contains(Generated))
            return null;
        string command = $"make O={BaseFolder} BR2_EXTERNAL={GivenExternals} list-defconfigs";
        return $"Buildroot generates this file: run `{command}` first";
    }

    // The major number alone, but "4 9" for 4.9, and never above the newest that this Buildroot knows.
    private string HostCompilerVersion(string compiler)
    {
        string banner = Site.Run($"{compiler} --version").Split('\n')[0];
        var version = MakeText.Words(banner).Select(word => word.Split('.')).LastOrDefault(parts => parts.Length >= 3);
        if (version is null || !int.TryParse(version[0], CultureInfo.InvariantCulture, out int major))
            return "";
        if (!int.TryParse(Value("HOSTCC_MAX_VERSION"), CultureInfo.InvariantCulture, out int newest))
            newest = int.MaxValue;
        return major == 4 ? $"4 {version[1]}" : Math.Min(major, newest).ToString(CultureInfo.InvariantCulture);
    }

    private string? Value(string variable)
    {
        lock (Site.Make.Gate)
            return Makefile[variable];
    }

    // Its includes are the thousands of packages, which set nothing that the menus read.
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
        var makefile = new MakeVariables(Site.Make, Site.MakeStart with { Pinned = given, ReadsIncludes = false });
        makefile.Read(path);
        return makefile;
    }

    /// <summary>
    /// With no external tree, the files that make would generate hold only comments, so they need not exist.
    /// </summary>
    private sealed class WithoutExternals(DiskFileSystem disk) : IFileSystem
    {
        public byte[]? Read(string path) => disk.Read(path) ?? (path.Contains(Generated) ? [] : null);

        public IEnumerable<string> List(string folder) => disk.List(folder);

        string? IFileSystem.WhyMissing(string top, string path) => MissingPath.Cause(disk.Resolve(top), path);
    }
}
