using System.CommandLine;
using Kconfig.Analysis.Formulas;
using Kconfig.Projects;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary>The options that every command takes, and the <c>NAME=VALUE</c> words that may stand before a command, as with make.</summary>
internal sealed class GlobalOptions(Terminal terminal)
{
    private readonly Dictionary<string, string> variables = new(terminal.Variables);
    private readonly Option<string> tree = Value<string>("-C", "TREE", "The source tree [default: the working folder]");
    private readonly Option<string> output = Value<string>("-O", "BUILD", "Where .config and the generated files live [default: the tree]");
    private readonly Option<string> arch = Value<string>("--arch", "ARCH", "The architecture, as make spells it [default: $ARCH, or this machine's]");
    private readonly Option<string> dialect =
        Value<string>("--dialect", "NAME", "Such as linux-6.1 or u-boot [default: $KCONF_DIALECT, or read from the tree]");
    private readonly Option<string> kconfig = Value<string>("--kconfig", "ROOT", "The top Kconfig file, from the top of the tree");
    private readonly Option<string> config = Value<string>("--config", "FILE", "The file to use as .config");
    private readonly Option<bool> noCache = Flag("--no-cache", "Run every compiler probe, and remember none");
    private readonly Option<bool> noShell = Flag("--no-shell", "Run no command, for a tree that you do not trust");
    private readonly Option<bool> silent = new("--silent", "-s") { Description = "Print no \"configuration written\" messages" };

    public Option[] All => [tree, output, arch, dialect, kconfig, config, noCache, noShell, silent];

    /// <summary>Parts the options before the command from the rest. The variables among them are kept for <see cref="SettingsFrom"/>.</summary>
    public (List<string> Options, string[] FromCommand) TakeLeading(string[] args)
    {
        List<string> options = [];
        int next = 0;
        for (; next < args.Length; next++)
        {
            string arg = args[next];
            if (arg.StartsWith('-'))
            {
                options.Add(arg);
                if (TakesValue(arg) && next + 1 < args.Length)
                    options.Add(args[++next]);
            }
            else if (arg.Split('=', 2) is [var name, var value])
            {
                if (name == "O")
                    options.AddRange(output.Name, value);
                else
                    variables[name] = value;
            }
            else
            {
                break;
            }
        }
        return (options, args[next..]);
    }

    public Settings SettingsFrom(ParseResult parsed)
    {
        string? FullPath(Option<string> option) => parsed.GetValue(option) is { } path ? Path.Combine(terminal.Folder, path) : null;
        return new Settings(terminal)
        {
            Options = new WorkspaceOptions
            {
                Tree = FullPath(tree) ?? terminal.Folder,
                Variables = variables,
                Output = FullPath(output),
                Architecture = parsed.GetValue(arch),
                Dialect = parsed.GetValue(dialect),
                Root = parsed.GetValue(kconfig),
                Config = FullPath(config),
                NoShell = parsed.GetValue(noShell),
            },
            NoCache = parsed.GetValue(noCache),
            Silent = parsed.GetValue(silent),
        };
    }

    private bool TakesValue(string name) => All.Any(option => option is Option<string> && option.Name == name);
}
