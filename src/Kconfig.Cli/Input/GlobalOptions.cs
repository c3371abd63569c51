using System.CommandLine;
using Kconfig.Analysis.Formulas;
using Kconfig.Cli.Output;
using Kconfig.Projects;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Input;

/// <summary>
/// The options that every command takes, and the <c>NAME=VALUE</c> words that may stand before a command, as with make.
/// </summary>
internal sealed class GlobalOptions(UserTerminal terminal)
{
    private readonly Dictionary<string, string> variables = new(terminal.Variables);
    private readonly Dictionary<string, string> arguments = [];

    private readonly Option<string> tree =
        Value<string>("-C", "TREE", "The source tree [default: the working folder]");
    private readonly Option<string> output =
        Value<string>("-O", "BUILD", "Where .config and the generated files live [default: the tree]");
    private readonly Option<string> arch =
        Value<string>("--arch", "ARCH", "The architecture, as make spells it [default: $ARCH, or this machine's]");
    private readonly Option<string> dialect = Value<string>(
        "--dialect", "NAME", "Such as linux-6.1 or u-boot [default: $KCONF_DIALECT, or read from the tree]");
    private readonly Option<string> kconfig =
        Value<string>("--kconfig", "ROOT", "The top Kconfig file, from the top of the tree");
    private readonly Option<string> config = Value<string>("--config", "FILE", "The file to use as .config");
    private readonly Option<bool> noCache = Flag("--no-cache", "Run every compiler probe, and remember none");
    private readonly Option<bool> noShell = Flag("--no-shell", "Run no command, for a tree that you do not trust");
    private readonly Option<bool> silent =
        new("--silent", "-s") { Description = "Print no \"configuration written\" messages" };

    public Option[] All => [tree, output, arch, dialect, kconfig, config, noCache, noShell, silent];

    /// <summary>
    /// Parts the options before the command from the rest. The variables among them are kept for
    /// <see cref="SettingsFrom"/>.
    /// </summary>
    public (List<string> Options, string[] FromCommand) TakeLeading(string[] args)
    {
        List<string> options = [];
        var rest = new Queue<string>(args);
        while (rest.TryPeek(out string? arg) && (arg.StartsWith('-') || arg.Contains('=')))
        {
            rest.Dequeue();
            if (arg.StartsWith('-'))
                options.Add(arg);
            else
                TakeVariable(arg, options);
            if (TakesValue(arg) && rest.TryDequeue(out string? value))
                options.Add(value);
        }
        return (options, [.. rest]);
    }

    public Settings SettingsFrom(ParseResult parsed)
    {
        string? FullPath(Option<string> option) =>
            parsed.GetValue(option) is { } path ? Path.Combine(terminal.Folder, path) : null;

        var options = new WorkspaceOptions
        {
            Tree = FullPath(tree) ?? terminal.Folder,
            Variables = variables,
            Arguments = arguments,
            Output = FullPath(output),
            Architecture = parsed.GetValue(arch),
            Dialect = parsed.GetValue(dialect),
            Root = parsed.GetValue(kconfig),
            Config = FullPath(config),
            NoShell = parsed.GetValue(noShell),
            Silent = parsed.GetValue(silent),
        };
        return new Settings(terminal) { Options = options, NoCache = parsed.GetValue(noCache) };
    }

    private void TakeVariable(string assignment, List<string> options)
    {
        string[] parts = assignment.Split('=', 2);
        if (parts[0] == "O")
            options.AddRange(output.Name, parts[1]);
        else
            variables[parts[0]] = arguments[parts[0]] = parts[1];
    }

    private bool TakesValue(string name) => All.Any(option => option is Option<string> && option.Name == name);
}
