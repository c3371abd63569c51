using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Model;
using Kconfig.Text;
using Kconfig.Tools;

namespace Kconfig.Projects;

/// <summary>
/// What a project's Makefile adds to <c>conf</c>.
/// This class itself serves for a folder that is no known project.
/// </summary>
public class Project
{
    internal Project(ProjectSite site) => Site = site;

    public virtual string Name => "unknown";

    public virtual string? Version => null;

    /// <summary>The files by which it was recognised.</summary>
    public string? RecognisedBy { get; internal set; }

    /// <summary>Null where only the tree's syntax can tell.</summary>
    public Dialect? Dialect { get; internal set; }

    /// <summary>How the dialect was chosen.</summary>
    public IReadOnlyList<string> DialectEvidence { get; internal set; } = [];

    public virtual string Root => Site.Given.Root?.Value ?? UsualRoot;

    /// <summary>
    /// Where the project keeps things, each with its evidence. The variables are those that have been needed so far.
    /// </summary>
    /// <exception cref="KconfigException">The Makefiles cannot be followed.</exception>
    public IReadOnlyList<Conclusion> Conclusions => Layout.Conclusions();

    internal ProjectLayout Layout => Site.Given.Over(FindLayout());

    /// <summary>The tree's own copy of a Kconfig tool.</summary>
    internal ToolCopy? Tool { get; set; }

    /// <summary>The architectures that each need a parse of their own; none where one parse serves all.</summary>
    public virtual IEnumerable<string> Architectures => [];

    public virtual string? Architecture => null;

    /// <summary>The values of <c>ARCH</c> that it takes to reach all of one of <see cref="Architectures"/>.</summary>
    internal virtual IEnumerable<string> SpellingsOf(string architecture) => [architecture];

    /// <summary>The folder in which <c>conf</c> would run.</summary>
    internal string WorkFolder =>
        Site.Given.WorkFolder is { } given ? MakeContext.Resolve(Site.Tree.Folder, given.Value) : UsualWorkFolder;

    internal ProjectSite Site { get; }

    /// <summary>
    /// What we cannot tell about the project, each with how to supply it. It grows while the tree is loaded.
    /// </summary>
    internal List<Diagnostic> Doubts { get; } = [];

    /// <summary>The same for the headers and <c>auto.conf</c> alone. It stops only <c>syncconfig</c>.</summary>
    internal Diagnostic? GeneratedDoubt { get; set; }

    internal IEnumerable<string> DefconfigFolders =>
        Site.Given.DefconfigFolders is [_, ..] given ? given.Select(folder => folder.Value) : UsualDefconfigFolders;

    /// <summary>The path of the configuration while no variable names it.</summary>
    internal string UsualConfigName => Dialect?.ConfigName ?? ".config";

    private protected virtual string UsualRoot => "Kconfig";

    private protected virtual string UsualWorkFolder => Site.Output;

    private protected virtual IEnumerable<string> UsualDefconfigFolders => ["configs", "."];

    internal virtual IEnumerable<string> FragmentFolders => DefconfigFolders;

    /// <summary>The project's own defconfigs, as paths from the top of the tree.</summary>
    public virtual IEnumerable<string> Defconfigs() => DefconfigFolders.SelectMany(DefconfigsIn);

    /// <summary>What may be Kconfig files, of any architecture, found without loading the tree.</summary>
    internal IEnumerable<string> KconfigFiles()
    {
        var wholeTree = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MatchCasing = MatchCasing.CaseSensitive,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        // A project's other files are named after its top one: Kconfig.debug, or Config.in.host.
        string[] roots = [UsualRoot, Root];
        var patterns = roots.Select(root => $"{Path.GetFileNameWithoutExtension(root)}*{Path.GetExtension(root)}*");
        return patterns.Distinct().SelectMany(each => Directory.EnumerateFiles(Site.Tree.Folder, each, wholeTree));
    }

    /// <summary>The defconfigs of one of <see cref="Architectures"/>.</summary>
    internal virtual IEnumerable<string> DefconfigsOf(string architecture) => [];

