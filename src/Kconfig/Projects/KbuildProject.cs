using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// Linux and the projects that borrowed its build system. Their variables are read from their own Makefiles.
/// </summary>
internal class KbuildProject(ProjectSite site, string name) : Project(site)
{
    // What the probes' scripts read from their environment, and what `conf` itself does.
    private static readonly string[] Passed =
    [
        "ARCH", "SRCARCH", "CROSS_COMPILE", "CC", "LD", "AR", "NM", "OBJCOPY", "HOSTCC", "HOSTCXX",
        "RUSTC", "BINDGEN", "PAHOLE", "PYTHON3", "RUSTC_BOOTSTRAP",
    ];

    private Trace? outputRecipe;

    public override string Name => name;

    public override string? Version => Value("KERNELVERSION") ?? Value("UBOOTVERSION");

    private protected override string UsualRoot => Value("KBUILD_KCONFIG") is [_, ..] root ? root : "Kconfig";

    public override string? Architecture => Value("ARCH");

    public override IEnumerable<string> Architectures =>
        Site.Tree.List("arch").Where(arch => Site.Tree.Exists($"arch/{arch}/Kconfig")).Order(StringComparer.Ordinal);

    private protected override IEnumerable<string> UsualDefconfigFolders => [$"arch/{Value("SRCARCH")}/configs"];

    internal override IEnumerable<string> FragmentFolders => ["kernel/configs", .. DefconfigFolders];

    // The makes are used under the lock alone. In this one, `srctree` leads to the tree from any folder.
    private MakeVariables Makefile => field ??= ReadTop(IsJustBelowTree ? Site.Tree.Folder : null);

    // In this one it is spelled as make spells it, which may be `..` from a folder that is not there yet.
    private MakeVariables ExactMakefile => field ??= IsJustBelowTree ? ReadTop(sources: null) : Makefile;

    // The sub-make that runs `conf`.
    private MakeVariables ToolMakefile => field ??= ReadTool();

    private BuildVariables Variables => field ??= Locked(() =>
        new BuildVariables(Site, ToolMakefile.Exported, Makefile.Unknown ?? MissingInclude(), Doubt));

    private bool IsJustBelowTree => Path.GetDirectoryName(Site.Output) == Site.Tree.Folder;

    // make refuses such a tree. We read its Makefiles from its top, where they need not name it.
    private bool HasAwkwardPath => Site.Tree.Folder.AsSpan().ContainsAny(" \t:#");

    // auto.conf.cmd records it, and make configures again if its own spelling differs.
    private string SourceTree => HasAwkwardPath ? UsualSourceTree : Locked(() => ExactMakefile.Expand("$(srctree)"));

    private string UsualSourceTree
    {
        get
        {
            if (!Site.IsOutOfTree)
                return ".";
            return IsJustBelowTree ? ".." : Site.Tree.Folder;
        }
    }

    // The tree of parisc offers 64 bits only to `parisc64`.
    internal override IEnumerable<string> SpellingsOf(string architecture) =>
        architecture == "parisc" ? [architecture, "parisc64"] : [architecture];

    internal override IEnumerable<string> DefconfigsOf(string architecture) =>
        DefconfigsIn($"arch/{architecture}/configs");

    internal override IReadOnlyList<Step> Defconfig(string? name)
    {
        name ??= Value("KBUILD_DEFCONFIG") is [_, ..] usual ? usual : "defconfig";
        var recipes = new ArchRecipes(this);
        var steps = recipes.Find(name);
        if (steps is null && FindDefconfig(name) is null)
            steps = recipes.Find($"{name}_defconfig");
        return steps ?? base.Defconfig(name);
    }

    internal string? Value(string variable) => Locked(() => Makefile[variable]?.Trim());

    internal string Expand(string text) => Locked(() => Makefile.Expand(text));

    internal List<MakeRule> RulesFor(string target) => Locked(() => Makefile.RulesFor(target));

    internal override void Export(Dictionary<string, string> variables)
    {
        if (Architectures.Any() && !Site.Tree.Exists($"arch/{Value("SRCARCH")}/Kconfig"))
        {
            string nearest = NearestNames.Hint(Architecture ?? "", Architectures);
            string message = $"{Name} has no architecture '{Architecture}'{nearest}";
            throw new KconfigException("unknown-arch", message, null, $"it has {Wording.List(Architectures)}");
        }
        Variables.Put(variables.Keys.Union(Passed), variables);
        variables["srctree"] = SourceTree;
        variables.Remove("CONFIG_");
    }

    internal override string? Exported(string name) => name == "CONFIG_" ? null : Variables.Ask(name);

    private protected override Trace? OutputRecipe()
    {
        if (!Site.IsOutOfTree || HasAwkwardPath)
            return null;
        return Locked(() => outputRecipe ??= GoalTracer.FollowTarget(Site.Make, ExactMakefile, OutputFolder.Target));
    }

    private protected override IReadOnlyList<string> ElsewhereHint(string name)
    {
        bool HasOne(string arch)
        {
            string path = $"arch/{arch}/configs/{name}";
            return Site.Tree.Exists(path) || Site.Tree.Exists($"{path}_defconfig");
        }

        return [.. Architectures.Where(HasOne).Select(arch => $"{arch} has one: use --arch {arch}")];
    }

    private protected override ProjectLayout FindLayout() => Locked(() => new ProjectLayout
    {
        Variables = Variables.Facts(variable => ToolMakefile.PlaceOf(variable) ?? Makefile.PlaceOf(variable)),
    });

    // The make in the build folder, with one *config goal.
    private MakeVariables ReadTop(string? sources)
    {
        bool isAway = Site.IsOutOfTree && !HasAwkwardPath;
        Dictionary<string, string> pastTheHop = new()
        {
            ["need-sub-make"] = "",
            ["skip-makefile"] = "",
            ["KBUILD_OUTPUT"] = "",
            ["KBUILD_EXTMOD"] = "",
            ["KBUILD_SRC"] = isAway ? Site.Tree.Folder : "",
        };
        if ((HasAwkwardPath ? "." : sources) is { } pinned)
            pastTheHop["srctree"] = pinned;
        string? Inherited(string name) => name == "srctree" ? UsualSourceTree : Site.Variables.GetValueOrDefault(name);

        var start = new MakeStart(isAway ? Site.Output : Site.Tree.Folder, Inherited)
        {
            Arguments = Site.Arguments,
            Pinned = pastTheHop,
            Goals = ["defconfig"],
            Flags = "-rR",
        };
        var makefile = new MakeVariables(Site.Make, start);
        makefile.Read(isAway ? Site.Tree.Resolve("Makefile") : "Makefile");
        return makefile;
    }

    private MakeVariables ReadTool()
    {
        const string Folder = "scripts/kconfig";
        var start = Makefile.Start with
        {
            Environment = Makefile.Exported,
            Pinned = new Dictionary<string, string> { ["obj"] = Folder, ["src"] = Folder },
        };
        var makefile = new MakeVariables(Site.Make, start);
        makefile.Read(Site.Tree.Resolve($"{Folder}/Makefile"));
        return makefile;
    }

    private Diagnostic? MissingInclude() =>
        Makefile.Missing.FirstOrDefault(each => !each.Line.IsOptional) is { } missing ? missing.Cause : null;
}
