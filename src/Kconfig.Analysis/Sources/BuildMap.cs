using Kconfig.Projects;

namespace Kconfig.Analysis.Sources;

/// <summary>One way in which a file can be compiled, which the preprocessor can tell from the others.</summary>
/// <param name="IsModule"><c>MODULE</c> is defined.</param>
/// <param name="Phase">U-Boot's prefix for the stage being built, such as <c>SPL_</c>.</param>
internal readonly record struct Mode(bool IsModule, string Phase = "");

/// <summary>A line of a Makefile that has a file or folder built, with its own part of the condition.</summary>
public sealed record Listing(string Path, Condition When, Location Origin);

/// <summary>Under which configurations each source file is compiled, worked out from the Kbuild Makefiles without running make.</summary>
public sealed class BuildMap
{
    private const int MostDepth = 24;

    // The lists of folders in a top Makefile, from Linux before 6.1, U-Boot and barebox.
    private static readonly string[] TopLists = ["init-y", "core-y", "drivers-y", "drivers-m", "net-y", "libs-y", "virt-y", "common-y"];
    private static readonly string[] Suffixes = [".c", ".S", ".rs"];

    private readonly Dictionary<string, Dictionary<Mode, Condition>> files = [];
    private readonly Dictionary<string, HashSet<string>> folderContents = [];
    private readonly Dictionary<string, Condition> modules = [];
    private readonly List<Listing> listings = [];
    private readonly Dictionary<string, string> given;
    private string phase = "";

