using System.CommandLine;
using Kconfig.Cli.Output;
using Kconfig.Text;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Input;

/// <summary>
/// A command line, sorted into the options that all its goals share, the variables, and the rest. As with make, they
/// may come in any order.
/// </summary>
internal sealed class SortedWords
{
    private readonly Command root;
    private readonly UserTerminal terminal;
    private readonly Queue<string> unread;
    private readonly List<string> shared = [];
    private string? tree;
    private string? command;
    private bool takesAssignments;

    /// <exception cref="KconfigException">It asks for something of make's that is not supported.</exception>
    public SortedWords(string[] args, Command root, HashSet<string> takingAssignments, UserTerminal terminal)
    {
        this.root = root;
        this.terminal = terminal;
        unread = new(args);
        while (command != "conf" && unread.TryDequeue(out string? word))
        {
            if (word == "--" && command is not null)
            {
                Literal = [word, .. unread];
                return;
            }
            if (word is ['-', '-', ..])
                TakeLongOption(word);
            else if (word is ['-', _, ..])
                TakeLetters(word[1..]);
            else if (MakeAssignment.Parse(word) is { } assignment && IsVariable(assignment, word))
                TakeVariable(assignment);
            else
                TakeOperand(word, takingAssignments);
        }
        Literal = [.. unread];
    }

    public string[] SharedOptions => tree is null ? [.. shared] : ["-C", tree, .. shared];

    public Dictionary<string, string> Arguments { get; } = [];

    /// <summary>The commands with their own words. Each is an operand, or an option and any value.</summary>
    public List<string[]> Rest { get; } = [];

    /// <summary>What follows <c>--</c> or <c>conf</c>, untouched.</summary>
    public string[] Literal { get; }

    /// <summary>The first command as it was typed.</summary>
    public string? FirstWord { get; private set; }

    /// <summary>Variables after the command that look as if they were meant to set symbols.</summary>
    public List<string> SymbolLike { get; } = [];

    private static Option? Find(IEnumerable<Option> options, string name) =>
        options.FirstOrDefault(option => option.Name == name || option.Aliases.Contains(name));

    private void TakeOperand(string word, HashSet<string> takingAssignments)
    {
        FirstWord ??= word;
        command ??= CommandKinds.ImpliedBy(word) ?? word;
        takesAssignments = takingAssignments.Contains(command);
        Rest.Add([word]);
    }

    private bool IsVariable(MakeAssignment assignment, string word)
    {
        if (command is null)
            return true;
        if (takesAssignments)
            return false;
        if (assignment.IsInCapitals)
            return true;
        // A file's name may hold an equals sign too.
        bool namesResult = Rest[^1] is ["savedefconfig"];
        bool isPath = assignment.Name.Contains('/') || File.Exists(Path.Combine(terminal.Folder, word));
        return CommandKinds.IsGoal(command) && !namesResult && !isPath;
    }

    private void TakeVariable(MakeAssignment assignment)
    {
        assignment.Apply(Arguments, terminal.Variables);
        bool hasPrefix = assignment.Name.StartsWith("CONFIG_", StringComparison.Ordinal);
        if (command is not null && hasPrefix && assignment.Name is not ("CONFIG_" or "CONFIG_SHELL"))
            SymbolLike.Add($"{assignment.Name}={assignment.Value}");
    }

    private void TakeLongOption(string word)
    {
        int end = word.IndexOfAny(['=', ':']);
        string name = end < 0 ? word : word[..end];
        string? value = end < 0 ? null : word[(end + 1)..];
        if (name == "--" || TakeOwnOption(name, word, hasValue: value is not null))
            return;
        if (name == "--directory")
            TakeFolder(name, value);
        else if (name == "--quiet")
            shared.Add("-s");
        else if (name == "--no-silent")
            shared.RemoveAll(option => option is "-s" or "--silent");
        else if (MakeOptions.TakesNumber(name))
            SkipNumber(name, value);
        else if (!MakeOptions.IsHarmless(name))
            TakeUnknownOption(name, word);
    }

    // As in `-skj4`: an option with a value takes the rest of the word.
    private void TakeLetters(string letters)
    {
        string name = $"-{letters[0]}";
        string? rest = letters.Length > 1 ? letters[1..] : null;
        if (name == "-C")
            TakeFolder(name, rest is ['=' or ':', .. var folder] ? folder : rest);
        else if (name == "-O" || rest is ['=' or ':', ..])
            TakeWholeWord(name, name + rest, hasValue: rest is not null);
        else if (MakeOptions.TakesNumber(name))
            SkipNumber(name, rest);
        else if (!TakeOwnOption(name, name, hasValue: false) && !MakeOptions.IsHarmless(name))
            TakeUnknownOption(name, name + rest);
        else if (rest is not null)
            TakeLetters(rest);
    }

    private void TakeWholeWord(string name, string word, bool hasValue)
    {
        if (!TakeOwnOption(name, word, hasValue))
            TakeUnknownOption(name, word);
    }

    private bool TakeOwnOption(string name, string word, bool hasValue)
    {
        var global = Find(root.Options, name);
        if ((global ?? Find(CommandOptions(), name)) is not { } option)
            return false;
        bool awaitsValue = !hasValue && option.Arity.MinimumNumberOfValues > 0;
        // The parser would take the command for it.
        if (awaitsValue && global is not null && unread.Count == 0)
            throw Usage($"{name} needs a value");
        string[] words = awaitsValue && unread.TryDequeue(out string? value) ? [word, value] : [word];
        if (global is null)
            Rest.Add(words);
        else
            shared.AddRange(words);
        return true;
    }

    // Which goal an option belongs to is settled later.
    private IEnumerable<Option> CommandOptions()
    {
        bool isGoal = command is not null && CommandKinds.IsGoal(command);
        var commands = root.Subcommands.Where(each => isGoal ? CommandKinds.IsGoal(each.Name) : each.Name == command);
        return commands.SelectMany(each => each.Options);
    }

    // It is left for the parser to name.
    private void TakeUnknownOption(string name, string word)
    {
        MakeOptions.RefuseIfUnsupported(name);
        if (command is not null)
            Rest.Add([word]);
        else if (name == "--dry-run")
            throw Usage("--dry-run goes after the command", "defconfig, olddefconfig, merge and set take it");
        else
            shared.Add(name == "-v" ? "--version" : word);
    }

    // Each counts from the one before.
    private void TakeFolder(string name, string? folder)
    {
        if (folder is null && !unread.TryDequeue(out folder))
            throw Usage($"{name} needs a folder");
        tree = Path.Combine(tree ?? "", folder);
    }

    private void SkipNumber(string name, string? joined)
    {
        if (joined is not null && !MakeOptions.IsNumber(joined))
            throw Usage($"{name} needs a number, not '{joined}'");
        if (joined is null && unread.TryPeek(out string? next) && MakeOptions.IsNumber(next))
            unread.Dequeue();
    }
}
