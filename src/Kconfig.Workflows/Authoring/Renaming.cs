using System.Buffers;
using Kconfig.Projects;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Renames a symbol in Kconfig files, defconfigs, fragments, Makefiles and C.</summary>
internal static class Renaming
{
    private static readonly string[] Stages = ["SPL_", "TPL_", "VPL_"];

    public static SearchValues<char> NameCharacters { get; } =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_");

    /// <exception cref="KconfigException">The result would be wrong, or might be.</exception>
    public static List<TextChange> Rename(Snapshot snapshot, string name, string to, CancellationToken cancellation)
    {
        var loaded = snapshot.Loaded;
        // In C and in a configuration, people type the whole word.
        if (to.StartsWith(loaded.Tree.Prefix, StringComparison.Ordinal))
            to = to[loaded.Tree.Prefix.Length..];
        if (to == name)
            return [];
        RequireFree(loaded, to);
        if (IsPastedByStage(loaded, name))
            throw Refusal($"{name} has a twin for another boot stage, and macros paste both from one word");

        var search = new NameSearch(snapshot, cancellation);
        if (search.Find(to, inKconfigOnly: true).Find(each => each.Mention.IsDefinition) is ({ } path, _))
            throw Refusal($"{to} is already defined, in {loaded.NameOf(path)}");
        var mentions = search.Find(name, inKconfigOnly: false);
        if (!mentions.Exists(each => each.Mention.IsDefinition))
            throw Refusal($"no Kconfig file has the line `config {name}`");
        return mentions.ConvertAll(each => new TextChange(each.Path, each.Mention.Span, to));
    }

    private static void RequireFree(LoadedTree loaded, string name)
    {
        bool isWord = name.Length > 0 && !name.AsSpan().ContainsAnyExcept(NameCharacters);
        if (!isWord || name is "y" or "m" or "n" || CNumber.Parse(name, 0).IsWhole || name.All(char.IsAsciiDigit))
            throw Refusal($"'{name}' is no name for a symbol: use letters, digits and underscores");
        if (Keywords.All.Contains(name))
            throw Refusal($"'{name}' is a keyword");
        if (loaded.Tree.Defined(name) is { } taken)
            throw Refusal($"{name} is already defined, at {taken.Location}");
    }

    // U-Boot's CONFIG_IS_ENABLED(X) means X, SPL_X or TPL_X, whichever is being built.
    private static bool IsPastedByStage(LoadedTree loaded, string name) =>
        loaded.Workspace?.Project is UBootProject
        && Stages.Any(stage => name.StartsWith(stage, StringComparison.Ordinal) || loaded.IsKnown(stage + name));

    private static KconfigException Refusal(string reason) => new("rename", reason);
}
