using System.CommandLine;
using System.CommandLine.Completions;
using System.Text.RegularExpressions;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary>What the shells' completions offer. Pressing Tab must not run a tree's commands, so the tree is searched and never loaded.</summary>
internal sealed partial class Completer(Command root, string? commandName, WorkspaceOptions options)
{
    private static readonly EnumerationOptions WholeTree = new()
    {
        RecurseSubdirectories = true,
        MatchCasing = MatchCasing.CaseSensitive,
        AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
    };

    /// <summary>The words with this start that may follow <paramref name="previous"/>. Where there are none, the shells offer files.</summary>
    public List<string> Offer(string? previous, string start)
    {
        try
        {
            return [.. Candidates(previous, start).Where(word => word.StartsWith(start, StringComparison.Ordinal)).Distinct().Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is KconfigException or IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private IEnumerable<string> Candidates(string? previous, string start)
    {
        var command = root.Subcommands.FirstOrDefault(command => command.Name == commandName);
        List<Option> known = [.. root.Options, .. command?.Options ?? []];
        if (known.Find(option => option.Name == previous && option.Arity.MinimumNumberOfValues > 0) is { } awaitingValue)
            return awaitingValue.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
        if (start.StartsWith('-'))
            return known.Where(option => !option.Hidden).Select(option => option.Name);

        string prefix = start.StartsWith("CONFIG_", StringComparison.Ordinal) ? "CONFIG_" : "";
        return commandName switch
        {
            null => root.Subcommands.Select(each => each.Name),
            "get" or "show" or "why" or "set" or "export" => FromTree(SymbolNames).Select(name => prefix + name),
            "defconfig" or "batch" => FromTree(workspace => workspace.Project.Defconfigs().Select(workspace.Project.NameOf)),
            _ => [],
        };
    }

    // bash puts an offer on the command line as it is, so it must be neither code nor an option.
    private List<string> FromTree(Func<Workspace, IEnumerable<string>> names)
    {
        using var workspace = new Workspace(options with { NoShell = true, StandInShell = new SilentShell() });
        return [.. names(workspace).Where(name => PlainWord().IsMatch(name))];
    }

    private static IEnumerable<string> SymbolNames(Workspace workspace)
    {
        var sources = workspace.Sources;
        // Or Tab in a home folder would search all of it.
        if (!sources.Exists(workspace.Root))
            return [];
        // A project's other files are named after its top one: Kconfig.debug, or Config.in.host.
        string top = workspace.Project.Root;
        string pattern = $"{Path.GetFileNameWithoutExtension(top)}*{Path.GetExtension(top)}*";
        return Directory.EnumerateFiles(sources.Folder, pattern, WholeTree)
            .Append(workspace.Root)
            .SelectMany(path => Definition().Matches(RawText.Decode(sources.Read(path))))
            .Select(match => match.Groups[1].Value);
    }

    [GeneratedRegex(@"^[ \t]*(?:menu)?config[ \t]+([A-Za-z0-9_]+)\s", RegexOptions.Multiline)]
    private static partial Regex Definition();

    [GeneratedRegex(@"\A(?!-)[A-Za-z0-9_.,+/-]+\z")]
    private static partial Regex PlainWord();

    private sealed class SilentShell : IShell
    {
        public byte[] Run(string command) => [];
    }
}
