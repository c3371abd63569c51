using System.Diagnostics.CodeAnalysis;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>What came of one load, however broken the files were.</summary>
internal sealed class LoadedTree(TreeReader reader, IReadOnlyDictionary<string, Document> unsaved, KconfigTree tree)
{
    public TreeReader Reader => reader;

    /// <summary>The texts that took the place of files, by path.</summary>
    public IReadOnlyDictionary<string, Document> Unsaved => unsaved;

    /// <summary>Empty where an error stopped the reading.</summary>
    public KconfigTree Tree => tree;

    /// <summary>Null where an error stopped the reading.</summary>
    public Workspace? Workspace { get; init; }

    public IReadOnlyList<Diagnostic> Diagnostics { get; init; } = [];

    /// <summary>A command that the tree asked for, and that was not run.</summary>
    public string? SkippedCommand { get; init; }

    public FileStamps Stamps { get; init; } = new();

    /// <summary>Values that rest on a command which was not run would be guesses, and are never shown.</summary>
    [MemberNotNullWhen(true, nameof(Workspace))]
    public bool KnowsValues => Workspace is not null && SkippedCommand is null;

    public int ErrorCount => Diagnostics.Count(diagnostic => diagnostic.Severity == Severity.Error);

    /// <summary>Why <see cref="KnowsValues"/> is false.</summary>
    public string WhyNoValues
    {
        get
        {
            if (Workspace is null)
                return "the tree does not load";
            return reader.Options.NoShell
                ? "the tree runs commands, and this folder is not trusted"
                : $"this command will not run before it is saved: {SkippedCommand}";
        }
    }

    /// <summary>The paths of the files that a <c>source</c> line reaches.</summary>
    public HashSet<string> Paths =>
        field ??= Workspace is null ? [] : [.. tree.Files.Select(file => reader.PathOf(file.Name))];

    public static KconfigTree Empty(Dialect? dialect)
    {
        var files = new MemoryFileSystem(new Dictionary<string, string> { ["Kconfig"] = "\n" });
        return TreeLoader.Load(new Host(files, new Dictionary<string, string>()), new() { Dialect = dialect });
    }

    public string PathOf(Location location) => reader.PathOf(location.File.Name);

    public string NameOf(string path) => Path.GetRelativePath(reader.Folder, path);

    /// <summary>Whether this tree, or that of another architecture, defines the name.</summary>
    public bool IsKnown(string name) =>
        tree.Defined(name) is not null || (Workspace is not null && reader.IsArchitectureName(name, Workspace));

    /// <summary>What a name that is not known may have meant, best first.</summary>
    public IReadOnlyList<string> NamesNear(string name) =>
        NearestNames.Find(name, tree.Symbols.Where(symbol => !symbol.IsProbe).Select(symbol => symbol.Name));

    /// <summary>The name in an entry's <c>config</c> line.</summary>
    public FileSpan PlaceOf(MenuNode entry)
    {
        var at = entry.Location;
        string name = entry.Symbol!.Name;
        int keywordEnd = at.Column - 1 + (entry.Kind == NodeKind.MenuConfig ? "menuconfig" : "config").Length;
        string line = at.LineText;
        int start = line.IndexOf(name, Math.Min(keywordEnd, line.Length), StringComparison.Ordinal);
        // A macro may have made the name.
        var span = start < 0
            ? TextSpan.InLine(at.Line - 1, at.Column - 1, line.Length)
            : TextSpan.InLine(at.Line - 1, start, start + name.Length);
        return new FileSpan(PathOf(at), span);
    }
}
