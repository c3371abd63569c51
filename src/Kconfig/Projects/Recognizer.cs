using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>Tells which project a folder holds, and its dialect.</summary>
internal static class Recognizer
{
    private static readonly (string Name, string[] Marks)[] Unsupported =
    [
        ("Zephyr", ["Kconfig.zephyr"]),
        ("ESP-IDF", ["tools/cmake/version.cmake"]),
    ];

    /// <param name="site">Where it is.</param>
    /// <param name="dialect">The one that the user named.</param>
    /// <param name="file">The tree's <c>kconf.json</c>.</param>
    /// <param name="readsBuild">False where the build has already said how to run the tool.</param>
    /// <exception cref="KconfigException">
    /// It is a project whose dialect we lack, and <paramref name="dialect"/> names no other.
    /// </exception>
    public static Project Recognize(ProjectSite site, Dialect? dialect, ProjectFile? file, bool readsBuild)
    {
        if (dialect is null && file?.Dialect is null && UnsupportedAt(site) is var (name, marks))
        {
            throw new KconfigException(
                "unsupported-project",
                $"this is {name} (it has {Wording.List(marks)}), whose dialect of Kconfig is not supported yet",
                null,
                "another dialect would give a wrong configuration, so use the project's own tools");
        }
        var identity = WithOwnRules(site) ?? FromBuild(site, readsBuild, needsTool: readsBuild || dialect is null);
        var project = identity.Project;
        project.RecognisedBy = identity.Marks;
        if ((site.Given.Tool?.Value ?? identity.ToolFolder) is { } folder)
            project.Tool = ToolCopy.At(site.Tree, folder);
        var choice = dialect is null ? FromFile(identity, file) : Named(identity, dialect);
        project.Dialect = file?.Prefix is { } prefix
            ? (choice.Dialect ?? DialectCatalog.Latest) with { Prefix = prefix }
            : choice.Dialect;
        project.DialectEvidence = choice.Evidence;
        return project;
    }

    /// <summary>The project in a folder by its marks alone, without reading its build or its tool.</summary>
    public static Project Glance(ProjectSite site)
    {
        if (WithOwnRules(site) is not { } identity)
            return new Project(site) { RecognisedBy = KnownAt(site) is { } known ? Wording.List(known.Marks) : null };
        identity.Project.RecognisedBy = identity.Marks;
        return identity.Project;
    }

    public static (string Name, string[] Marks)? UnsupportedAt(ProjectSite site) =>
        Array.Find(Unsupported, each => each.Marks.All(site.Tree.Exists)) is { Name: not null } found ? found : null;

    private static KnownProject? KnownAt(ProjectSite site) => KnownProject.All.FirstOrDefault(each => each.IsAt(site));

    // The projects whose recipes do more than can be followed, so that a class stands in for them.
    private static Identity? WithOwnRules(ProjectSite site)
    {
        const string KbuildTool = "scripts/kconfig";
        bool Has(params string[] paths) => paths.All(site.Tree.Exists);

        string top = Has("Kconfig") ? site.Text("Kconfig") : "";
        if (Has("Makefile") && top.Contains("UBOOTVERSION"))
            return new(new UBootProject(site), "UBOOTVERSION in Kconfig", KbuildTool, "u-boot");
        if (Has("Makefile") && top.Contains("mainmenu \"Barebox/"))
            return new(new KbuildProject(site, "barebox"), "the title in Kconfig", KbuildTool, "barebox");
        if (Has("Kbuild", "init/Kconfig", "Makefile"))
            return new(new KbuildProject(site, "Linux"), "Kbuild and init/Kconfig", KbuildTool);
        if (Has("Config.in", "support/kconfig"))
            return new(new BuildrootProject(site), "Config.in and support/kconfig", "support/kconfig", "buildroot");
        return top.Contains("mainmenu \"NuttX/") ? new(new NuttXProject(site), "the title in Kconfig") : null;
    }

    private static Identity FromBuild(ProjectSite site, bool readsBuild, bool needsTool)
    {
        var known = KnownAt(site);
        ToolCopy? tool = null;
        if ((site.Given.Tool ?? known?.Layout.Tool) is { } named)
            tool = ToolCopy.At(site.Tree, named.Value);
        else if (needsTool)
            tool = ToolCopy.Find(site.Tree);
        bool isTraced = readsBuild && (tool is not null || known is not null || CallsMissingTool(site));
        var project = isTraced ? new TracedProject(site, tool, known) : new Project(site) { Tool = tool };
        string? marks = project.Tool is { } own ? $"its own Kconfig tool, in {own.Folder}" : null;
        return new Identity(project, known is null ? marks : Wording.List(known.Marks), null, known?.Dialect);
    }

