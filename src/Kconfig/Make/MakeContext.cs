using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>
/// What the makes of one tree share: the files, each parsed once, and the commands, each run once.
/// It serves one thread at a time, so its users lock it.
/// </summary>
/// <param name="tree">The top of the sources.</param>
/// <param name="hostIn">Runs commands in a folder.</param>
internal sealed class MakeContext(DiskFileSystem tree, Func<string, Host> hostIn)
{
    private readonly Dictionary<string, List<MakeStatement>> parsed = [];
    private readonly Dictionary<(string Folder, string Command), string> answers = [];

    public DiskFileSystem Tree => tree;

    public Lock Gate { get; } = new();

    /// <summary>Folders that the build would have made by the time that it looks at them.</summary>
    public HashSet<string> MadeFolders { get; } = [];

    /// <summary>Why what is being worked out may differ from make's result.</summary>
    public Diagnostic? Unknown { get; set; }

    /// <summary>Works something out, and says what it met that only make can tell.</summary>
    public (T Value, Diagnostic? Unknown) Watch<T>(Func<T> work)
    {
        var outer = Unknown;
        Unknown = null;
        try
        {
            return (work(), Unknown);
        }
        finally
        {
            Unknown = outer;
        }
    }

    public void CannotTell(string cause, Location? location) =>
        Unknown ??= Diagnostic.Error("makefile", cause, location);

    /// <summary>An absolute path without dots. It goes by the text, since the folder may not exist yet.</summary>
    public static string Resolve(string folder, string path) =>
        path.Contains('\0') ? folder : Path.TrimEndingDirectorySeparator(Path.GetFullPath(path, folder));

    public bool Exists(string path) => MadeFolders.Contains(path) || tree.Exists(path);

    /// <summary>From the top of the tree, for a path inside it.</summary>
    public string Shorten(string path)
    {
        if (path == tree.Folder)
            return ".";
        return path.StartsWith($"{tree.Folder}/", StringComparison.Ordinal) ? path[(tree.Folder.Length + 1)..] : path;
    }

    /// <summary>Null where there is no such file.</summary>
    public List<MakeStatement>? Parse(string path)
    {
        if (parsed.TryGetValue(path, out var statements))
            return statements;
        if (tree.Read(path) is not { } bytes)
            return null;
        return parsed[path] = MakeParser.Parse(new SourceFile(Shorten(path), bytes));
    }

    /// <summary>What <c>$(shell …)</c> gives.</summary>
    public string Run(string folder, string command)
    {
        if (answers.TryGetValue((folder, command), out string? known))
            return known;
        string answer = AboutFolders(folder, MakeText.Words(command)) ?? RunForReal(folder, command);
        return answers[(folder, command)] = answer;
    }

    private string RunForReal(string folder, string command)
    {
        var host = hostIn(tree.Exists(folder) ? folder : tree.Folder);
        return RawText.Decode(host.Run(command)).TrimEnd('\n').Replace('\n', ' ');
    }

    // Makefiles make their build folder while they are read, but a command that only reads must create nothing.
    private string? AboutFolders(string folder, string[] words)
    {
        string PathOf(string word) => Resolve(folder, word.Trim('"'));

        switch (words)
        {
            case ["pwd" or "/bin/pwd"]:
                return folder;
            case ["mkdir", "-p", .. var paths] when paths.All(IsPlain):
                MadeFolders.UnionWith(paths.Select(PathOf));
                return "";
            case ["mkdir", "-p", var path, "&&", .. var rest] when IsPlain(path):
                MadeFolders.Add(PathOf(path));
                return Run(folder, string.Join(' ', rest));
            case ["cd", var path, "&&", "pwd" or "/bin/pwd"] when IsPlain(path) && Exists(PathOf(path)):
                return PathOf(path);
            case ["readlink", "-f", var path] when IsPlain(path) && MadeFolders.Contains(PathOf(path)):
                return PathOf(path);
            default:
                return null;
        }
    }

    private static bool IsPlain(string word) => !word.Trim('"').Any("\"'`$\\;&|<>(){}*?[~".Contains);
}
