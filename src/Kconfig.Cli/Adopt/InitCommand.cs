using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Workflows.Adopting;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Adopt;

/// <summary><c>init</c>.</summary>
internal static class InitCommand
{
    public static Subcommand Declare()
    {
        var force = Flag("--force", "Replace kconf.json if it is there");
        var generate = Value<string>("--generate", "COMMAND", "The step that generates the project's Kconfig files");
        return new("init", "Write kconf.json, with which every command works in this project with no flag.")
        {
            Examples = ["kconf init", "kconf --kconfig src/Config.in --dialect linux-4.19 BOARD=demo init"],
            Inputs = [force, generate],
            Run = (settings, parsed) => Run(settings, parsed.GetValue(force), parsed.GetValue(generate)),
        };
    }

    private static int Run(Settings settings, bool overwrites, string? generate)
    {
        var terminal = settings.Terminal;
        var initializer = new Initializer(settings.Workspace)
        {
            Overwrites = overwrites,
            Generate = generate,
            Announce = message => terminal.Note("running", message),
            Progress = terminal.Progress,
        };
        string path = initializer.Write();
        if (!settings.Options.Silent)
            terminal.WriteLine($"Wrote {path} and its schema. `kconf verify` compares with the project's tool.");
        return ExitStatus.Done;
    }
}
