using System.CommandLine;
using System.CommandLine.Completions;
using System.Text.RegularExpressions;
using Kconfig.Cli.Input;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Cli;

/// <summary>What the shells' completions offer.</summary>
internal sealed partial class Completer(Command root, string? commandName, WorkspaceOptions options)
{
    /// <summary>
    /// The words with this start that may follow <paramref name="previous"/>. Where there are none, the shells offer
    /// files.
    /// </summary>
    public List<string> Offer(string? previous, string start)
    {
        try
        {
            var fitting = Candidates(previous, start).Where(word => word.StartsWith(start, StringComparison.Ordinal));
            return [.. fitting.Distinct().Order(StringComparer.Ordinal)];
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
        var awaitingValue = known.Find(option => option.Name == previous && option.Arity.MinimumNumberOfValues > 0);
        if (awaitingValue is not null)
            return awaitingValue.GetCompletions(CompletionContext.Empty).Select(item => item.Label);
        if (start.StartsWith('-'))
            return known.Where(option => !option.Hidden).Select(option => option.Name);

        string prefix = start.StartsWith("CONFIG_", StringComparison.Ordinal) ? "CONFIG_" : "";
        var commands = root.Subcommands.Select(each => each.Name);
        return commandName switch
        {
            null => commands,
            "get" or "show" or "why" or "set" or "export" => Safe(KnownNames.Symbols(options)).Select(n => prefix + n),
            "defconfig" or "batch" => Safe(KnownNames.Defconfigs(options)),
            "merge" or "savedefconfig" => [],
            _ when CommandKinds.IsGoal(commandName) => commands.Where(CommandKinds.IsGoal),
            _ => [],
        };
    }

    // bash puts an offer on the command line as it is, so it must be neither code nor an option.
    private static IEnumerable<string> Safe(IEnumerable<string> names) =>
        names.Where(name => PlainWord().IsMatch(name));

    [GeneratedRegex(@"\A(?!-)[A-Za-z0-9_.,+/-]+\z")]
    private static partial Regex PlainWord();
}
