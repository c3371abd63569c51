using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Under which configurations a file, or one line of it, is compiled: the Makefiles and the preprocessor together.</summary>
internal sealed class CodeMap
{
    private readonly SourceIndex? index;
    private readonly Dictionary<string, List<Directive>> directives = [];
    private readonly Dictionary<string, Dictionary<Mode, Condition>?> modes = [];
    private readonly Dictionary<(string, Mode), List<Block>> blocks = [];

    /// <summary>Reads only the files that it is asked about, and their neighbours.</summary>
    public CodeMap(BuildMap build) => Build = build;

    internal CodeMap(BuildMap build, SourceIndex index) => (Build, this.index) = (build, index);

    public BuildMap Build { get; }

    /// <summary>For a file that no Makefile is seen to build, such as a header, that part of the condition is unknown.</summary>
    /// <param name="path">From the top of the tree.</param>
    /// <param name="line">From 1; 0 for the file as a whole.</param>
    /// <exception cref="KconfigException">There is no such file or line.</exception>
    public Condition ConditionOf(string path, int line = 0)
    {
        var bytes = Build.Sources.Read(path) ?? throw new KconfigException("missing-file", $"there is no file {path} in the tree");
        int count = line > 0 ? new SourceFile(path, bytes).Text.Count('\n') : 0;
        if (line > count)
            throw new KconfigException("missing-line", $"{path} has only {Wording.Count(count, "line")}");
        if (IsForeign(path))
            return Condition.Never;
        Condition Reached(Mode mode) => line == 0 ? Condition.Always : Blocks.At(BlocksOf(path, mode), line);
        if (ModesOf(path) is { } known)
            return Within(known, Reached);
        var isCompiled = Conditions.Unknown(path is [.., '.', 'h'] ? "it is included" : "it is built");
        return Build.Conditions.And(isCompiled, Within(AnyMode, Reached));
    }

    internal Dictionary<Mode, Condition> AnyMode =>
        field ??= Build.Phases.Select(phase => new Mode(false, phase)).Append(new Mode(true)).ToDictionary(mode => mode, _ => Condition.Always);

    /// <summary>It lies in another architecture's folder, and this one does not build it.</summary>
    internal bool IsForeign(string path) =>
        Build.Architecture is { } own && Paths.ArchitectureOf(path) is { } other && other != own && Build.ModesOf(path) is null;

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
        foreach (var (includer, line, isCertain) in Includers(path, isListed: all.Count > 0).Where(include => !IsForeign(include.File)))
        {
            var compiled = ModesOf(includer);
            foreach (var (mode, when) in compiled ?? AnyMode)
            {
                var certainty = isCertain && compiled is not null ? Condition.Always : Conditions.Unknown($"{includer} includes it");
                Build.Conditions.Widen(all, mode, Build.Conditions.All([when, Blocks.At(BlocksOf(includer, mode), line), certainty]));
            }
        }
        return modes[path] = all.Count > 0 ? all : null;
    }

    internal List<Block> BlocksOf(string path, Mode mode)
    {
        if (blocks.TryGetValue((path, mode), out var known))
            return known;
        var macros = new Macros(Build, mode, name => index?.MayRedefine(name, path) ?? false);
        return blocks[(path, mode)] = Blocks.Of(DirectivesOf(path), macros);
    }

    private List<Directive> DirectivesOf(string path)
    {
        if (index is not null)
            return index.DirectivesOf(path);
        if (directives.TryGetValue(path, out var known))
            return known;
        var bytes = Paths.IsPreprocessed(path) ? Build.Sources.Read(path) : null;
        return directives[path] = bytes is null ? [] : Directives.Read(RawText.Encode(new SourceFile(path, bytes).Text));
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
        return from folder in Paths.FoldersAbove(path).Take(2)
               from entry in Build.Sources.List(folder).Order(StringComparer.Ordinal)
               let file = Paths.Join(folder, entry)
               where file != path && Paths.IsCompiled(file) && Build.Sources.Read(file).AsSpan().IndexOf(mention) >= 0
               select file;
    }

    private IEnumerable<(string File, int Line, bool IsCertain)> Includers(string path, bool isListed)
    {
        string name = Path.GetFileName(path);
        return from file in LikelyIncluders(path, isListed)
               from directive in DirectivesOf(file)
               where directive.Kind == DirectiveKind.Include && Path.GetFileName(directive.Argument) == name
               let beside = Paths.Join(Paths.FolderOf(file), directive.Argument)
               // What is not found beside its includer is found by some -I option.
               where beside == path || (!Build.Sources.Exists(beside) && path.EndsWith("/" + directive.Argument.TrimStart('.', '/'), StringComparison.Ordinal))
               select (file, directive.Line, beside == path);
    }
}
