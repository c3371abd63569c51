using System.Globalization;
using System.Text;
using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// Reads a dialect from a project's own copy of the C tools,
/// by words that came or went with each change of behaviour.
/// </summary>
internal sealed class ToolSources(ProjectSite site, string folder)
{
    // Releases are numbered as in DialectCatalog: 612 is 6.12.
    private const int BeforeAnyMilestone = 313;

    // The version is set at the very top of Linux's Makefile.
    private const int VersionLines = 12;

    private readonly Dictionary<string, byte[]> sources = [];

    public string Folder => folder;

    // A fork is as new as the last of these that it has without a gap, so that one picked change does not age it.
    private (int Release, Func<bool> Holds)[] Milestones =>
    [
        (316, () => Has("expr.h", "ALLNOCONFIG_Y") || Has("confdata.c", "KCONFIG_DEFCONFIG_LIST")),
        (402, () => Has("expr.h", "E_LTH")),
        (410, () => Has("symbol.c", "implied")),
        (417, () => Has("conf.c", "syncconfig")),
        (418, () => Has("preprocess.c", "error-if")),
        (419, () => Has("symbol.c", "is implied by")),
        (420, () => !Has("conf.c", "oldnoconfig")),
        (500, () => Has("parser.y", "T_OPTION") || Has("parser.y", "T_MODULES")),
        (502, () => Has("confdata.c", "# end of")),
        (503, () => !Has("confdata.c", "conf_get_default_confname")),
        (506, () => Has("conf.c", "yes2modconfig")),
        (507, () => !Has("symbol.c", "sym->implied.tri == yes")),
        (509, () => !Has("lexer.l", "---help---")),
        (513, () => Has("confdata.c", "KCONFIG_DEFCONFIG_LIST")),
        (516, () => Has("confdata.c", "comment_style")),
        (517, () => Has("conf.c", "mod2noconfig")),
        (518, () => Has("confdata.c", "end_check")),
        (601, () => Has("confdata.c", "KCONFIG_RUSTCCFG")),
        (606, () => Has("confdata.c", "KCONFIG_WERROR")),
        (608, () => Has("confdata.c", "getline_stripped")),
        (609, () => Has("confdata.c", "autoconfig :=")),
        (610, () => !Has("parser.y", "T_OPTIONAL")),
        (612, () => Has("parser.y", "choice_members")),
        (613, () => !Has("parser.y", "T_BOOL T_WORD_QUOTE")),
        (618, () => Has("lexer.l", "transitional")),
        (700, () => Has("parser.y", "T_ON expr if_expr")),
    ];

    private bool ArePresent => Has("symbol.c", "sym_calc_value");

    public DialectChoice Linux()
    {
        string[] lines = site.Text("Makefile").Split('\n', VersionLines);
        int major = NumberIn(lines, "VERSION");
        int minor = NumberIn(lines, "PATCHLEVEL");
        string version = $"{major}.{minor}";
        int release = major * 100 + minor;
        if (release < 300)
        {
            string message = $"the Makefile says that this is Linux {version}, which is older than any dialect";
            throw new KconfigException("unsupported-project", message);
        }

        var dialect = DialectCatalog.Linux(DialectCatalog.NearestRelease(major, minor));
        string evidence = $"Makefile gives the version {version}";
        if (dialect.Name != $"linux-{version}")
            evidence += $", and {dialect} is the nearest known";
        if (ArePresent)
            return Backports.Apply(this, dialect, evidence);
        // With no tools to read, a stable release is taken to have the usual backports, as the named dialect does.
        bool isStable = NumberIn(lines, "SUBLEVEL") > 0;
        return new DialectChoice(isStable ? DialectCatalog.Named(dialect.Name) : dialect, [evidence]);
    }

    public DialectChoice Fork(Func<int, Dialect> basedOn, string name)
    {
        if (!ArePresent)
        {
            string assumption = $"{folder} is missing, so the project's present dialect is assumed";
            return new DialectChoice(DialectCatalog.Named(name), [assumption]);
        }
        int release = Milestones
            .TakeWhile(milestone => milestone.Holds())
            .Select(milestone => milestone.Release)
            .LastOrDefault(BeforeAnyMilestone);
        string evidence = $"{folder} is a copy of the tools of about Linux {release / 100}.{release % 100}";
        return Backports.Apply(this, basedOn(release), evidence);
    }

    public bool Has(string file, string word)
    {
        if (!sources.TryGetValue(file, out var bytes))
        {
            bytes = site.Tree.Read($"{folder}/{file}") ?? [];
            sources[file] = bytes;
        }
        return bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(word)) >= 0;
    }

    // The number of the first line that reads `NAME = NUMBER`, or 0.
    private static int NumberIn(string[] lines, string name)
    {
        string[]? assignment = lines
            .Select(line => line.Split('=', StringSplitOptions.TrimEntries))
            .FirstOrDefault(parts => parts[0] == name);
        if (assignment is not [_, var text])
            return 0;
        return int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0;
    }
}
