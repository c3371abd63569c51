namespace Kconfig.Analysis.Sources;

/// <summary>Under which configurations a file, or one line of it, is compiled: the Makefiles and the preprocessor together.</summary>
public sealed class CodeMap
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
        if (line > 0 && new SourceFile(path, bytes).Text.Count('\n') is var count && line > count)
            throw new KconfigException("missing-line", $"{path} has only {Wording.Count(count, "line")}");
        if (IsForeign(path))
            return Condition.Never;
        return ModesOf(path) is { } known
            ? Within(known, mode => line == 0 ? Condition.Always : Blocks.At(BlocksOf(path, mode), line))
            : Build.Conditions.And(Conditions.Unknown(path is [.., '.', 'h'] ? "it is included" : "it is built"),
                Within(AnyMode, mode => Blocks.At(BlocksOf(path, mode), line)));
    }

    internal Dictionary<Mode, Condition> AnyMode =>
        field ??= Build.Phases.Select(phase => new Mode(false, phase)).Append(new Mode(true)).ToDictionary(mode => mode, _ => Condition.Always);

    internal bool IsForeign(string path) =>
        Build.Architecture is { } own && Paths.ArchitectureOf(path) is { } other && other != own && Build.ModesOf(path) is null;

    /// <summary>In some mode, the file is compiled and <paramref name="inside"/> holds.</summary>
    internal Condition Within(IReadOnlyDictionary<Mode, Condition> compiled, Func<Mode, Condition> inside) =>
        Build.Conditions.Any(compiled.GroupBy(pair => inside(pair.Key))
            .Select(same => Build.Conditions.And(Build.Conditions.Any(same.Select(pair => pair.Value)), same.Key)));

    /// <summary>Its own listings, and those of the files that include it. Null where there are none.</summary>
    internal Dictionary<Mode, Condition>? ModesOf(string path)
    {
        if (!modes.TryAdd(path, null))
            return modes[path];
        Dictionary<Mode, Condition> all = Build.ModesOf(path) is { } listed ? new(listed) : [];
        foreach (var (includer, line, isCertain) in Includers(path, isListed: all.Count > 0).Where(include => !IsForeign(include.File)))
        {
            var compiled = ModesOf(includer);
            foreach (var (mode, when) in compiled ?? AnyMode)
            {
                var certainty = isCertain && compiled is not null ? Condition.Always : Conditions.Unknown($"{includer} includes it");
                all[mode] = Build.Conditions.Or(all.GetValueOrDefault(mode, Condition.Never),
                    Build.Conditions.All([when, Blocks.At(BlocksOf(includer, mode), line), certainty]));
            }
        }
        return modes[path] = all.Count > 0 ? all : null;
    }

    internal List<Block> BlocksOf(string path, Mode mode) => blocks.TryGetValue((path, mode), out var known) ? known
        : blocks[(path, mode)] = Blocks.Of(DirectivesOf(path), new Macros(Build, mode, name => index?.MayRedefine(name, path) ?? false));

    private List<Directive> DirectivesOf(string path) => index?.DirectivesOf(path) ?? (directives.TryGetValue(path, out var known) ? known
        : directives[path] = Paths.IsPreprocessed(path) && Build.Sources.Read(path) is { } bytes
            ? Directives.Read(RawText.Encode(new SourceFile(path, bytes).Text))
            : []);

    private IEnumerable<(string File, int Line, bool IsCertain)> Includers(string path, bool isListed)
    {
        string name = Path.GetFileName(path), folder = Paths.FolderOf(path);
        // With the whole tree read, a header could be included from anywhere; without, its neighbours are the best guess.
        var candidates = index is not null ? Paths.IsCompiled(path) ? index.Includers(name) : []
            : isListed ? [] : Paths.FoldersAbove(path).Take(2)
                .SelectMany(near => Build.Sources.List(near).Order(StringComparer.Ordinal).Select(file => Paths.Join(near, file)))
                .Where(file => file != path && Paths.IsCompiled(file) && Build.Sources.Read(file).AsSpan().IndexOf(RawText.Encode(name + "\"")) >= 0);
        return from file in candidates
               from directive in DirectivesOf(file)
               where directive.Kind == DirectiveKind.Include && Path.GetFileName(directive.Argument) == name
               let beside = Paths.Join(Paths.FolderOf(file), directive.Argument)
               // What is not found beside its includer is found by some -I option.
               where beside == path || (!Build.Sources.Exists(beside) && path.EndsWith("/" + directive.Argument.TrimStart('.', '/'), StringComparison.Ordinal))
               select (file, directive.Line, beside == path);
    }
}