    /// <summary>The short name of one of <see cref="Defconfigs"/>.</summary>
    public virtual string NameOf(string defconfig)
    {
        const string Folder = "configs/";
        int at = defconfig.IndexOf(Folder, StringComparison.Ordinal);
        return at < 0 ? defconfig : defconfig[(at + Folder.Length)..];
    }

    /// <summary>What <c>make NAME</c> does; with no name, <c>make defconfig</c>.</summary>
    /// <exception cref="KconfigException">The project has no such defconfig.</exception>
    internal virtual IReadOnlyList<Step> Defconfig(string? name)
    {
        if (FindDefconfig(name ?? "defconfig") is { } path)
            return [DefconfigFile(OpenOwn(path))];
        if (name is not null)
            throw NoDefconfig(name);
        throw new KconfigException("usage", "this project has no default configuration: name one", null, Examples());
    }

    /// <summary>The step that starts from one file.</summary>
    internal virtual Step DefconfigFile(ConfigInput input) => Step.Reading(ConfMode.Defconfig, input);

    /// <summary>The project's own fragments of that name; several folders may each have one.</summary>
    internal IReadOnlyList<ConfigInput> Fragments(string name) =>
        [.. FragmentFolders.Select(folder => Path.Combine(folder, name)).Where(Site.Tree.Exists).Select(OpenOwn)];

    internal virtual IReadOnlyList<Step> Goal(ConfMode mode) => [new Step(mode)];

    /// <summary>The steps that read the present configuration, or what the build starts from without one.</summary>
    internal virtual IReadOnlyList<Step> Opening(ConfMode mode) => [new Step(mode)];

    /// <summary>The variables that hold for one step alone.</summary>
    internal virtual IReadOnlyDictionary<string, string>? VariablesOf(Step step, Func<KconfigTree> tree) =>
        step.Variables;

    /// <summary>Whether the project's own make runs its tool for this goal.</summary>
    internal virtual bool HasGoal(string name) =>
        Tool is not null && Tool.Has("conf.c", $"\"{name}\"") && Site.Tree.Exists("Makefile");

    /// <summary>The words after <c>make</c> that load one of <see cref="Defconfigs"/>; null where none do.</summary>
    internal virtual IReadOnlyList<string>? MakeWordsFor(string defconfig) => Tool is null ? null : [NameOf(defconfig)];

    /// <summary>How the tool, in its folder, finds a top file that is named from the tree's top.</summary>
    internal virtual string PathToLoad(string root) => root;

    /// <summary>The shell for the tree's own commands, given one that has these variables.</summary>
    internal virtual IShell Surround(IShell shell, IReadOnlyDictionary<string, string> given) => shell;

    /// <summary><c>allnoconfig</c>, and then the project's <c>tiny.config</c>.</summary>
    internal IReadOnlyList<Step> TinyConfig()
    {
        var tiny = Fragments("tiny.config");
        if (tiny.Count == 0)
        {
            const string Advice = "allnoconfig is the nearest thing";
            throw new KconfigException("missing-file", "this project has no tiny.config", null, Advice);
        }
        return [Step.Reading(ConfMode.AllNoConfig, Fragments("tiny-base.config")), Step.Merging(tiny)];
    }

    /// <summary>
    /// A configuration as this project reads it.
    /// Only the user's files are read as meant; the project's own give the reference's result.
    /// </summary>
    internal virtual ConfigInput Input(SourceFile file, bool asMeant) => new(file, asMeant);

    /// <summary>Opens a file by its path from the top of the tree.</summary>
    internal ConfigInput OpenOwn(string path)
    {
        if (Site.Tree.Read(path) is not { } bytes)
            throw new KconfigException("missing-file", $"there is no file {path} in the tree");
        return Input(new SourceFile(path, bytes), asMeant: false);
    }

    /// <summary>Where <c>savedefconfig</c> writes when given no file.</summary>
    internal virtual string SavedDefconfigPath(Configuration configuration) => Path.Combine(Site.Output, "defconfig");

