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

    /// <exception cref="KconfigException">
    /// It is a project whose dialect we lack, and <paramref name="dialect"/> names no other.
    /// </exception>
    public static Project Recognize(ProjectSite site, Dialect? dialect)
    {
        if (dialect is null)
            RefuseUnsupported(site);
        var (project, marks, chooseDialect) = Identify(site);
        var choice = dialect is null ? chooseDialect() : new(dialect, ["named by --dialect or KCONF_DIALECT"]);
        project.RecognisedBy = marks;
        project.Dialect = choice.Dialect;
        project.DialectEvidence = choice.Evidence;
        return project;
    }

    private static void RefuseUnsupported(ProjectSite site)
    {
        foreach (var (name, marks) in Unsupported)
        {
            if (!marks.All(site.Tree.Exists))
                continue;
            throw new KconfigException(
                "unsupported-project",
                $"this is {name} (it has {Wording.List(marks)}), whose dialect of Kconfig is not supported yet",
                null,
                "another dialect would give a wrong configuration, so use the project's own tools");
        }
    }

    private static Identity Identify(ProjectSite site)
    {
        bool Has(params string[] paths) => paths.All(site.Tree.Exists);
        Func<DialectChoice> Fork(string folder, string name, Func<int, Dialect> basedOn) =>
            () => new ToolSources(site, folder).Fork(basedOn, name);

        string top = Has("Kconfig") ? site.Text("Kconfig") : "";
        if (Has("Makefile") && top.Contains("UBOOTVERSION"))
        {
            var dialect = Fork("scripts/kconfig", "u-boot", DialectCatalog.UBoot);
            return new(new UBootProject(site), "UBOOTVERSION in Kconfig", dialect);
        }
        if (Has("Makefile") && top.Contains("mainmenu \"Barebox/"))
        {
            var dialect = Fork("scripts/kconfig", "barebox", Barebox);
            return new(new KbuildProject(site, "barebox"), "the title in Kconfig", dialect);
        }
        if (Has("Kbuild", "init/Kconfig", "Makefile"))
        {
            var dialect = () => new ToolSources(site, "scripts/kconfig").Linux();
            return new(new KbuildProject(site, "Linux"), "Kbuild and init/Kconfig", dialect);
        }
        if (Has("Config.in", "support/kconfig"))
        {
            var dialect = Fork("support/kconfig", "buildroot", DialectCatalog.Buildroot);
            return new(new BuildrootProject(site), "Config.in and support/kconfig", dialect);
        }
        if (Has("src/Kconfig", "util/kconfig") && site.Text("src/Kconfig").Contains("coreboot"))
        {
            var dialect = Fork("util/kconfig", "coreboot", DialectCatalog.Coreboot);
            return new(new CorebootProject(site), "src/Kconfig and util/kconfig", dialect);
        }
        if (Has("klippy", "lib/kconfiglib"))
        {
            var dialect = Named("klipper", "its own copy of Kconfiglib, in lib/kconfiglib");
            return new(new KlipperProject(site), "klippy and lib/kconfiglib", dialect);
        }
        if (top.Contains("mainmenu \"NuttX/"))
        {
            const string Evidence = "NuttX prefers Kconfiglib; for kconfig-frontends, use --dialect linux-4.11";
            return new(new NuttXProject(site), "the title in Kconfig", Named("kconfiglib", Evidence));
        }
        var leftOpen = () => new DialectChoice(null, ["the newest Linux dialect that accepts the tree"]);
        return new(new Project(site), null, leftOpen);
    }

    private static Func<DialectChoice> Named(string name, string evidence) =>
        () => new DialectChoice(DialectCatalog.Named(name), [evidence]);

    private static Dialect Barebox(int release) => DialectCatalog.Linux(release) with { Name = "barebox" };

    // Choosing the dialect reads the project's tools, so it is put off until it is known to be wanted.
    private sealed record Identity(Project Project, string? Marks, Func<DialectChoice> ChooseDialect);
}
