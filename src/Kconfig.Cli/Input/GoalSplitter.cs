using System.CommandLine;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Input;

/// <summary>Parts a command line into its goals. A word that the goal before it can use as a file is one.</summary>
/// <param name="root">Has the commands.</param>
/// <param name="folder">Where the user stands.</param>
/// <param name="options">Name the project, which is asked only about a word that could be either.</param>
internal sealed class GoalSplitter(Command root, string folder, Func<WorkspaceOptions> options)
{
    private readonly List<List<string>> goals = [];

    // How many operands the last goal has.
    private int operands;

    /// <summary>Each starts with the name of its command.</summary>
    public List<List<string>> Split(SortedWords words)
    {
        foreach (string[] item in words.Rest)
        {
            bool isOption = item[0] is ['-', _, ..];
            if (!isOption && (goals.Count == 0 || StartsGoal(item[0])))
            {
                Begin(item[0]);
                continue;
            }
            goals[^1].AddRange(item);
            operands += isOption ? 0 : 1;
        }
        goals.LastOrDefault()?.AddRange(words.Literal);
        if (goals.Count > 1 && goals.Exists(goal => goal.Contains("--dry-run")))
            throw Usage("--dry-run takes one goal, since each reads what the one before it wrote");
        return goals;
    }

    private bool IsCommand(string word) => root.Subcommands.Any(command => command.Name == word);

    private void Begin(string word)
    {
        if (IsCommand(word))
        {
            goals.Add([word]);
            operands = 0;
            return;
        }
        if (CommandKinds.ImpliedBy(word) is not { } implied)
        {
            string hint = NearestNames.Hint(word, root.Subcommands.Select(command => command.Name));
            throw Usage($"there is no command '{word}'{hint}", "`kconf --help` lists the commands");
        }
        goals.Add([implied, word]);
        operands = 1;
    }

    private bool StartsGoal(string word)
    {
        string last = goals[^1][0];
        if (!CommandKinds.IsGoal(last))
            return false;
        bool namesGoal = CommandKinds.IsGoal(word) && IsCommand(word);
        return (last, operands) switch
        {
            ("savedefconfig", 0) => namesGoal && word is not ("defconfig" or "config" or "merge"),
            ("merge", 0) => false,
            ("defconfig", 0) when word == "defconfig" => false,
            ("defconfig", 0) when CommandKinds.ImpliedBy(word) == "merge" =>
                !IsFile(word) && KnownNames.IsFragmentGoal(options(), word),
            ("defconfig" or "merge", _) => namesGoal && !IsFile(word) && !KnownNames.IsOwnFile(options(), word),
            _ => namesGoal || CommandKinds.ImpliedBy(word) is not null,
        };
    }

    private bool IsFile(string word) => File.Exists(Path.Combine(folder, word));
}
