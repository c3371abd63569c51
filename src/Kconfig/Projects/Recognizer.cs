namespace Kconfig.Projects;

/// <summary>Tells which project a folder holds.</summary>
internal static class Recognizer
{
    private static readonly (string Name, string[] Marks)[] Unsupported =
    [
        ("Zephyr", ["Kconfig.zephyr"]),
        ("ESP-IDF", ["tools/cmake/version.cmake"]),
        ("BusyBox", ["applets", "libbb"]),
        ("OpenWrt", ["rules.mk", "feeds.conf.default", "scripts/config"]),
    ];

    /// <exception cref="KconfigException">It is a project whose dialect we lack, and <paramref name="dialect"/> names no other.</exception>
    public static Project Recognize(ProjectSite site, Dialect? dialect)
    {
        bool Has(params string[] paths) => paths.All(site.Tree.Exists);
        foreach (var (name, marks) in dialect is null ? Unsupported : [])
        {
            if (Has(marks))
            {
                throw new KconfigException("unsupported-project",
                    $"this is {name} (it has {Wording.List(marks)}), whose dialect of Kconfig is not supported yet", null,
                    "another dialect would give a wrong configuration, so use the project's own tools");
            }
        }

        Project Found(Project project, string? marks, Func<(Dialect?, List<string>)> detect)
        {
            project.RecognisedBy = marks;
            (project.Dialect, project.DialectEvidence) = dialect is null ? detect() : (dialect, ["named by --dialect or KCONF_DIALECT"]);
            return project;
        }

        string top = Has("Kconfig") ? site.Text("Kconfig") : "";
        var tools = new ToolSources(site, "scripts/kconfig");
        if (Has("Makefile") && top.Contains("UBOOTVERSION"))
            return Found(new UBootProject(site), "UBOOTVERSION in Kconfig", () => tools.Fork(DialectCatalog.UBoot, "u-boot"));
        if (Has("Makefile") && top.Contains("mainmenu \"Barebox/"))
            return Found(new KbuildProject(site, "barebox"), "the title in Kconfig", () =>
                tools.Fork(r => DialectCatalog.Linux(r) with { Name = "barebox" }, "barebox"));
        if (Has("Kbuild", "init/Kconfig", "Makefile"))
            return Found(new KbuildProject(site, "Linux"), "Kbuild and init/Kconfig", tools.Linux);
        if (Has("Config.in", "support/kconfig"))
            return Found(new BuildrootProject(site), "Config.in and support/kconfig", () =>
                new ToolSources(site, "support/kconfig").Fork(DialectCatalog.Buildroot, "buildroot"));
        if (Has("src/Kconfig", "util/kconfig") && site.Text("src/Kconfig").Contains("coreboot"))
            return Found(new CorebootProject(site), "src/Kconfig and util/kconfig", () =>
                new ToolSources(site, "util/kconfig").Fork(DialectCatalog.Coreboot, "coreboot"));
        if (Has("klippy", "lib/kconfiglib"))
            return Found(new KlipperProject(site), "klippy and lib/kconfiglib", () =>
                (DialectCatalog.Named("klipper"), ["its own copy of Kconfiglib, in lib/kconfiglib"]));
        if (top.Contains("mainmenu \"NuttX/"))
            return Found(new NuttXProject(site), "the title in Kconfig", () =>
                (DialectCatalog.Named("kconfiglib"), ["NuttX prefers Kconfiglib; for kconfig-frontends, use --dialect linux-4.11"]));
        return Found(new Project(site), null, () => (null, ["the newest Linux dialect that accepts the tree"]));
    }
}
