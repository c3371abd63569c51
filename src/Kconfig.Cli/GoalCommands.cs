using Kconfig.Conf;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary>The commands that do what <c>make</c> does for the same goal, but for those of <see cref="DefconfigCommands"/>.</summary>
internal static class GoalCommands
{
    public static Subcommand[] Declare() =>
    [
        Goal("oldconfig", ConfMode.OldConfig, "Ask about the symbols that .config does not mention."),
        Goal("config", ConfMode.OldAskConfig, "Ask about every symbol, line by line."),
        Goal("syncconfig", ConfMode.SyncConfig, "Bring auto.conf, autoconf.h and the stamps up to date with .config."),
        Goal("allnoconfig", ConfMode.AllNoConfig, "Answer n wherever possible. KCONFIG_ALLCONFIG names values to keep."),
        Goal("allyesconfig", ConfMode.AllYesConfig, "Answer y wherever possible."),
        Goal("allmodconfig", ConfMode.AllModConfig, "Answer m wherever possible, and y elsewhere."),
        Goal("alldefconfig", ConfMode.AllDefConfig, "Give every symbol its default."),
        Goal("yes2modconfig", ConfMode.Yes2ModConfig, "Change the tristates of .config from y to m."),
        Goal("mod2yesconfig", ConfMode.Mod2YesConfig, "Change the tristates of .config from m to y."),
        Goal("mod2noconfig", ConfMode.Mod2NoConfig, "Change the tristates of .config from m to n."),
        Goal("helpnewconfig", ConfMode.HelpNewConfig, "List the symbols that .config does not mention, with their help."),
        DeclareTinyConfig(),
        DeclareListNewConfig(),
        DeclareSaveDefconfig(),
        DeclareRandConfig(),
    ];

    private static Subcommand Goal(string name, ConfMode mode, string description) => new(name, description)
    {
        Examples = [$"kconf -O build {name}"],
        Run = (settings, _) => Make(settings, settings.Workspace.Project.Goal(mode)),
    };

    private static Subcommand DeclareTinyConfig() => new("tinyconfig", "Make the smallest configuration: allnoconfig, and then tiny.config.")
    {
        Examples = ["kconf -O build tinyconfig"],
        Run = (settings, _) => Make(settings, settings.Workspace.Project.TinyConfig()),
    };

    private static Subcommand DeclareListNewConfig()
    {
        var json = JsonFlag();
        return new("listnewconfig", "List the symbols that .config does not mention, with their defaults.")
        {
            Examples = ["kconf -O build listnewconfig"],
            Inputs = [json],
            Run = (settings, parsed) => parsed.GetValue(json) ? ListNewAsJson(settings) : Make(settings, [new Step(ConfMode.ListNewConfig)]),
        };
    }

    private static Subcommand DeclareSaveDefconfig()
    {
        var file = Words("FILE", "Where to write; - is standard output [default: defconfig, in the build folder]", least: 0, most: 1);
        return new("savedefconfig", "Write only the values that differ from their defaults.")
        {
            Examples = ["kconf -O build savedefconfig board_defconfig"],
            Inputs = [file],
            ReservesOutput = true,
            Run = (settings, parsed) => SaveDefconfig(settings, parsed.GetWords(file).FirstOrDefault()),
        };
    }

    private static Subcommand DeclareRandConfig()
    {
        var seed = Value<string>("--seed", "N", "The same seed gives the same result [default: $KCONFIG_SEED, or a new one]");
        var count = Value<int?>("--count", "N", "Write this many, with seeds counting up, as SEED.config in --out");
        var folder = Value<string>("--out", "DIR", "The folder for --count [default: the build folder]");
        var shard = ShardOption();
        return new("randconfig", "Answer at random.")
        {
            Examples = ["kconf randconfig --seed 0x1234", "kconf randconfig --seed 1 --count 100 --out random"],
            Inputs = [seed, count, folder, shard],
            Run = (settings, parsed) => RandConfig(settings, parsed.GetValue(seed), parsed.GetValue(count), parsed.GetValue(folder), parsed.GetValue(shard)),
        };
    }

    private static int Make(Settings settings, IReadOnlyList<Step> steps, uint seed = 0)
    {
        settings.Workspace.Write(settings.Workspace.Run(steps, settings.Terminal, seed, settings.Silent));
        return ExitStatus.Done;
    }

    private static int ListNewAsJson(Settings settings)
    {
        settings.Terminal.ReservesOutput = true;
        var listing = new HeldConsole();
        settings.Workspace.Run([new Step(ConfMode.ListNewConfig)], listing, silent: true);
        listing.Diagnostics.ForEach(settings.Terminal.Report);
        var configuration = settings.Workspace.Run([new Step(ConfMode.OldDefconfig)], new QuietConsole(null)).Configuration;
        var symbols = listing.Output.Select(line => configuration.Tree.Find(line.Split('=')[0].TrimEnd())).OfType<Symbol>();
        settings.Terminal.WriteJson(json => json.Symbols(configuration, symbols));
        return ExitStatus.Done;
    }

    private static int SaveDefconfig(Settings settings, string? file)
    {
        var workspace = settings.Workspace;
        // Merging nothing reads .config, and fails where there is none.
        var configuration = workspace.Run([Step.Merging() with { Mode = ConfMode.SaveDefconfig }], settings.Terminal).Configuration;
        byte[] bytes = workspace.Minimal(configuration);
        if (file == "-")
        {
            settings.Terminal.Write(RawText.Decode(bytes));
            return ExitStatus.Done;
        }
        string path = file is null ? workspace.Project.SavedDefconfigPath(configuration) : settings.FullPath(file);
        SafeFile.Write(path, bytes);
        if (file is null && !settings.Silent)
            settings.Terminal.WriteLine($"#\n# minimal configuration written to {path}\n#");
        return ExitStatus.Done;
    }

    private static int RandConfig(Settings settings, string? seedText, int? count, string? folder, string? shard)
    {
        if (seedText is not null && !CNumber.Parse(seedText, 0).IsWhole)
            throw new KconfigException("usage", $"--seed needs a number, not '{seedText}'");
        if (shard is not null && count is null)
            throw new KconfigException("usage", "--shard needs --count");
        uint seed = ConfCommand.SeedFrom(seedText ?? settings.Variable("KCONFIG_SEED"));
        settings.Terminal.WriteLine($"KCONFIG_SEED=0x{seed:X}");
        return count is null && folder is null
            ? Make(settings, settings.Workspace.Project.Goal(ConfMode.RandConfig), seed)
            : BatchCommand.RunRandom(settings, seed, count ?? 1, folder, shard);
    }
}
