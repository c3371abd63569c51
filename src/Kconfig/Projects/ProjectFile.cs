using Kconfig.Dialects;

namespace Kconfig.Projects;

/// <summary>
/// What <c>kconf.json</c> says, at the top of a tree. Each part takes the place of what would be worked out from the
/// tree, and null leaves that part to be worked out. Paths are from the top of the tree, and those of
/// outputs from the build folder.
/// </summary>
internal sealed record ProjectFile
{
    public const string Name = "kconf.json";
    public const int Version = 1;

    public string? Root { get; init; }

    /// <summary>A name that <see cref="DialectCatalog"/> knows.</summary>
    public string? Dialect { get; init; }

    /// <summary>How the project's tool departs from that dialect.</summary>
    public IReadOnlyList<(Switch Switch, object? Value)> Switches { get; init; } = [];

    /// <summary>The checksum of the tree's tool, for which the dialect and switches were worked out.</summary>
    public string? Tool { get; init; }

    public string? Prefix { get; init; }

    /// <summary>They count as on make's command line, unless the user gives one of the same name.</summary>
    public IReadOnlyDictionary<string, string> Variables { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string>? DefconfigFolders { get; init; }

    /// <summary>The file that serves as <c>.config</c>.</summary>
    public string? Config { get; init; }

    /// <summary>The C header that <c>syncconfig</c> writes.</summary>
    public string? Header { get; init; }

    /// <summary>The file that <c>syncconfig</c> writes for make.</summary>
    public string? AutoConf { get; init; }

    /// <summary>The command that generates Kconfig files.</summary>
    public string? Generate { get; init; }

    /// <summary>These settings, but with exactly that dialect.</summary>
    public ProjectFile Following(Dialect dialect)
    {
        var differing = Dialects.Switches.Differing(DialectCatalog.Named(dialect.Name), dialect);
        return this with
        {
            Dialect = dialect.Name,
            Switches = [.. differing.Where(each => each.Name != "prefix").Select(each => (each, each.Read(dialect)))],
            Prefix = dialect.Prefix,
        };
    }

    /// <summary>The dialect with the switches applied.</summary>
    public Dialect WithSwitches(Dialect dialect) =>
        Switches.Aggregate(dialect, (before, each) => each.Switch.Write(before, each.Value));

    /// <param name="output">The build folder.</param>
    /// <param name="given">The user's variables, which beat the file's.</param>
    public ProjectLayout LayoutFor(string output, IReadOnlyDictionary<string, string> given)
    {
        static Fact? Stated(string? value) => value is null ? null : new Fact(value, Name);
        string? InOutput(string? path) => path is null ? null : Path.GetFullPath(Path.Combine(output, path));

        var variables = new Dictionary<string, string?>(Variables!);
        variables.TryAdd("KCONFIG_AUTOHEADER", InOutput(Header));
        variables.TryAdd("KCONFIG_AUTOCONFIG", InOutput(AutoConf));
        return new ProjectLayout
        {
            Root = Stated(Root),
            Config = given.ContainsKey("KCONFIG_CONFIG") ? null : Stated(InOutput(Config)),
            Generator = Stated(Generate),
            DefconfigFolders = [.. (DefconfigFolders ?? []).Select(folder => new Fact(folder, Name))],
            Variables = variables
                .Where(variable => variable.Value is not null && !given.ContainsKey(variable.Key))
                .ToDictionary(variable => variable.Key, variable => new Fact(variable.Value!, Name)),
        };
    }
}
