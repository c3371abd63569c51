using Kconfig.Dialects;
using Kconfig.Text;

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
        if (dialect is null)
            RefuseUnsupported(site);
        var (project, marks, detectDialect) = Identify(site);
        project.RecognisedBy = marks;
        (project.Dialect, project.DialectEvidence) = dialect is null ? detectDialect() : (dialect, ["named by --dialect or KCONF_DIALECT"]);
        return project;
    }

    private static void RefuseUnsupported(ProjectSite site)
    {
        foreach (var (name, marks) in Unsupported)
        {
            if (marks.All(site.Tree.Exists))
            {
                throw new KconfigException("unsupported-project",
                    $"this is {name} (it has {Wording.List(marks)}), whose dialect of Kconfig is not supported yet", null,
                    "another dialect would give a wrong configuration, so use the project's own tools");
            }
        }
    }

    // Finding the dialect reads the project's tools, so it is put off until it is known to be wanted.
    private static (Project Project, string? Marks, Detection DetectDialect) Identify(ProjectSite site)
    {
        bool Has(params string[] paths) => paths.All(site.Tree.Exists);
        Detection Fork(string folder, string name, Func<int, Dialect> basedOn) => () => new ToolSources(site, folder).Fork(basedOn, name);
        static Detection Fixed(string? name, string evidence) => () => (name is null ? null : DialectCatalog.Named(name), [evidence]);
        static Dialect Barebox(int release) => DialectCatalog.Linux(release) with { Name = "barebox" };

        string top = Has("Kconfig") ? site.Text("Kconfig") : "";
        if (Has("Makefile") && top.Contains("UBOOTVERSION"))
            return (new UBootProject(site), "UBOOTVERSION in Kconfig", Fork("scripts/kconfig", "u-boot", DialectCatalog.UBoot));
        if (Has("Makefile") && top.Contains("mainmenu \"Barebox/"))
            return (new KbuildProject(site, "barebox"), "the title in Kconfig", Fork("scripts/kconfig", "barebox", Barebox));
        if (Has("Kbuild", "init/Kconfig", "Makefile"))
            return (new KbuildProject(site, "Linux"), "Kbuild and init/Kconfig", () => new ToolSources(site, "scripts/kconfig").Linux());
        if (Has("Config.in", "support/kconfig"))
            return (new BuildrootProject(site), "Config.in and support/kconfig", Fork("support/kconfig", "buildroot", DialectCatalog.Buildroot));
        if (Has("src/Kconfig", "util/kconfig") && site.Text("src/Kconfig").Contains("coreboot"))
            return (new CorebootProject(site), "src/Kconfig and util/kconfig", Fork("util/kconfig", "coreboot", DialectCatalog.Coreboot));
        if (Has("klippy", "lib/kconfiglib"))
            return (new KlipperProject(site), "klippy and lib/kconfiglib", Fixed("klipper", "its own copy of Kconfiglib, in lib/kconfiglib"));
        if (top.Contains("mainmenu \"NuttX/"))
        {
            return (new NuttXProject(site), "the title in Kconfig",
                Fixed("kconfiglib", "NuttX prefers Kconfiglib; for kconfig-frontends, use --dialect linux-4.11"));
        }
        return (new Project(site), null, Fixed(null, "the newest Linux dialect that accepts the tree"));
    }

    private delegate (Dialect? Dialect, List<string> Evidence) Detection();
}
