using System.CommandLine;
using Kconfig.Projects;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary>The commands that do what <c>make</c> does for the same goal.</summary>
internal static class ConfigureCommands
{
    private static readonly (string Name, ConfMode Mode, string Description)[] Goals =
    [
        ("oldconfig", ConfMode.OldConfig, "Ask about the symbols that .config does not mention."),
        ("config", ConfMode.OldAskConfig, "Ask about every symbol, line by line."),
        ("syncconfig", ConfMode.SyncConfig, "Bring auto.conf, autoconf.h and the stamps up to date with .config."),
        ("allnoconfig", ConfMode.AllNoConfig, "Answer n wherever possible. KCONFIG_ALLCONFIG names values to keep."),
        ("allyesconfig", ConfMode.AllYesConfig, "Answer y wherever possible."),
        ("allmodconfig", ConfMode.AllModConfig, "Answer m wherever possible, and y elsewhere."),
        ("alldefconfig", ConfMode.AllDefConfig, "Give every symbol its default."),
        ("yes2modconfig", ConfMode.Yes2ModConfig, "Change the tristates of .config from y to m."),
        ("mod2yesconfig", ConfMode.Mod2YesConfig, "Change the tristates of .config from m to y."),
        ("mod2noconfig", ConfMode.Mod2NoConfig, "Change the tristates of .config from m to n."),
        ("helpnewconfig", ConfMode.HelpNewConfig, "List the symbols that .config does not mention, with their help."),
    ];

    public static void Add(CommandLine line)
    {
        AddReading(line);
        foreach (var (name, mode, description) in Goals)
            line.Add(name, description, [$"kconf -O build {name}"], [], (settings, _) => Make(settings, settings.Workspace.Project.Goal(mode)));
        line.Add("tinyconfig", "Make the smallest configuration: allnoconfig, and then tiny.config.", ["kconf -O build tinyconfig"], [],
            (settings, _) => Make(settings, settings.Workspace.Project.TinyConfig()));

        var json = Json();
        line.Add("listnewconfig", "List the symbols that .config does not mention, with their defaults.", ["kconf -O build listnewconfig"], [json],
            (settings, parsed) => parsed.GetValue(json) ? ListNewAsJson(settings) : Make(settings, [new Step(ConfMode.ListNewConfig)]));

        var file = Words("FILE", "Where to write; - is standard output [default: defconfig, in the build folder]", 0, 1);
        line.Add("savedefconfig", "Write only the values that differ from their defaults.", ["kconf -O build savedefconfig board_defconfig"], [file],
            (settings, parsed) => SaveDefconfig(settings, parsed.GetValue(file)?.FirstOrDefault()));

        var seed = Value<string>("--seed", "N", "The same seed gives the same result [default: $KCONFIG_SEED, or a new one]");
        var count = Value<int?>("--count", "N", "Write this many, with seeds counting up, as SEED.config in --out");
        var folder = Value<string>("--out", "DIR", "The folder for --count [default: the build folder]");
        var shard = BatchCommand.ShardOption();
        line.Add("randconfig", "Answer at random.",
            ["kconf randconfig --seed 0x1234", "kconf randconfig --seed 1 --count 100 --out random"], [seed, count, folder, shard],
            (settings, parsed) =>
            {
                if (parsed.GetValue(seed) is { } text && !CNumber.Parse(text, 0).IsWhole)
                    throw new KconfigException("usage", $"--seed needs a number, not '{text}'");
                uint first = ConfCommand.SeedFrom(parsed.GetValue(seed) ?? settings.Options.Variables.GetValueOrDefault("KCONFIG_SEED"));
                settings.Terminal.WriteLine($"KCONFIG_SEED=0x{first:X}");
                return parsed.GetValue(count) is null && parsed.GetValue(folder) is null
                    ? Make(settings, settings.Workspace.Project.Goal(ConfMode.RandConfig), first)
                    : BatchCommand.Random(settings, first, parsed.GetValue(count) ?? 1, parsed.GetValue(folder), parsed.GetValue(shard));
            });
    }

    /// <summary>A file that the user named. One of the project's own is still read as the project's tools read it.</summary>
    public static ConfigInput? OpenNamed(Settings settings, Project project, string path)
    {
        string inTree = Path.GetRelativePath(settings.Workspace.Sources.Folder, settings.FullPath(path));
        return inTree.Contains("configs/") && !inTree.StartsWith("..", StringComparison.Ordinal) && File.Exists(settings.FullPath(path))
            ? project.OpenOwn(inTree)
            : settings.TryRead(path) is { } file ? project.Input(file, asMeant: true) : null;
    }

