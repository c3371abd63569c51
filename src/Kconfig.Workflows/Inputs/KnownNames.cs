using System.Text.RegularExpressions;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Inputs;

/// <summary>
/// The names that a completion can offer. Pressing Tab must not run a tree's commands, so the tree is searched and
/// never loaded.
/// </summary>
public static partial class KnownNames
{
    /// <summary>The symbols of every architecture, but none whose name a macro makes. A name may repeat.</summary>
    /// <exception cref="KconfigException">The options name no tree that can be opened.</exception>
    public static IReadOnlyList<string> Symbols(WorkspaceOptions options)
    {
        using var workspace = OpenUntrusted(options);
        var sources = workspace.Sources;
        // Or Tab in a home folder would search all of it.
        if (!sources.Exists(workspace.Root))
            return [];
        var texts = workspace.Project.KconfigFiles().Append(workspace.Root).Select(sources.Read);
        var definitions = texts.SelectMany(text => Definition().Matches(RawText.Decode(text)));
        return [.. definitions.Select(definition => definition.Groups[1].Value)];
    }

    /// <summary>The short names of the project's defconfigs.</summary>
    /// <exception cref="KconfigException">The options name no tree that can be opened.</exception>
    public static IReadOnlyList<string> Defconfigs(WorkspaceOptions options)
    {
        using var workspace = OpenUntrusted(options);
        return [.. workspace.Project.Defconfigs().Select(workspace.Project.NameOf)];
    }

    private static Workspace OpenUntrusted(WorkspaceOptions options) =>
        new(options with { NoShell = true, StandInShell = new SilentShell() });

    [GeneratedRegex(@"^[ \t]*(?:menu)?config[ \t]+([A-Za-z0-9_]+)\s", RegexOptions.Multiline)]
    private static partial Regex Definition();

    private sealed class SilentShell : IShell
    {
        public byte[] Run(string command) => [];
    }
}