    // Some builds download or unpack their tool. A tree with none is not yet one whose commands we would run.
    private static bool CallsMissingTool(ProjectSite site)
    {
        var quiet = new ProjectSite(site.Tree, site.Output, site.Variables, new NoAnswers())
        {
            Arguments = site.Arguments,
        };
        var build = new BuildReader(quiet, tool: null, known: null);
        build.Search();
        return build.Call is { } call
            && call.Program.Contains('/')
            && !Path.IsPathRooted(quiet.Make.Shorten(call.Command.PathOf(call.Program)));
    }

    // To name the dialect that the copy comes to is to accept it, with all that was read from it.
    private static DialectChoice Named(Identity identity, Dialect dialect)
    {
        const string Evidence = "named by --dialect or KCONF_DIALECT";
        if (identity.Project is not { Name: not "Linux", Tool: { } tool })
            return new DialectChoice(dialect, [Evidence]);
        var reading = tool.Read(identity.Dialect);
        return reading.Dialect.Name == dialect.Name
            ? new DialectChoice(WithPrefixOf(identity.Project, reading.Dialect), [Evidence, .. reading.Evidence])
            : new DialectChoice(WithPrefixOf(identity.Project, dialect), [Evidence]);
    }

    private static DialectChoice FromFile(Identity identity, ProjectFile? file)
    {
        var project = identity.Project;
        var choice = file?.Dialect is { } name
            ? new(WithPrefixOf(project, DialectCatalog.Named(name)), [$"{ProjectFile.Name} names it"])
            : Choose(identity);
        if (file?.Tool is { } recorded && project.Tool is { } tool && tool.Checksum() != recorded)
        {
            string message = $"the tool in {tool.Folder} has changed since {ProjectFile.Name} was written";
            var doubt = Diagnostic.Warning("tool-changed", message, null);
            project.Doubts.Add(doubt with { Notes = ["run `kconf init --force`"] });
        }
        if (file is not { Switches: [_, ..] switches })
            return choice;
        string set = $"{ProjectFile.Name} sets {Wording.List(switches.Select(each => each.Switch.Name))}";
        return new DialectChoice(file.WithSwitches(choice.Dialect ?? DialectCatalog.Latest), [.. choice.Evidence, set]);
    }

    private static Dialect WithPrefixOf(Project project, Dialect dialect)
    {
        if (project is TracedProject { CompiledPrefix: { } compiled })
            return dialect with { Prefix = compiled.Value };
        var own = project.Tool is { } tool ? ToolNames.Prefix(tool) : null;
        return own is var (prefix, _) ? dialect with { Prefix = prefix } : dialect;
    }

    private static DialectChoice Choose(Identity identity)
    {
        var project = identity.Project;
        if (project is NuttXProject)
        {
            const string Evidence = "NuttX prefers Kconfiglib; for kconfig-frontends, use --dialect linux-4.11";
            return new DialectChoice(DialectCatalog.Named("kconfiglib"), [Evidence]);
        }
        if (project is KbuildProject { Name: "Linux" })
            return LinuxVersion.DialectOf(project.Site, project.Tool);
        if (project.Tool?.Read(identity.Dialect) is { } reading)
        {
            if (reading.Doubt is not null)
                project.Doubts.Add(reading.Doubt);
            project.GeneratedDoubt = reading.GeneratedDoubt;
            if (project is not TracedProject { CompiledPrefix: { } prefix } || prefix.Value == reading.Dialect.Prefix)
                return new DialectChoice(reading.Dialect, reading.Evidence);
            string evidence = $"{prefix.Evidence}: the prefix is \"{prefix.Value}\"";
            return new DialectChoice(reading.Dialect with { Prefix = prefix.Value }, [.. reading.Evidence, evidence]);
        }
        if (identity.Dialect is { } usual)
        {
            const string Assumption = "its tool is missing, so the project's present dialect is assumed";
            return new DialectChoice(DialectCatalog.Named(usual), [Assumption]);
        }
        if (project is TracedProject { Build.Call: { } call })
        {
            string message = $"the build calls {call.Program}, whose sources are not in the tree";
            var doubt = Diagnostic.Warning(ToolReading.DoubtId, message, call.Command.Location);
            project.Doubts.Add(doubt with { Notes = ["name its rules with --dialect"] });
        }
        return new DialectChoice(null, ["the newest Linux dialect that accepts the tree"]);
    }

    private sealed record Identity(Project Project, string? Marks, string? ToolFolder = null, string? Dialect = null);

    private sealed class NoAnswers : IShell
    {
        public byte[] Run(string command) => [];
    }
}
