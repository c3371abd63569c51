using Kconfig.Analysis.Presence;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

/// <summary>One way in which a file can be compiled, which the preprocessor can tell from the others.</summary>
/// <param name="IsModule"><c>MODULE</c> is defined.</param>
/// <param name="Phase">U-Boot's prefix for the stage being built, such as <c>SPL_</c>.</param>
internal readonly record struct Mode(bool IsModule, string Phase = "");

/// <summary>A line of a Makefile that has a file or folder built, with its own part of the condition.</summary>
internal sealed record Listing(string Path, Condition When, Location Origin);

/// <summary>
/// Under which configurations each source file is compiled, worked out from the Kbuild Makefiles without running make.
/// </summary>
internal sealed partial class BuildMap
{
    /// <summary>What stands before the name of a symbol in Makefiles and in C.</summary>
    public const string Prefix = "CONFIG_";

    private const int MostDepth = 24;

    // The lists of folders in a top Makefile, from Linux before 6.1, U-Boot and barebox.
    private static readonly string[] TopLists =
        ["init-y", "core-y", "drivers-y", "drivers-m", "net-y", "libs-y", "virt-y", "common-y"];

    private static readonly string[] Suffixes = [".c", ".S", ".rs"];

    // U-Boot builds its early stages from the same folders, with a top Makefile of their own.
    private static readonly string[] StageMakefiles = ["scripts/Makefile.xpl", "scripts/Makefile.spl"];
    private static readonly string[] StageSymbols = ["SPL", "TPL", "VPL"];

    private readonly Dictionary<string, Dictionary<Mode, Condition>> files = [];
    private readonly Dictionary<string, HashSet<string>> folderContents = [];
    private readonly Dictionary<string, Condition> modules = [];
    private readonly Dictionary<string, Condition> moduleSwitches = [];
    private readonly HashSet<(string Folder, string Phase, Condition Visited, Condition BuiltIn)> visits = [];
    private readonly List<Listing> listings = [];
    private readonly Dictionary<string, string> given;
    private string phase = "";

    /// <exception cref="KconfigException">The tree does not load, or a Makefile is not text.</exception>
    public BuildMap(Workspace workspace)
    {
        Tree = workspace.Tree;
        Sources = workspace.Sources;
        Architecture = workspace.Project.Architecture is null ? null : workspace.Host.Variable("SRCARCH");
        given = TopMakeVariables();
        if (Architecture is not null)
        {
            foreach (string name in (string[])["ARCH", "SRCARCH", "SUBARCH"])
                given[name] = workspace.Host.Variable(name) ?? Architecture;
        }
        Walk("", "Makefile", Condition.Always);
        if (Array.Find(StageMakefiles, Sources.Exists) is { } makefile)
        {
            foreach (var stage in StageSymbols.Select(Tree.Find).OfType<Symbol>())
                Walk(stage.Name + "_", makefile, Conditions.Is(stage, Condition.Y));
        }
    }

    /// <summary>
    /// Each module's name, with <c>_</c> for <c>-</c> as <c>lsmod</c> prints it, and when it is built.
    /// </summary>
    public IReadOnlyDictionary<string, Condition> Modules => modules;

    /// <summary>Of each module's condition, what its own Makefile says, without the way to its folder.</summary>
    public IReadOnlyDictionary<string, Condition> ModuleSwitches => moduleSwitches;

    /// <summary>Every file that some list names.</summary>
    public IEnumerable<string> Files => files.Keys;

    internal KconfigTree Tree { get; }

    internal DiskFileSystem Sources { get; }

    /// <summary>The folder under <c>arch</c> that this map is for; null where one map serves all.</summary>
    internal string? Architecture { get; }

    internal Conditions Conditions { get; } = new();

    internal List<string> Phases { get; } = [];

    /// <summary>The folders whose Makefiles were read, and whether all that they build is known.</summary>
    internal Dictionary<string, bool> Folders { get; } = [];

    internal ILookup<string, Listing> Listings => field ??= listings.ToLookup(listing => listing.Path);

    /// <summary>The files and folders that the symbol switches directly.</summary>
    public IReadOnlyList<string> BuiltBy(Symbol symbol)
    {
        var switched = listings.Where(listing => listing.When.Symbols.Contains(symbol));
        return [.. switched.Select(listing => listing.Path).Distinct()];
    }

    /// <summary>Null for a file that no list names.</summary>
    public Condition? ConditionOf(string path) => ModesOf(path) is { } modes ? Conditions.Any(modes.Values) : null;

    internal IReadOnlyDictionary<Mode, Condition>? ModesOf(string path) => files.GetValueOrDefault(path);

