using System.Text;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>A tree's own copy of a Kconfig tool: the C sources of <c>conf</c>, or Kconfiglib.</summary>
internal sealed class ToolCopy
{
    public const string Kconfiglib = "kconfiglib.py";

    // The lexer and the parser have had three names, and some keep only what is generated. Callers use the newest.
    private static readonly Dictionary<string, string[]> OlderNames = new()
    {
        ["lexer.l"] = ["zconf.l", "lconf.l", "lex.zconf.c_shipped"],
        ["parser.y"] = ["zconf.y", "yconf.y", "zconf.tab.c_shipped"],
        ["keywords.gperf"] = ["zconf.gperf", "hconf.gperf", "kconf_id.c", "zconf.hash.c_shipped"],
    };

    private readonly DiskFileSystem tree;
    private readonly Dictionary<string, SourceFile?> sources = [];

    private ToolCopy(DiskFileSystem tree, string folder)
    {
        this.tree = tree;
        Folder = folder;
    }

    /// <summary>From the top of the tree.</summary>
    public string Folder { get; }

    public bool IsPython { get; private init; }

    /// <summary>The copy in this folder, if it holds one.</summary>
    public static ToolCopy? At(DiskFileSystem tree, string folder)
    {
        var copy = new ToolCopy(tree, folder);
        if (copy.Has("symbol.c", "sym_calc_value"))
            return copy;
        var python = new ToolCopy(tree, folder) { IsPython = true };
        return python.Has(Kconfiglib, "class Kconfig") ? python : null;
    }

    /// <summary>The tree's copy, wherever it keeps one. That of another project inside it does not count.</summary>
    public static ToolCopy? Find(DiskFileSystem tree) =>
        ToolSearch.LikelyFolders(tree).Select(folder => At(tree, folder)).FirstOrDefault(copy => copy is not null);

    /// <summary>Works out how this copy behaves.</summary>
    /// <param name="name">What to call the dialect; by default, after the release that was copied.</param>
    public ToolReading Read(string? name = null) => ToolReading.Of(this, name);

    /// <summary>Changes with the code that decides a result, and not with its layout or comments.</summary>
    public string Checksum() => KnownStatements.ChecksumOf(this);

    /// <summary>Null where the copy has no such file.</summary>
    public SourceFile? Open(string file)
    {
        if (!sources.TryGetValue(file, out var source))
        {
            string[] names = [file, .. OlderNames.GetValueOrDefault(file, [])];
            source = names.Select(OpenExactly).FirstOrDefault(found => found is not null);
            sources[file] = source;
        }
        return source;
    }

    public bool Has(string file, string words) => Locate(file, words) is not null;

    public Location? Locate(string file, string words)
    {
        if (Open(file) is not { } source)
            return null;
        int offset = source.Bytes.IndexOf(Encoding.UTF8.GetBytes(words));
        return offset < 0 ? null : new Location(source, offset);
    }

    /// <summary>The first string in quotes that follows these words on their line.</summary>
    public (string Text, Location Location)? LiteralAfter(string file, string words)
    {
        if (Locate(file, words) is not { } at)
            return null;
        string rest = at.File.Slice(at.Offset + words.Length, at.File.EndOfLine(at.Offset));
        return rest.Split('"') is [_, var text, _, ..] ? (text, at) : null;
    }

    /// <summary>The first line of each statement of a function, without those that are commented out.</summary>
    public List<string> StatementsOf(string file, string function)
    {
        var all = Open(file) is { } source ? new CStatements(source, []).Read() : [];
        return [.. all.Where(each => each.Function == function).Select(each => each.Location.LineText.Trim())];
    }

    /// <summary>Where its lexer lists this word as a keyword, if it does.</summary>
    public Location? FindKeyword(string word)
    {
        if (IsPython)
            return Locate(Kconfiglib, $"\"{word}\":");
        return Locate("lexer.l", $"\"{word}\"")
            ?? Locate("keywords.gperf", $"\"{word}\"")
            ?? LocateLine("keywords.gperf", $"{word},");
    }

    private Location? LocateLine(string file, string start) =>
        Locate(file, "\n" + start) is { } at ? at with { Offset = at.Offset + 1 } : null;

    private SourceFile? OpenExactly(string name)
    {
        string path = Folder is "" or "." ? name : $"{Folder}/{name}";
        return tree.Read(path) is { } bytes ? new SourceFile(path, bytes) : null;
    }
}
