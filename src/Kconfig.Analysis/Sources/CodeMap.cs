using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// Under which configurations a file, or one line of it, is compiled: the Makefiles and the preprocessor together.
/// </summary>
internal sealed class CodeMap
{
    // A file's own folder and the one above it.
    private const int NeighbourFolders = 2;

    private readonly SourceIndex? index;
    private readonly Dictionary<string, List<Directive>> directives = [];
    private readonly Dictionary<string, Dictionary<Mode, Condition>?> modes = [];
    private readonly Dictionary<(string Path, Mode Mode), List<Block>> blocks = [];
    private readonly Dictionary<(Outline Outline, Mode Mode), List<Block>> outlineBlocks = [];
    private readonly Dictionary<string, Condition> unknownUses = [];

    /// <summary>Reads only the files that it is asked about, and their neighbours.</summary>
    public CodeMap(BuildMap build) => Build = build;

    internal CodeMap(BuildMap build, SourceIndex index)
    {
        Build = build;
        this.index = index;
    }

    public BuildMap Build { get; }

    /// <summary>Every mode that there is, for a file of which it is not known how it is compiled.</summary>
    internal Dictionary<Mode, Condition> AnyMode => field ??= Build.Phases
        .Select(phase => new Mode(IsModule: false, phase))
        .Append(new Mode(IsModule: true))
        .ToDictionary(mode => mode, _ => Condition.Always);

    /// <summary>
    /// For a file that no Makefile is seen to build, such as a header, that part of the condition is unknown.
    /// </summary>
    /// <param name="path">From the top of the tree.</param>
    /// <param name="line">From 1; 0 for the file as a whole.</param>
    /// <exception cref="KconfigException">There is no such file or line.</exception>
    public Condition ConditionOf(string path, int line = 0)
    {
        CheckExists(path, line);
        return WithinFile(path, mode => line == 0 ? Condition.Always : Blocks.At(BlocksOf(path, mode), line));
    }

    /// <summary>The same for a spot that a patch has changed, in the file that now has this path.</summary>
    public Condition ConditionOf(string path, Spot spot) => WithinFile(path, mode =>
    {
        if (!outlineBlocks.TryGetValue((spot.Outline, mode), out var arms))
        {
            arms = Blocks.Of(spot.Outline.All, MacrosOf(path, mode));
            outlineBlocks[(spot.Outline, mode)] = arms;
        }
        return spot.IsGapAfter ? Blocks.After(arms, spot.Line) : Blocks.At(arms, spot.Line);
    });

    /// <summary>It lies in another architecture's folder, and this one does not build it.</summary>
    internal bool IsForeign(string path)
    {
        if (Build.Architecture is not { } own || Paths.ArchitectureOf(path) is not { } other)
            return false;
        return other != own && Build.ModesOf(path) is null;
    }

    /// <summary>In some mode, the file is compiled and <paramref name="inside"/> holds.</summary>
    internal Condition Within(IReadOnlyDictionary<Mode, Condition> compiled, Func<Mode, Condition> inside)
    {
        var conditions = Build.Conditions;
        var byInside = compiled.GroupBy(pair => inside(pair.Key), pair => pair.Value);
        return conditions.Any(byInside.Select(same => conditions.And(conditions.Any(same), same.Key)));
    }

    /// <summary>Its own listings, and those of the files that include it. Null where there are none.</summary>
    internal Dictionary<Mode, Condition>? ModesOf(string path)
    {
        // The null stands in meanwhile, in case files include each other.
        if (!modes.TryAdd(path, null))
            return modes[path];
        Dictionary<Mode, Condition> all = Build.ModesOf(path) is { } listed ? new(listed) : [];
        var inclusions = Paths.IsRust(path) ? DeclarationsOf(path) : InclusionsOf(path, isListed: all.Count > 0);
        foreach (var inclusion in inclusions)
        {
            if (!IsForeign(inclusion.File))
                AddModesOf(inclusion, all);
        }
        var found = all.Count > 0 ? all : null;
        modes[path] = found;
        return found;
    }

    internal List<Block> BlocksOf(string path, Mode mode)
    {
        if (blocks.TryGetValue((path, mode), out var known))
            return known;
        var arms = Blocks.Of(DirectivesOf(path), MacrosOf(path, mode));
        blocks[(path, mode)] = arms;
        return arms;
    }

    private Macros MacrosOf(string path, Mode mode) =>
        new(Build, mode, name => index?.MayRedefine(name, path) ?? false);

    private Condition WithinFile(string path, Func<Mode, Condition> reached)
    {
        if (IsForeign(path))
            return Condition.Never;
        if (ModesOf(path) is { } known)
            return Within(known, reached);
        unknownUses.TryAdd(path, Conditions.Unknown(path is [.., '.', 'h'] ? "it is included" : "it is built"));
        return Build.Conditions.And(unknownUses[path], Within(AnyMode, reached));
    }

