using System.CommandLine;
using System.Text.RegularExpressions;
using Kconfig.Projects;

namespace Kconfig.Cli;

/// <summary>What the shells' completions offer. Pressing Tab must not run a tree's commands, so the tree is searched and never loaded.</summary>
internal static partial class Completer
{
    public static IEnumerable<string> Offer(Command root, string? commandName, string start, WorkspaceOptions options)
    {
        var command = root.Subcommands.FirstOrDefault(command => command.Name == commandName);
        try
        {
            var all = start is ['-', ..] ? root.Options.Concat(command?.Options ?? []).Select(option => option.Name) : commandName switch
            {
                null => root.Subcommands.Select(each => each.Name),
                "get" or "show" or "why" or "set" or "export" =>
                    SymbolNames(options.Tree).Select(name => start.StartsWith("CONFIG_", StringComparison.Ordinal) ? "CONFIG_" + name : name),
                "defconfig" or "batch" => DefconfigNames(options),
                _ => [],
            };
            // A shell puts these on the command line as they are.
            return [.. all.Where(word => word.StartsWith(start, StringComparison.Ordinal) && PlainWord().IsMatch(word))
                .Distinct().Order(StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is KconfigException or IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static IEnumerable<string> SymbolNames(string tree)
    {
        var files = new DiskFileSystem(tree);
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MatchCasing = MatchCasing.CaseSensitive,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint
        };
        return !files.Exists("Kconfig") && !files.Exists("src/Kconfig") && !files.Exists("Config.in") ? []
            : Directory.EnumerateFiles(tree, files.Exists("Config.in") ? "Config*.in*" : "Kconfig*", search)
                .SelectMany(path => Definition().Matches(RawText.Decode(files.Read(path)))).Select(match => match.Groups[1].Value);
    }

    private static List<string> DefconfigNames(WorkspaceOptions options)
    {
        using var workspace = new Workspace(options with { NoShell = true });
        return [.. workspace.Project.Defconfigs().Select(workspace.Project.NameOf)];
    }

    [GeneratedRegex(@"^[ \t]*(?:menu)?config[ \t]+([A-Za-z0-9_]+)\s", RegexOptions.Multiline)]
    private static partial Regex Definition();

    [GeneratedRegex(@"\A[A-Za-z0-9_.,+/-]+\z")]
    private static partial Regex PlainWord();
}
