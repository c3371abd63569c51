using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Formatting;

/// <summary>Finds the style and dialect of a file, from the nearest project around it.</summary>
/// <param name="options">They may name the dialect.</param>
/// <param name="chosen">A style that overrules the project's.</param>
internal sealed class ProjectStyles(WorkspaceOptions? options, FormatStyle? chosen = null)
{
    private const string Kconfiglib = "kconfiglib";

    // Projects that can be formatted even where they cannot be loaded, with a dialect that splits lines as theirs does.
    private static readonly (string[] Marks, string Dialect)[] Lookalikes =
    [
        (["Kconfig.zephyr"], Kconfiglib),
        (["applets", "libbb"], "busybox"),
        (["rules.mk", "feeds.conf.default"], "openwrt"),
    ];

    private readonly Dialect? named = NamedIn(options);
    private readonly Dictionary<string, Habits> known = [];

    /// <param name="path">An absolute path.</param>
    public Formatter FormatterFor(string path)
    {
        var habits = Around(Path.GetDirectoryName(path));
        var style = chosen ?? habits.Style ?? FormatStyle.Find(named?.Name);
        return new Formatter(style, named ?? habits.Dialect);
    }

    private static Dialect? NamedIn(WorkspaceOptions? options)
    {
        const string Variable = "KCONF_DIALECT";
        string? name = options?.Dialect
            ?? options?.Arguments.GetValueOrDefault(Variable)
            ?? options?.Variables.GetValueOrDefault(Variable);
        return name is [_, ..] ? DialectCatalog.Named(name) : null;
    }

    private static Habits? At(string folder)
    {
        var disk = new DiskFileSystem(folder);
        if (IsEspIdf(disk))
            return new Habits(FormatStyle.EspIdf, DialectCatalog.Named(Kconfiglib));
        foreach (var (marks, dialect) in Lookalikes)
        {
            if (marks.All(disk.Exists))
                return new Habits(FormatStyle.Kernel, DialectCatalog.Named(dialect));
        }
        if (TreeFinder.Glance(folder).RecognisedBy is null)
            return null;
        var site = new ProjectSite(disk, folder, new Dictionary<string, string>(), Shell: null);
        var project = Recognizer.Recognize(site, dialect: null, file: null, readsBuild: false);
        var style = FormatStyle.Find(project.Name) ?? FormatStyle.Find(project.Dialect?.Name) ?? FormatStyle.Kernel;
        return new Habits(style, project.Dialect);
    }

    // The framework itself, or an application or component, which lives outside it.
    private static bool IsEspIdf(DiskFileSystem disk)
    {
        string[] marks = ["tools/cmake/version.cmake", "Kconfig.projbuild", "idf_component.yml"];
        if (marks.Any(disk.Exists))
            return true;
        if (FileStatus.Of(disk.Resolve("CMakeLists.txt")).Kind != FileKind.Regular)
            return false;
        string cmake = RawText.Decode(disk.Read("CMakeLists.txt"));
        return cmake.Contains("idf_component_register") || cmake.Contains("{IDF_PATH}/tools/cmake/project.cmake");
    }

    private Habits Around(string? folder)
    {
        // What others leave in a folder such as /tmp says nothing about the files below it.
        if (folder is null || ((UnixFileMode)FileStatus.Of(folder).Mode).HasFlag(UnixFileMode.StickyBit))
            return new Habits(null, null);
        if (!known.TryGetValue(folder, out var habits))
            known[folder] = habits = At(folder) ?? Around(Path.GetDirectoryName(folder));
        return habits;
    }

    private sealed record Habits(FormatStyle? Style, Dialect? Dialect);
}
