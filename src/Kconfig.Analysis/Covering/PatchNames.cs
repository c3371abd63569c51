using System.Text.RegularExpressions;
using Kconfig.Analysis.Kbuild;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>From the ways in which git and diff name a file to the paths that it could have in the tree.</summary>
/// <param name="tree">The top of the tree, with no link in its path.</param>
/// <param name="userFolder">Where the diff may have been made, as with <c>git diff --relative</c>.</param>
internal sealed partial class PatchNames(string tree, string userFolder)
{
    /// <summary>The name in a <c>---</c> or <c>+++</c> line. Null for no file.</summary>
    public static string? OfFileHeader(string nameAndDate)
    {
        string name = nameAndDate.Contains('\t') ? nameAndDate.Split('\t')[0] : Date().Replace(nameAndDate, "");
        return name.Trim() is "/dev/null" or "" ? null : Unquoted(name.TrimEnd());
    }

    /// <summary>Git does not quote blanks, but unless the file moves, both names end alike.</summary>
    public static (string Old, string New) OfGitHeader(string names)
    {
        var splits = names.Index().Where(letter => letter.Item == ' ')
            .Select(blank => (Old: Unquoted(names[..blank.Index]), New: Unquoted(names[(blank.Index + 1)..])));
        var alike = splits.Where(split => Stripped(split.Old, 1) == Stripped(split.New, 1));
        return alike.FirstOrDefault((names, names));
    }

    /// <summary>For a plain diff: its names lie in two trees, or the only one has a prefix like git's.</summary>
    public static bool HavePrefix(string? oldName, string? newName) => oldName is null || newName is null
        ? (oldName ?? newName) is [_, '/', ..]
        : oldName.Split('/')[0] != newName.Split('/')[0];

    /// <summary>Git and diff put an unusual name in quotes, with C's escapes.</summary>
    public static string Unquoted(string name)
    {
        static string Byte(Match escape) => escape.Value[1..] switch
        {
            [_, _, _] octal => RawText.Decode([Convert.ToByte(octal, 8)]),
            [var letter] when "abtnvfr".IndexOf(letter) is >= 0 and var index => $"{(char)('\a' + index)}",
            var other => other,
        };

        if (name is not ['"', .. var inner, '"'])
            return name;
        // Escaped bytes may add up to one character.
        return RawText.Decode(RawText.Encode(Escape().Replace(inner, Byte)));
    }

    /// <summary>The likeliest reading, for a file that cannot be found by its lines.</summary>
    public string Likeliest(FileChange change)
    {
        string name = change.Names.FirstOrDefault(Paths.IsCode) ?? change.Names.First();
        bool dropsPrefix = change.HasPrefix && !name.StartsWith('/');
        return InTree(tree, Stripped(name, dropsPrefix ? 1 : 0)) ?? name;
    }

    /// <summary>
    /// The paths that a name of this change could mean, in groups from the likeliest to the least likely. Those of one
    /// group are equally good.
    /// </summary>
    public IEnumerable<List<string>> Readings(FileChange change, IReadOnlyList<string> names)
    {
        // Only its lines can show that a file is the one meant, after more than a prefix is taken off.
        int most = change.Hunks.Count > 0 && !change.IsMove ? names.Max(name => name.Count('/')) : 0;
        int[] likely = change.HasPrefix ? [1, 0] : [0];
        var inTree = names.Where(name => name.StartsWith('/')).Select(name => Readings(name, 0));
        var stripped = from folders in likely.Union(Enumerable.Range(0, most + 1))
                       from name in names
                       select Readings(name, folders);
        return inTree.Concat(stripped).Where(paths => paths.Count > 0);
    }

    /// <summary>The old path of a file that has moved: its two names start from the same folder.</summary>
    public static string OldPath(FileChange move, string newPath)
    {
        string newName = Paths.Normalize(move.NewName!);
        bool isPlain = newPath.EndsWith(newName, StringComparison.Ordinal);
        return Paths.Normalize((isPlain ? newPath[..^newName.Length] : "") + move.OldName);
    }

    private static string Stripped(string name, int folders) => name.Split('/', folders + 1)[^1];

    private List<string> Readings(string name, int folders)
    {
        string rest = Stripped(name, folders);
        return [.. new[] { InTree(tree, rest), InTree(userFolder, rest) }.OfType<string>().Distinct()];
    }

    private string? InTree(string folder, string name)
    {
        if (name.Contains('\0'))
            return null;
        string full = Paths.Normalize(Path.Combine(folder, name));
        // The tree may have been named through a link.
        if (!Paths.IsUnder(full, tree) && Paths.FolderOf(full) is [_, ..] parent)
            full = Paths.Join(Posix.RealPath(parent), Path.GetFileName(full));
        return full != tree && Paths.IsUnder(full, tree) ? full[(tree.Length + 1)..] : null;
    }

    [GeneratedRegex(@"\\([0-3][0-7]{2}|.)")]
    private static partial Regex Escape();

    // Where a mailer or a terminal has made blanks of the tab before it.
    [GeneratedRegex(@" +(?:[0-9]{4}-[0-9]{2}-[0-9]{2} |(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun) [A-Z]).*[0-9]$")]
    private static partial Regex Date();
}