    private static void AddReading(CommandLine line)
    {
        var report = new DropOptions();
        var names = Words("NAME", "A file or one of the project's defconfigs [default: the project's usual one], and then any fragments", 0);
        line.Add("defconfig", "Start from a defconfig, with any fragments merged into it.",
            ["kconf -O build defconfig", "kconf --arch arm defconfig imx_v6_v7_defconfig debug.config", "kconf defconfig /proc/config.gz --explain"],
            [names, .. report.All], (settings, parsed) => Defconfig(settings, parsed.GetValue(names) ?? [], report.From(settings, parsed)));

        line.Add("olddefconfig", "Update .config, giving new symbols their defaults.",
            ["kconf -O build olddefconfig", "kconf olddefconfig --explain --dry-run"],
            report.All, (settings, parsed) => report.From(settings, parsed).Finish([new Step(ConfMode.OldDefconfig)], []));

        var fragments = Words("FRAGMENT", "A file, or one of the project's fragments; - is standard input", 1);
        line.Add("merge", "Apply fragments to .config, with the reason for each value that does not take.",
            ["kconf -O build merge --strict docker.config", "echo CONFIG_BTRFS_FS=m | kconf merge -"], [fragments, .. report.All], (settings, parsed) =>
            {
                var inputs = OpenFragments(settings, parsed.GetValue(fragments)!);
                return report.From(settings, parsed).Finish([Step.Merging(inputs)], inputs);
            });
    }

    private static int Defconfig(Settings settings, string[] names, DropReport report)
    {
        var project = settings.Workspace.Project;
        string? name = names.FirstOrDefault();
        // `savedefconfig` leaves a file named defconfig, but with make the word always means the architecture's own.
        List<Step> steps = name is not null && !(name == "defconfig" && project.Architecture is not null) && OpenNamed(settings, project, name) is { } file
            ? [project.DefconfigFile(file)]
            : [.. project.Defconfig(name == "defconfig" ? null : name)];
        var fragments = OpenFragments(settings, names.Skip(1));
        if (fragments.Count > 0 && steps[^1] is var last)
        {
            if (last.Mode is ConfMode.Defconfig or ConfMode.OldDefconfig)
                steps[^1] = last with { Mode = ConfMode.OldDefconfig, Inputs = before => [.. last.Inputs!(before), .. fragments] };
            else
                steps.Add(Step.Merging(fragments));
        }
        return (report with { ExplainsAll = report.ExplainsAll || fragments.Count > 0 }).Finish(steps, fragments);
    }

    private static List<ConfigInput> OpenFragments(Settings settings, IEnumerable<string> names)
    {
        var project = settings.Workspace.Project;
        return [.. names.SelectMany(name => OpenNamed(settings, project, name) is { } file ? [file]
            : project.Fragments(name) is [_, ..] own ? own : throw new KconfigException("missing-file", $"there is no file or fragment '{name}'"))];
    }

    private static int Make(Settings settings, IReadOnlyList<Step> steps, uint seed = 0)
    {
        settings.Workspace.Write(settings.Workspace.Run(steps, settings.Terminal, seed, settings.Silent));
        return ExitStatus.Done;
    }

    private static int SaveDefconfig(Settings settings, string? file)
    {
        var workspace = settings.Workspace;
        settings.Terminal.ReservesOutput = true;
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

    private static int ListNewAsJson(Settings settings)
    {
        settings.Terminal.ReservesOutput = true;
        var lines = new HeldConsole();
        settings.Workspace.Run([new Step(ConfMode.ListNewConfig)], lines, silent: true);
        lines.Diagnostics.ForEach(settings.Terminal.Report);
        var configuration = settings.Workspace.Run([new Step(ConfMode.OldDefconfig)], new HeldConsole()).Configuration;
        var symbols = lines.Output.Select(text => configuration.Tree.Find(text.Split('=')[0].TrimEnd())).OfType<Model.Symbol>();
        settings.Terminal.WriteJson(json => json.Objects("symbols", symbols, symbol => LookupCommands.WriteValue(json, configuration, symbol)));
        return ExitStatus.Done;
    }

    private sealed class DropOptions
    {
        private readonly Option<bool> strict = Flag("--strict", "If a requested value does not take, write nothing and exit with 1");
        private readonly Option<bool> explain = Flag("--explain", "Give the reason for every value that is dropped or changed");
        private readonly Option<bool> solve = Flag("--solve", "Also change whatever else the requested values need");
        private readonly Option<bool> yes = new("--yes", "-y") { Hidden = true };
        private readonly Option<double?> timeout = ReasonCommands.Timeout();
        private readonly Option<bool> dryRun = Flag("--dry-run", "Write nothing");
        private readonly Option<bool> json = Json();

        public Option[] All => [strict, explain, solve, yes, timeout, dryRun, json];

        public DropReport From(Settings settings, ParseResult parsed) =>
            new(settings, parsed.GetValue(strict), parsed.GetValue(explain), parsed.GetValue(dryRun), parsed.GetValue(json))
            {
                SolveBy = parsed.GetValue(solve) ? ReasonCommands.Deadline(parsed.GetValue(timeout)) : null,
            };
    }
}