    /// <exception cref="KconfigException">The tree does not load, or a Makefile is not text.</exception>
    public BuildMap(Workspace workspace)
    {
        (Tree, Sources, Architecture) = (workspace.Tree, workspace.Sources, workspace.Host.Variable("SRCARCH") is { } arch && workspace.Project.Architecture is not null ? arch : null);
        // The state of the make that builds everything, in the tree.
        given = new()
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
            ["empty"] = "",
            ["comma"] = ",",
        };
        foreach (string name in Architecture is null ? [] : (string[])["ARCH", "SRCARCH", "SUBARCH"])
            given[name] = workspace.Host.Variable(name) ?? Architecture!;
        Walk("", "Makefile", Condition.Always);
        string? stages = ((string[])["scripts/Makefile.xpl", "scripts/Makefile.spl"]).FirstOrDefault(Sources.Exists);
        foreach (var stage in stages is null ? [] : ((string[])["SPL", "TPL", "VPL"]).Select(Tree.Find).OfType<Symbol>())
            Walk(stage.Name + "_", stages!, Conditions.Is(stage, Condition.Y));
    }

    /// <summary>Each module's name, with <c>_</c> for <c>-</c> as <c>lsmod</c> prints it, and when it is built.</summary>
    public IReadOnlyDictionary<string, Condition> Modules => modules;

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
    public IReadOnlyList<string> BuiltBy(Symbol symbol) => [.. listings.Where(listing => listing.When.Symbols.Contains(symbol)).Select(listing => listing.Path).Distinct()];

    /// <summary>Null for a file that no list names.</summary>
    public Condition? ConditionOf(string path) => ModesOf(path) is { } modes ? Conditions.Any(modes.Values) : null;

    internal IReadOnlyDictionary<Mode, Condition>? ModesOf(string path) => files.GetValueOrDefault(path);

    /// <summary>The value of the macros by which U-Boot's code and Makefiles know the stage; null for any other name.</summary>
    internal static bool? StageMacro(string name, string phase) => name switch
    {
        "CONFIG_XPL_BUILD" => phase.Length > 0,
        "CONFIG_SPL_BUILD" or "CONFIG_TPL_BUILD" or "CONFIG_VPL_BUILD" => phase.Length > 0 && name.AsSpan("CONFIG_".Length).StartsWith(phase),
        _ => null,
    };

    private void Walk(string stage, string makefile, Condition when)
    {
        Phases.Add(phase = stage);
        if (stage.Length > 0 || Tree.Dialect.Name == "u-boot")
        {
            (given["PHASE_"], given["SPL_TPL_"], given["XPL_"], given["SPL_"]) = (stage, stage, stage.Length > 0 ? "SPL_" : "", stage.Length > 0 ? "SPL_" : "");
            foreach (string name in (string[])["CONFIG_XPL_BUILD", "CONFIG_SPL_BUILD", "CONFIG_TPL_BUILD", "CONFIG_VPL_BUILD"])
                given[name] = StageMacro(name, stage) == true ? "y" : "";
        }
        var top = Open("", null);
        top.Read(makefile);
        foreach (var word in TopLists.SelectMany(list => top[list]).Where(word => word.IsKnown && word.Text.Contains('/')))
        {
            string folder = Paths.Normalize(word.Text is [.., '.', 'a' or 'o'] ? Paths.FolderOf(word.Text) : word.Text);
            Descend(word with { Text = folder }, Conditions.And(when, word.When), Conditions.And(when, word.When), top, 1);
        }
        var root = stage.Length == 0 && Sources.Exists("Kbuild") ? Open("", top) : top;
        if (root != top)
            root.Read("Kbuild");
        new Folder(this, "", root, when, when, 0).Collect();
        // What the top Makefile does with recipes of its own is beyond us.
        Folders[""] &= !Sources.Exists("arch");
    }

    private SymbolicMake Open(string folder, SymbolicMake? parent)
    {
        string name = folder.Length == 0 ? "." : folder;
        return new SymbolicMake(Tree, Sources, Conditions, new Dictionary<string, string>(given) { ["src"] = name, ["obj"] = name }, parent);
    }

    private void Descend(Word folder, Condition visited, Condition builtIn, SymbolicMake parent, int depth)
    {
        var make = Open(folder.Text, parent);
        if (depth > MostDepth || visited == Condition.Never || folder.Text is [] or ['.', '.', ..] or ['/', ..] || !(make.Read($"{folder.Text}/Kbuild") || make.Read($"{folder.Text}/Makefile")))
            return;
        listings.Add(new Listing(folder.Text + "/", folder.When, folder.Origin));
        new Folder(this, folder.Text, make, visited, builtIn, depth).Collect();
    }

    private bool Exists(string path)
    {
        string folder = Paths.FolderOf(path);
        if (!folderContents.TryGetValue(folder, out var names))
            folderContents[folder] = names = [.. Sources.List(folder)];
        return names.Contains(Path.GetFileName(path));
    }

    /// <summary>One visit to one Makefile. <c>obj-y</c> counts only while every folder above is built in; all else, whenever make comes here.</summary>
    private sealed class Folder(BuildMap map, string path, SymbolicMake make, Condition visited, Condition builtIn, int depth)
    {
        private readonly Conditions conditions = map.Conditions;
        private bool isUnderstood = !make.HasGaps;

        public void Collect()
        {
            var builtIns = List("obj-y", "pbl-y", "obj-pbl-y", "lwl-y");
            var modulesOn = map.Tree.Modules is { } modules ? conditions.Is(modules, Condition.Y) : Condition.Never;
            var asModules = List("obj-m").ConvertAll(word => word with { When = conditions.And(word.When, conditions.Not(builtIns.Find(other => other.Text == word.Text).When ?? Condition.Never)) });
            foreach (var word in builtIns.Where(word => word.Text is not [.., '/']))
                Object(word, builtIn, isModule: false);
            foreach (var word in asModules.Where(word => word.Text is not [.., '/']))
            {
                // A symbol is m only with modules on, but `obj-m` can also be written outright.
                var when = word.When.Conjuncts.Any(part => part is { Kind: ConditionKind.Values } && part.Number == Condition.M) ? visited : conditions.And(visited, modulesOn);
                string name = Path.GetFileNameWithoutExtension(word.Text).Replace('-', '_');
                map.modules[name] = conditions.Or(map.modules.GetValueOrDefault(name, Condition.Never), conditions.And(when, word.When));
                Object(word, when, isModule: true);
            }
            foreach (var word in List("lib-y", "lib-m", "extra-y", "always-y", "always-m", "head-y"))
                Need(Paths.Join(path, word.Text), word, visited, new Mode(false, map.phase), 0);
            isUnderstood &= !make.Defines("hostprogs") && !make.Rules.Exists(rule => rule.Prerequisites.Exists(word => word.Text.Contains('%') || !word.IsKnown));
            map.Folders[path] = map.Folders.GetValueOrDefault(path, true) && isUnderstood;

            var folders = builtIns.Concat(asModules).Where(word => word.Text is [.., '/']).Concat(List("subdir-y", "subdir-m"));
            foreach (var word in Merge(folders.Select(word => word with { Text = Paths.Join(path, word.Text) })).Where(word => word.Text != path))
            {
                var linked = builtIns.Find(other => other.Text is [.., '/'] && Paths.Join(path, other.Text) == word.Text).When ?? Condition.Never;
                map.Descend(word, conditions.And(visited, word.When), conditions.And(builtIn, linked), make, depth + 1);
            }
        }

        private List<Word> List(params string[] names)
        {
            List<Word> words = [.. names.SelectMany(name => make[name])];
            isUnderstood &= words.TrueForAll(word => word.IsKnown);
            return Merge(words.Where(word => word.IsKnown));
        }

        private List<Word> Merge(IEnumerable<Word> words) => [.. words.GroupBy(word => word.Text).Select(same => same.First() with { When = conditions.Any(same.Select(word => word.When)) })];

        // foo.o is made of the parts in foo-y and foo-objs if there are any, even ones that are off, and otherwise of foo.c.
        private void Object(Word word, Condition when, bool isModule)
        {
            string stem = word.Text.EndsWith(".o", StringComparison.Ordinal) ? word.Text[..^2] : word.Text;
            var parts = isModule ? List($"{stem}-objs", $"{stem}-y", $"{stem}-m") : List($"{stem}-objs", $"{stem}-y");
            var isComposite = conditions.Any(Merge(parts.Concat(make[$"{stem}-"])).Select(part => part.When));
            var mode = new Mode(isModule, map.phase);
            foreach (var part in parts)
                Need(Paths.Join(path, part.Text), part with { When = conditions.And(word.When, part.When) }, when, mode, 0);
            if (isComposite != Condition.Always && (parts.Count == 0 || map.Exists(Paths.Join(path, stem + ".c"))))
                Need(Paths.Join(path, word.Text), word with { When = conditions.And(word.When, conditions.Not(isComposite)) }, when, mode, 0);
        }

        // Follows the Makefile's own rules too, which is how a vDSO or a stub gets its sources.
        private void Need(string target, Word word, Condition when, Mode mode, int steps)
        {
            string? source = target is [.., '.', 'o' or 's'] ? Suffixes.Select(suffix => target[..^2] + suffix).FirstOrDefault(map.Exists) : null;
            if (source is not null)
                Add(source, word, when, mode);
            foreach (var rule in steps < 6 ? make.Rules : [])
            {
                foreach (var match in rule.Targets.Where(match => match.IsKnown))
                {
                    string pattern = Paths.Normalize(match.Text);
                    if (Make.MakeText.Stem(pattern, target) is not { } stem || (pattern.Contains('%') && (source is not null || map.Exists(target))))
                        continue;
                    foreach (var (index, input) in rule.Prerequisites.Where(input => input.IsKnown && !input.Text.Contains(':')).Index())
                    {
                        string file = Paths.Normalize(input.Text.Replace("%", stem));
                        var needed = word with { When = conditions.And(word.When, conditions.And(match.When, input.When)) };
                        if (index == 0 && source is null && target is [.., '.', 'o'] && Paths.IsCompiled(file) && map.Exists(file))
                            Add(file, needed, when, mode);
                        else if (file != target && file.Contains('/'))
                            Need(file, needed, when, mode, steps + 1);
                    }
                }
            }
        }

        private void Add(string file, Word word, Condition when, Mode mode)
        {
            if (!map.files.TryGetValue(file, out var modes))
                map.files[file] = modes = [];
            modes[mode] = conditions.Or(modes.GetValueOrDefault(mode, Condition.Never), conditions.And(when, word.When));
            map.listings.Add(new Listing(file, word.When, word.Origin));
        }
    }
}