    /// <summary>
    /// The value of the macros by which U-Boot's code and Makefiles know the stage; null for any other name.
    /// </summary>
    internal static bool? StageMacro(string name, string phase) => name switch
    {
        "CONFIG_XPL_BUILD" => phase.Length > 0,
        "CONFIG_SPL_BUILD" or "CONFIG_TPL_BUILD" or "CONFIG_VPL_BUILD" =>
            phase.Length > 0 && name.AsSpan(Prefix.Length).StartsWith(phase),
        _ => null,
    };

    // The state of the make that builds everything, in the tree.
    private static Dictionary<string, string> TopMakeVariables() => new()
    {
        ["srctree"] = ".",
        ["srcroot"] = ".",
        ["objtree"] = ".",
        ["abs_srctree"] = ".",
        ["MAKECMDGOALS"] = "",
        ["KBUILD_EXTMOD"] = "",
        ["sub_make_done"] = "1",
        ["need-sub-make"] = "",
        ["skip-makefile"] = "",
        ["autoconf_is_old"] = "",
        ["autoconf_is_current"] = "1",
        ["@"] = SymbolicRule.OwnTarget,
        ["empty"] = "",
        ["comma"] = ",",
    };

    private void Walk(string stage, string makefile, Condition when)
    {
        phase = stage;
        Phases.Add(stage);
        if (stage.Length > 0 || Tree.Dialect.Name == "u-boot")
            GiveStageVariables(stage);
        var top = Open("", parent: null);
        top.Read(makefile);
        DescendTopLists(top, when);
        var root = top;
        if (stage.Length == 0 && Sources.Exists("Kbuild"))
        {
            root = Open("", top);
            root.Read("Kbuild");
        }

        Folder Visit(SymbolicMake make) => new(this, "", make, visited: when, builtIn: when, depth: 0);
        Visit(root).Collect();
        Visit(root).Make("prepare");
        Visit(top).Make("all");
        // What the top Makefile does with recipes of its own is beyond us.
        Folders[""] &= !Sources.Exists("arch");
    }

    private void GiveStageVariables(string stage)
    {
        string anyStage = stage.Length > 0 ? "SPL_" : "";
        given["PHASE_"] = stage;
        given["SPL_TPL_"] = stage;
        given["XPL_"] = anyStage;
        given["SPL_"] = anyStage;
        string[] macros = ["CONFIG_XPL_BUILD", "CONFIG_SPL_BUILD", "CONFIG_TPL_BUILD", "CONFIG_VPL_BUILD"];
        foreach (string name in macros)
            given[name] = StageMacro(name, stage) == true ? "y" : "";
    }

    private void DescendTopLists(SymbolicMake top, Condition when)
    {
        foreach (var word in TopLists.SelectMany(top.Value).Where(word => word.IsKnown && word.Text.Contains('/')))
        {
            bool isArchiveOrObject = word.Text is [.., '.', 'a' or 'o'];
            string folder = Paths.Normalize(isArchiveOrObject ? Paths.FolderOf(word.Text) : word.Text);
            var visited = Conditions.And(when, word.When);
            Descend(word with { Text = folder }, visited, builtIn: visited, top, depth: 1);
        }
    }

    private SymbolicMake Open(string folder, SymbolicMake? parent)
    {
        string name = folder.Length == 0 ? "." : folder;
        string? Given(string variable) => variable is "src" or "obj" ? name : given.GetValueOrDefault(variable);
        return new SymbolicMake(Tree, Sources, Conditions, Given, parent);
    }

    // Reads a folder's Makefile. Null where it has none, lies outside the tree, or is never visited.
    private SymbolicMake? Enter(string folder, Condition visited, SymbolicMake parent, int depth)
    {
        bool isBelowTop = folder is not ([] or ['.', '.', ..] or ['/', ..]);
        if (depth > MostDepth || visited == Condition.Never || !isBelowTop)
            return null;
        var make = Open(folder, parent);
        return make.Read($"{folder}/Kbuild") || make.Read($"{folder}/Makefile") ? make : null;
    }

    private void Descend(Word folder, Condition visited, Condition builtIn, SymbolicMake parent, int depth)
    {
        if (Enter(folder.Text, visited, parent, depth) is not { } make)
            return;
        listings.Add(new Listing(folder.Text + "/", folder.When, folder.Origin));
        // A top Makefile's lists lead to the same folders as the Kbuild file that takes them in.
        if (!visits.Add((folder.Text, phase, visited, builtIn)))
            return;
        new Folder(this, folder.Text, make, visited, builtIn, depth).Collect();
    }

    private bool Exists(string path)
    {
        string folder = Paths.FolderOf(path);
        if (!folderContents.TryGetValue(folder, out var names))
        {
            names = [.. Sources.List(folder)];
            folderContents[folder] = names;
        }
        return names.Contains(Path.GetFileName(path));
    }
}