    /// <summary>What the Makefile does to a minimal configuration after <c>conf</c> has written it.</summary>
    internal virtual string FinishDefconfig(string text, Configuration configuration) => text;

    /// <summary>Turns the variables that the user gave into those that the Makefile would export.</summary>
    internal virtual void Export(Dictionary<string, string> variables) =>
        variables.TryAdd("srctree", Site.IsOutOfTree ? Site.Tree.Folder : ".");

    /// <summary>An exported variable that is worked out only if the tree asks for it.</summary>
    internal virtual string? Exported(string name) => null;

    internal virtual IFileSystem Files(DiskFileSystem disk) => disk;

    /// <summary>The step to run first, for a Kconfig file that the project generates.</summary>
    internal virtual string? HowToGenerate(string message) =>
        Site.Given.Generator is { } step ? GeneratorHint(step) : null;

    /// <exception cref="KconfigException">make would refuse the build folder, as the tree is not clean.</exception>
    internal void CheckOutput()
    {
        if (OutputRecipe()?.Failure is { } refusal)
            throw new KconfigException([refusal]);
    }

    /// <summary>Leaves what lets <c>make</c> be run in the build folder.</summary>
    internal void PrepareOutput()
    {
        if (OutputRecipe() is { } recipe)
            new OutputFolder(Site, recipe.Commands).Prepare();
    }

    /// <summary>What the build does to a separate build folder before it configures there.</summary>
    private protected virtual Trace? OutputRecipe() => null;

    private protected static string GeneratorHint(Fact step) =>
        $"the build generates files before it is configured: run `{step.Value}` first";

    /// <summary>What the build says of the layout, with the evidence.</summary>
    private protected virtual ProjectLayout FindLayout() => ProjectLayout.Open;

    private protected T Locked<T>(Func<T> work)
    {
        lock (Site.Make.Gate)
            return work();
    }

    private protected void Doubt(Diagnostic doubt)
    {
        lock (Doubts)
        {
            if (!Doubts.Exists(other => other.Message == doubt.Message))
                Doubts.Add(doubt);
        }
    }

    internal virtual string? FindDefconfig(string name)
    {
        string[] files = [name, $"{name}_defconfig"];
        return DefconfigFolders
            .SelectMany(folder => files.Select(file => folder == "." ? file : Path.Combine(folder, file)))
            .FirstOrDefault(path => File.Exists(Site.Tree.Resolve(path)));
    }

    private protected KconfigException NoDefconfig(string name)
    {
        string where = Architecture is { } architecture ? $" for {architecture}" : "";
        string nearest = NearestNames.Hint(name, Defconfigs().Select(NameOf));
        string message = $"there is no file or defconfig '{name}'{where}{nearest}";
        return new KconfigException("missing-file", message, null, ElsewhereHint(name));
    }

    private protected virtual IReadOnlyList<string> ElsewhereHint(string name) => [];

    private protected IEnumerable<string> DefconfigsIn(string folder)
    {
        int depth = folder == "." ? 0 : 1;
        return FilesUnder(folder, depth).Where(path => path.EndsWith("defconfig", StringComparison.Ordinal));
    }

    /// <summary>The files of a folder, and of <paramref name="depth"/> levels of folders below it.</summary>
    private protected IEnumerable<string> FilesUnder(string folder, int depth)
    {
        IEnumerable<string> FilesAt(string path)
        {
            if (!Directory.Exists(Site.Tree.Resolve(path)))
                return [path];
            return depth > 0 ? FilesUnder(path, depth - 1) : [];
        }

        return Site.Tree.List(folder)
            .Order(StringComparer.Ordinal)
            .Select(name => folder == "." ? name : $"{folder}/{name}")
            .SelectMany(FilesAt);
    }

    private protected string Examples() =>
        Defconfigs().Any()
            ? $"such as {Wording.List(Defconfigs().Select(NameOf), "or", 3)}"
            : "or use alldefconfig, for the defaults alone";
}
