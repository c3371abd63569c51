using System.Text.RegularExpressions;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Inputs;

/// <summary>
/// The names that a command line may use. Pressing Tab must not run a tree's commands, so the tree is searched and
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

    /// <summary>Whether the project has a defconfig or a fragment of this name.</summary>
    /// <exception cref="KconfigException">The options name no tree that can be opened.</exception>
    public static bool IsOwnFile(WorkspaceOptions options, string name)
    {
        using var workspace = OpenUntrusted(options);
        return workspace.Project.FindDefconfig(name) is not null || workspace.Project.Fragments(name).Count > 0;
    }

    /// <summary>Whether <c>make NAME</c> merges one of the project's fragments.</summary>
    /// <exception cref="KconfigException">The options name no tree that can be opened.</exception>
    public static bool IsFragmentGoal(WorkspaceOptions options, string name)
    {
        // Which fragments there are depends on the architecture, which a command of the Makefile may choose.
        using var workspace = new Workspace(options);
        return !name.Contains('/') && workspace.Project is KbuildProject && workspace.Project.Fragments(name).Count > 0;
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
