using Kconfig.Conf;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary><c>kconf conf</c>: the reference's command line, with getopt's rules and its exit statuses.</summary>
internal sealed class ConfCommand(Terminal terminal, Settings settings)
{
    private const string Usage = """
        Usage: kconf conf [-s] [MODE] KCONFIG

        A drop-in for the kernel's scripts/kconfig/conf. It derives no variables, and reads its dialect
        from KCONF_DIALECT, or else from the tree at $srctree.

          -s, --silent          print no "configuration written" messages
          -h, --help            show this help

        Modes:
          --oldaskconfig        ask every question (the default)
          --oldconfig           ask about new symbols only
          --olddefconfig        give new symbols their defaults
          --syncconfig          as --oldconfig, and update auto.conf, autoconf.h and the stamps
          --defconfig FILE      start from FILE, with defaults for the rest
          --savedefconfig FILE  write the values that differ from their defaults
          --allnoconfig, --allyesconfig, --allmodconfig, --alldefconfig, --randconfig
                                give every question the same kind of answer
          --yes2modconfig, --mod2yesconfig, --mod2noconfig
                                change the tristates of .config
          --listnewconfig       list the new symbols
          --helpnewconfig       list them with their help

        Example:
          KCONFIG_CONFIG=board.config kconf conf --olddefconfig Kconfig

        """;

    private readonly List<string> operands = [];
    private ConfMode mode = ConfMode.OldAskConfig;
    private string? file;
    private bool silent, help;

    /// <summary>The seed in <c>KCONFIG_SEED</c>, or a new one.</summary>
    public static uint SeedFrom(string? text) =>
        CNumber.Parse(text, 0) is { IsWhole: true } number ? (uint)number.Saturated : (uint)Random.Shared.NextInt64();

    public int Run(string[] args)
    {
        try
        {
            Parse(args);
            if (help || operands.Count == 0)
            {
                if (!help)
                    terminal.Report(Diagnostic.Error("usage", "name the top Kconfig file"));
                terminal.Write(Usage);
                return 1;
            }
            uint seed = mode == ConfMode.RandConfig ? SeedFrom(settings.Options.Variables.GetValueOrDefault("KCONFIG_SEED")) : 0;
            if (mode == ConfMode.RandConfig)
                terminal.WriteLine($"KCONFIG_SEED=0x{seed:X}");
            bool showsText = mode is ConfMode.OldAskConfig or ConfMode.OldConfig or ConfMode.HelpNewConfig;
            using var workspace = settings.OpenApart(options => options with { AsGiven = true, Root = operands[0], ForgetsText = !showsText });
            var session = new ConfSession(workspace.Tree, workspace.Host, workspace.Disk, terminal) { Silent = silent, Seed = seed };
            if (mode == ConfMode.Defconfig && file is null && workspace.Tree.Dialect.DefaultDefconfig is null)
                throw new KconfigException("usage", "--defconfig needs a file");
            session.Prepare(mode, mode == ConfMode.Defconfig ? [session.OpenDefconfig(file)] : null);
            session.Write(file);
            return 0;
        }
        catch (KconfigException e)
        {
            terminal.Report(e);
            return 1;
        }
        finally
        {
            settings.Dispose();
        }
    }

    private void Parse(string[] args)
    {
        for (int i = 0; i < args.Length; i++)
        {
            string arg = args[i];
            if (arg == "--")
            {
                operands.AddRange(args[(i + 1)..]);
                return;
            }
            if (arg is not ['-', _, ..])
            {
                operands.Add(arg);
            }
            else if (arg[1] != '-')
            {
                (silent, help) = (silent || arg.Contains('s'), help || arg.Contains('h'));
                if (arg.AsSpan(1).ContainsAnyExcept('s', 'h'))
                    throw new KconfigException("usage", $"there is no option {arg}");
            }
            else if (ParseLong(arg[2..].Split('=', 2)) && i + 1 < args.Length && (mode == ConfMode.SaveDefconfig || operands.Count > 0 || i + 2 < args.Length))
            {
                // Older tools take `--defconfig Kconfig` with no file, so the last word is never taken for one.
                file = args[++i];
            }
        }
        if (mode == ConfMode.SaveDefconfig && file is null)
            throw new KconfigException("usage", "--savedefconfig needs a file");
    }

    /// <summary>Returns whether the option still wants its file. Any unambiguous start of a name will do.</summary>
    private bool ParseLong(string[] parts)
    {
        var modes = Enum.GetValues<ConfMode>().ToDictionary(m => m.ToString().ToLowerInvariant());
        List<string> names = [.. modes.Keys, "help", "silent"];
        (modes["silentoldconfig"], modes["oldnoconfig"]) = (ConfMode.SyncConfig, ConfMode.OldDefconfig);
        var matches = modes.ContainsKey(parts[0]) || names.Contains(parts[0])
            ? [parts[0]]
            : names.FindAll(name => name.StartsWith(parts[0], StringComparison.Ordinal));
        if (matches is not [var option])
        {
            throw new KconfigException("usage", matches.Count == 0
                ? $"there is no option --{parts[0]}{NearestNames.Hint("--" + parts[0], names.Select(name => "--" + name))}"
                : $"--{parts[0]} could be {Wording.List(matches.Select(name => "--" + name), "or")}");
        }
        (silent, help) = (silent || option == "silent", help || option == "help");
        if (!modes.TryGetValue(option, out var named))
            return false;
        (mode, file) = (named, parts.ElementAtOrDefault(1));
        return file is null && mode is ConfMode.Defconfig or ConfMode.SaveDefconfig;
    }
}
