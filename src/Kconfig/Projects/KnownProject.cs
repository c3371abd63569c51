namespace Kconfig.Projects;

/// <summary>The little that cannot be read off a project's build, for a project that we have met.</summary>
/// <param name="Name">As its makers write it.</param>
/// <param name="Marks">The files by which it is recognised.</param>
internal sealed record KnownProject(string Name, string[] Marks)
{
    public static IReadOnlyList<KnownProject> All { get; } =
    [
        // The rules that call its tool are in a Makefile that it writes with sed.
        new("coreboot", ["src/Kconfig", "util/kconfig"])
        {
            RootMentions = "coreboot",
            Dialect = "coreboot",
            Layout = new() { Root = Usual("src/Kconfig"), Tool = Usual("util/kconfig") },
            DefconfigPattern = "config.%",
            DefconfigVariable = "KBUILD_DEFCONFIG",
        },
        new("Klipper", ["klippy", "lib/kconfiglib"])
        {
            Dialect = "klipper",
            Layout = new()
            {
                Root = Usual("src/Kconfig"),
                Tool = Usual("lib/kconfiglib"),
                DefconfigFolders = [Usual("test/configs")],
                Variables = new Dictionary<string, Fact> { ["KCONFIG_AUTOHEADER"] = Usual("out/autoconf.h") },
            },
            DefconfigPattern = "%.config",
        },
        new("BusyBox", ["applets", "libbb"]) { Dialect = "busybox" },
        new("OpenWrt", ["rules.mk", "feeds.conf.default", "scripts/config"]) { Dialect = "openwrt" },
        new("toybox", ["toys", "toys.h"]) { StandIn = "scripts/genconfig.sh" },
        new("crosstool-NG", ["ct-ng.in", "kconfig"])
        {
            Layout = new() { Generator = Usual("./bootstrap && ./configure --enable-local && make") },
            OnlyChecks = "version-check.sh",
        },
    ];

    /// <summary>A word that its top Kconfig file has, where the marks alone are too common.</summary>
    public string? RootMentions { get; private init; }

    /// <summary>The name of its dialect, which is also assumed if its tool is missing.</summary>
    public string? Dialect { get; private init; }

    public ProjectLayout Layout { get; private init; } = ProjectLayout.Open;

    /// <summary>How its defconfigs are named, with <c>%</c> for the short name.</summary>
    public string? DefconfigPattern { get; private init; }

    /// <summary>The variable that names the file for <c>make defconfig</c>.</summary>
    public string? DefconfigVariable { get; private init; }

    /// <summary>A script that takes the letters of <c>conf</c>, and writes a configuration in its place.</summary>
    public string? StandIn { get; private init; }

    /// <summary>A script that is given the configuration, and leaves it as it is.</summary>
    public string? OnlyChecks { get; private init; }

    public bool IsAt(ProjectSite site) =>
        Marks.All(site.Tree.Exists) && (RootMentions is null || site.Text(Layout.Root!.Value).Contains(RootMentions));

    private static Fact Usual(string value) => new(value, "as is usual in this project");
}
