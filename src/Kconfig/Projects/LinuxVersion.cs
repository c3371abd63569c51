using System.Globalization;
using Kconfig.Dialects;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>Finds the dialect of a kernel from its version, and from the fixes that its tools have taken.</summary>
internal static class LinuxVersion
{
    // The version is set at the very top of Linux's Makefile.
    private const int VersionLines = 12;

    public static DialectChoice DialectOf(ProjectSite site, ToolCopy? copy)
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
        if (copy is not null)
        {
            List<string> all = [evidence];
            return new DialectChoice(new Backports(copy, all).AddTo(dialect), all);
        }
        // With no tools to read, a stable release is taken to have the usual backports, as the named dialect does.
        bool isStable = NumberIn(lines, "SUBLEVEL") > 0;
        return new DialectChoice(isStable ? DialectCatalog.Named(dialect.Name) : dialect, [evidence]);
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
