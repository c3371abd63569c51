using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Conf;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Configure;

/// <summary>
/// The commands that do what <c>make</c> does for the same goal, but for those of <see cref="DefconfigCommands"/>.
/// </summary>
internal static class GoalCommands
{
    public static Subcommand[] Declare() =>
    [
        Goal("oldconfig", ConfMode.OldConfig, "Ask about the symbols that .config does not mention."),
        Goal("config", ConfMode.OldAskConfig, "Ask about every symbol, line by line."),
        Goal("syncconfig", ConfMode.SyncConfig, "Bring auto.conf, autoconf.h and the stamps up to date with .config."),
        Goal("allnoconfig", ConfMode.AllNoConfig,
            "Answer n wherever possible. KCONFIG_ALLCONFIG names values to keep."),
        Goal("allyesconfig", ConfMode.AllYesConfig, "Answer y wherever possible."),
        Goal("allmodconfig", ConfMode.AllModConfig, "Answer m wherever possible, and y elsewhere."),
        Goal("alldefconfig", ConfMode.AllDefConfig, "Give every symbol its default."),
        Goal("yes2modconfig", ConfMode.Yes2ModConfig, "Change the tristates of .config from y to m."),
        Goal("mod2yesconfig", ConfMode.Mod2YesConfig, "Change the tristates of .config from m to y."),
        Goal("mod2noconfig", ConfMode.Mod2NoConfig, "Change the tristates of .config from m to n."),
        Goal("helpnewconfig", ConfMode.HelpNewConfig,
            "List the symbols that .config does not mention, with their help."),
        Plain("tinyconfig", "Make the smallest configuration: allnoconfig, and then tiny.config.", Goals.TinyConfig),
        DeclareListNewConfig(),
        DeclareSaveDefconfig(),
        RandConfigCommand.Declare(),
    ];

    private static Subcommand Goal(string name, ConfMode mode, string description) =>
        Plain(name, description, workspace => Goals.Make(workspace, mode));

    private static Subcommand Plain(string name, string description, Action<Workspace> make) => new(name, description)
    {
        Examples = [$"kconf -O build {name}"],
        Run = (settings, _) =>
        {
            make(settings.Workspace);
            return ExitStatus.Done;
        },
    };

    private static Subcommand DeclareListNewConfig()
    {
        var json = JsonFlag();
        return new("listnewconfig", "List the symbols that .config does not mention, with their defaults.")
        {
            Examples = ["kconf -O build listnewconfig"],
            Inputs = [json],
            Run = (settings, parsed) => ListNewConfig(settings, parsed.GetValue(json)),
        };
    }

    private static Subcommand DeclareSaveDefconfig()
    {
        const string Meaning = "Where to write; - is standard output [default: defconfig, in the build folder]";
        var file = Words("FILE", Meaning, least: 0, most: 1);
        return new("savedefconfig", "Write only the values that differ from their defaults.")
        {
            Examples = ["kconf -O build savedefconfig board_defconfig"],
            Inputs = [file],
            ReservesOutput = true,
            Run = (settings, parsed) => SaveDefconfig(settings, parsed.GetWord(file)),
        };
    }

    private static int ListNewConfig(Settings settings, bool asJson)
    {
        if (!asJson)
        {
            Goals.Make(settings.Workspace, ConfMode.ListNewConfig);
            return ExitStatus.Done;
        }
        settings.ReserveOutputForJson();
        var (configuration, symbols) = Goals.NewSymbols(settings.Workspace);
        settings.Terminal.WriteJson(json => json.Symbols(configuration, symbols));
        return ExitStatus.Done;
    }

    private static int SaveDefconfig(Settings settings, string? file)
    {
        if (file == "-")
        {
            settings.Terminal.WriteData(RawText.Decode(Goals.MinimalConfig(settings.Workspace)));
            return ExitStatus.Done;
        }
        string path = Goals.SaveDefconfig(settings.Workspace, file is null ? null : settings.Files.FullPath(file));
        if (file is null && !settings.Options.Silent)
            settings.Terminal.WriteLine($"#\n# minimal configuration written to {path}\n#");
        return ExitStatus.Done;
    }
}
