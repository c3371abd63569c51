using System.CommandLine;
using System.CommandLine.Parsing;
using Kconfig.Cli.Output;
using Kconfig.Projects;
using static Kconfig.Cli.Input.CommandInputs;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Cli.Input;

/// <summary>The options that every command takes.</summary>
internal sealed class GlobalOptions(UserTerminal terminal)
{
    private readonly Option<string> tree =
        Value<string>("-C", "TREE", "The source tree, or a build folder [default: the project around here]");
    private readonly Option<string> output =
        Value<string>("-O", "BUILD", "Where .config and the generated files live [default: the tree]");
    private readonly Option<string> arch = Value<string>(
        "--arch", "ARCH", "The architecture, as make spells it [default: $ARCH, that of .config, or this machine's]");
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

    /// <summary>Whether one of these options is at fault.</summary>
    public bool AreUnclear(ParseResult parsed) =>
        parsed.Errors.Any(error => error.SymbolResult is OptionResult result && All.Contains(result.Option));

    public Settings SettingsFrom(ParseResult parsed, IReadOnlyDictionary<string, string> arguments)
    {
        string? FullPath(Option<string> option) =>
            parsed.GetValue(option) is { } path ? new UserFiles(terminal.Folder).FullPath(path) : null;

        var options = new WorkspaceOptions
        {
            Tree = FullPath(tree) ?? terminal.Folder,
            Variables = terminal.Variables,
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
}
