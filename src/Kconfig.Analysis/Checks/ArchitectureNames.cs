using System.Text.RegularExpressions;
using Kconfig.Projects;

namespace Kconfig.Analysis.Checks;

/// <summary>What the Kconfig files of the architectures say, those that this tree did not read included.</summary>
public sealed partial class ArchitectureNames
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
        var shared = workspace.Tree.Files.Select(file => file.Name).Where(name => !name.StartsWith("arch/", StringComparison.Ordinal)).ToHashSet();
        var open = new Stack<string>(workspace.Project.Architectures.SelectMany(arch =>
            ((string[])["", "/um"]).SelectMany(sub => workspace.Sources.List($"arch/{arch}{sub}")
                .Where(name => name.StartsWith("Kconfig", StringComparison.Ordinal)).Select(name => $"arch/{arch}{sub}/{name}"))));
        while (open.TryPop(out string? path))
        {
            foreach (Match match in Statement().Matches(shared.Add(path) ? RawText.Decode(workspace.Sources.Read(path)) : ""))
            {
                var (keyword, name) = (match.Groups[1].Value, match.Groups[2].Value);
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

    [GeneratedRegex("""^[ \t]*(source|config|menuconfig|select|imply)[ \t]+"?([^\s"]+)""", RegexOptions.Multiline)]
    private static partial Regex Statement();
}
