using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Workflows.Authoring;

namespace Kconfig.LanguageServer;

/// <summary>What <c>kconf lsp</c> was started with. The editor's settings go on top of it.</summary>
/// <param name="args">Each is <c>name=value</c>, with an empty value for a flag that is set.</param>
/// <param name="variables">The environment.</param>
/// <param name="folder">The working folder.</param>
internal sealed class Launch(string[] args, IReadOnlyDictionary<string, string> variables, string folder)
{
    private readonly ILookup<string, string> given =
        args.Select(arg => arg.Split('=', 2)).ToLookup(parts => parts[0], parts => parts[^1]);

    private ProbeCache? Cache => field ??= given.Contains("cache") ? ProbeCache.For(variables) : null;

    /// <param name="root">The folder that the editor has opened, if any.</param>
    /// <param name="setting">Gives the editor's setting of a name.</param>
    public WorkspaceOptions Options(string? root, Func<string, Fields> setting)
    {
        root ??= folder;
        string? PathOf(Fields path) => path.OptionalText is { } text ? Resolve(text, root) : null;

        // Without -C, kconf names its working folder.
        string tree = PathOf(setting("tree")) ?? (Given("tree") is { } named && named != folder ? named : root);
        var arguments = new Dictionary<string, string>();
        foreach (string[] pair in given["argument"].Select(each => each.Split('=', 2)))
            arguments[pair[0]] = pair[^1];
        foreach (var (name, value) in setting("variables").Members)
            arguments[name] = value.Text;
        bool isTrusted = given.Contains("trust")
            || setting("trusted").IsTrue
            || setting("trustedFolders").Items.Any(trusted => Holds(trusted.Text, tree));
        return new WorkspaceOptions
        {
            Tree = tree,
            Variables = variables,
            Arguments = arguments,
            Output = PathOf(setting("buildFolder")) ?? Given("output"),
            Architecture = setting("architecture").OptionalText ?? Given("arch"),
            Dialect = setting("dialect").OptionalText ?? Given("dialect"),
            Root = setting("kconfig").OptionalText ?? Given("root"),
            Config = PathOf(setting("config")) ?? Given("config"),
            Cache = Cache,
            NoShell = !isTrusted || given.Contains("no-shell"),
            Silent = true,
        };
    }

    // A relative path would make every folder that is opened trust itself.
    private bool Holds(string trusted, string tree)
    {
        string top = WithHome(trusted);
        if (!Path.IsPathFullyQualified(top))
            return false;
        string way = Path.GetRelativePath(Document.RealPath(top), Document.RealPath(tree));
        return way != ".." && !way.StartsWith($"..{Path.DirectorySeparatorChar}", StringComparison.Ordinal)
            && !Path.IsPathRooted(way);
    }

    private string Resolve(string path, string root) => Path.Combine(root, WithHome(path));

    private string WithHome(string path) =>
        path is ['~', '/', .. var rest] && variables.TryGetValue("HOME", out string? home) ? $"{home}/{rest}" : path;

    private string? Given(string name) => given[name].LastOrDefault();
}
