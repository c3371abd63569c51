namespace Kconfig.Projects;

/// <summary>A value, and where it comes from, worded for the user.</summary>
internal sealed record Fact(string Value, string Evidence);

/// <summary>
/// Where a project keeps things. Paths are absolute, or from the top of the tree. What is null or empty is left to the
/// next layout: the user's comes first, then that of the build, then that of a known project.
/// </summary>
internal sealed record ProjectLayout
{
    public static ProjectLayout Open { get; } = new();

    /// <summary>The top Kconfig file.</summary>
    public Fact? Root { get; init; }

    /// <summary>The folder in which the tool runs.</summary>
    public Fact? WorkFolder { get; init; }

    /// <summary>The path of <c>.config</c>.</summary>
    public Fact? Config { get; init; }

    /// <summary>The folder of the tool's sources.</summary>
    public Fact? Tool { get; init; }

    /// <summary>The command that generates Kconfig files. It is named when one is missing.</summary>
    public Fact? Generator { get; init; }

    public IReadOnlyList<Fact> DefconfigFolders { get; init; } = [];

    /// <summary>Also those that name generated files. The user's count as arguments of make.</summary>
    public IReadOnlyDictionary<string, Fact> Variables { get; init; } = new Dictionary<string, Fact>();

    public ProjectLayout Over(ProjectLayout next) => new()
    {
        Root = Root ?? next.Root,
        WorkFolder = WorkFolder ?? next.WorkFolder,
        Config = Config ?? next.Config,
        Tool = Tool ?? next.Tool,
        Generator = Generator ?? next.Generator,
        DefconfigFolders = DefconfigFolders.Count > 0 ? DefconfigFolders : next.DefconfigFolders,
        Variables = Variables.Concat(next.Variables).DistinctBy(variable => variable.Key).ToDictionary(),
    };

    public List<Conclusion> Conclusions()
    {
        List<Conclusion> all = [];
        void Add(string subject, Fact? fact)
        {
            if (fact is not null)
                all.Add(new Conclusion(subject, fact));
        }

        Add("tool", Tool);
        Add("work folder", WorkFolder);
        Add("root", Root);
        Add("config", Config);
        foreach (var folder in DefconfigFolders)
            Add("defconfigs", folder);
        Add("generator", Generator);
        foreach (string name in Variables.Keys.Order(StringComparer.Ordinal))
            Add(name, Variables[name]);
        return all;
    }
}
