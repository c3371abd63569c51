using System.Text.RegularExpressions;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Analysis.Graph;

/// <summary>What the Kconfig files of the architectures say, those that this tree did not read included.</summary>
internal sealed partial class ArchitectureNames
{
    public static ArchitectureNames None { get; } = new();

    /// <summary>Names that some architecture defines.</summary>
    internal HashSet<string> Defined { get; } = [];

    /// <summary>Names that some architecture defines, selects or implies.</summary>
    internal HashSet<string> Set { get; } = [];

    /// <summary>Reads the files as plain text, following <c>source</c> from each architecture's own.</summary>
    public static ArchitectureNames Of(Workspace workspace)
    {
        var names = new ArchitectureNames();
        // The files that all architectures share count as seen, so that none of them is followed.
        var seen = workspace.Tree.Files
            .Select(file => file.Name)
            .Where(name => !name.StartsWith("arch/", StringComparison.Ordinal))
            .ToHashSet();
        var open = new Stack<string>(TopFiles(workspace));
        while (open.TryPop(out string? path))
        {
            if (!seen.Add(path))
                continue;
            string text = RawText.Decode(workspace.Sources.Read(path));
            foreach (Match match in Statement().Matches(text))
            {
                string keyword = match.Groups[1].Value;
                string name = match.Groups[2].Value;
                if (keyword == "source")
                    open.Push(name);
                else
                    names.Set.Add(name);
                if (keyword is "config" or "menuconfig")
                    names.Defined.Add(name);
            }
        }
        return names;
    }

    /// <summary>It stands in no one architecture's folder.</summary>
    public static bool IsShared(MenuNode node) => ArchitectureOf(node).IsEmpty;

    /// <summary>Every architecture that reads <paramref name="entry"/> reads <paramref name="other"/> too.</summary>
    public static bool IsAlwaysReadWith(MenuNode other, MenuNode entry) =>
        IsShared(other) || ArchitectureOf(other).SequenceEqual(ArchitectureOf(entry));

    /// <summary>Of a symbol's defaults or ranges, those that come before this one on every architecture.</summary>
    public static List<Property> AlwaysBefore(Property line, IEnumerable<Property> all) =>
        [.. all.TakeWhile(other => other != line).Where(other => IsAlwaysReadWith(other.Node, line.Node))];

    // Empty for a file that all share, as arch/Kconfig is.
    private static ReadOnlySpan<char> ArchitectureOf(MenuNode node)
    {
        const string Folder = "arch/";
        string path = node.Location.File.Name;
        int end = path.StartsWith(Folder, StringComparison.Ordinal) ? path.IndexOf('/', Folder.Length) : -1;
        return end < 0 ? [] : path.AsSpan(Folder.Length..end);
    }

    private static IEnumerable<string> TopFiles(Workspace workspace) =>
        from architecture in workspace.Project.Architectures
        from folder in new[] { $"arch/{architecture}", $"arch/{architecture}/um" }
        from name in workspace.Sources.List(folder)
        where name.StartsWith("Kconfig", StringComparison.Ordinal)
        select $"{folder}/{name}";

    [GeneratedRegex("""^[ \t]*(source|config|menuconfig|select|imply)[ \t]+"?([^\s"]+)""", RegexOptions.Multiline)]
    private static partial Regex Statement();
}