    private void CheckExists(string path, int line)
    {
        if (Build.Sources.Read(path) is not { } bytes)
            throw new KconfigException("missing-file", $"there is no file {path} in the tree");
        int count = line > 0 ? new SourceFile(path, bytes).Text.Count('\n') : 0;
        if (line > count)
            throw new KconfigException("missing-line", $"{path} has only {Wording.Count(count, "line")}");
    }

    // An included file is compiled in each mode of its includer in which the #include is reached.
    private void AddModesOf(Inclusion inclusion, Dictionary<Mode, Condition> all)
    {
        var conditions = Build.Conditions;
        var compiled = ModesOf(inclusion.File);
        bool isCertain = inclusion.IsCertain && compiled is not null;
        foreach (var (mode, when) in compiled ?? AnyMode)
        {
            var certainty = isCertain ? Condition.Always : Conditions.Unknown($"{inclusion.File} includes it");
            var reached = Blocks.At(BlocksOf(inclusion.File, mode), inclusion.Line);
            conditions.Widen(all, mode, conditions.All([when, reached, certainty]));
        }
    }

    private List<Directive> DirectivesOf(string path)
    {
        if (index is not null)
            return index.DirectivesOf(path);
        if (directives.TryGetValue(path, out var known))
            return known;
        var read = ReadDirectives(path);
        directives[path] = read;
        return read;
    }

    private List<Directive> ReadDirectives(string path)
    {
        if (!Paths.IsCode(path) || Build.Sources.Read(path) is not { } bytes)
            return [];
        return new Outline(path, new SourceFile(path, bytes).Text).All;
    }

    // With the whole tree read, a header could be included from anywhere; without, its neighbours are the best guess.
    private IEnumerable<string> LikelyIncluders(string path, bool isListed)
    {
        string name = Path.GetFileName(path);
        if (index is not null)
            return Paths.IsCompiled(path) ? index.Includers(name) : [];
        if (isListed)
            return [];
        byte[] mention = RawText.Encode(name + "\"");
        bool MentionsIt(string file) => Build.Sources.Read(file).AsSpan().IndexOf(mention) >= 0;
        return from folder in Paths.FoldersAbove(path).Take(NeighbourFolders)
               from entry in Build.Sources.List(folder).Order(StringComparer.Ordinal)
               let file = Paths.Join(folder, entry)
               where file != path && Paths.IsCompiled(file) && MentionsIt(file)
               select file;
    }

    private IEnumerable<Inclusion> InclusionsOf(string path, bool isListed)
    {
        string name = Path.GetFileName(path);
        foreach (string file in LikelyIncluders(path, isListed))
        {
            foreach (var directive in DirectivesOf(file))
            {
                if (directive.Kind != DirectiveKind.Include || Path.GetFileName(directive.Argument) != name)
                    continue;
                string beside = Paths.Join(Paths.FolderOf(file), directive.Argument);
                if (beside == path)
                    yield return new Inclusion(file, directive.Line, IsCertain: true);
                // What is not found beside its includer is found by some -I option.
                else if (!Build.Sources.Exists(beside) && CouldBeSearchedAs(path, directive.Argument))
                    yield return new Inclusion(file, directive.Line, IsCertain: false);
            }
        }
    }

    // Rust's module a/b.rs, or a/b/mod.rs, is declared in a.rs, in a/mod.rs, or in the root of a crate in a/.
    private IEnumerable<Inclusion> DeclarationsOf(string path)
    {
        string module = Path.GetFileName(path) == "mod.rs" ? Paths.FolderOf(path) : path[..^".rs".Length];
        string folder = Paths.FolderOf(module);
        var beside = Build.Sources.List(folder).Order(StringComparer.Ordinal).Select(name => Paths.Join(folder, name));
        var roots = beside.Where(file => Paths.IsRust(file) && Build.ModesOf(file) is not null);
        return from file in roots.Union([$"{folder}.rs", Paths.Join(folder, "mod.rs")])
               where file != path
               from directive in DirectivesOf(file)
               where directive.Kind == DirectiveKind.Include && directive.Argument == Path.GetFileName(module)
               select new Inclusion(file, directive.Line, IsCertain: true);
    }

    private static bool CouldBeSearchedAs(string path, string included) =>
        path.EndsWith("/" + included.TrimStart('.', '/'), StringComparison.Ordinal);

    /// <summary>The place of an <c>#include</c>, and whether it surely means the file in question.</summary>
    private readonly record struct Inclusion(string File, int Line, bool IsCertain);
}
