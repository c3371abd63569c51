using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Conf;
using Kconfig.Text;
using Kconfig.Workflows.Configuring;

namespace Kconfig.Cli.Configure;

/// <summary><c>kconf conf</c>: the reference's command line, with getopt's rules and its exit statuses.</summary>
internal static class ConfCommand
{
    /// <summary>The reference's one status for all that goes wrong.</summary>
    public const int Failure = 1;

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

        Before Linux 2.6.36, and in BusyBox, axTLS and toybox, a mode is a letter:
          -o oldconfig, -s syncconfig, -d defconfig, -D FILE, -n allno, -m allmod, -y allyes, -r randconfig

        OpenWrt adds:
          -r FILE, -w FILE      read or write FILE in place of .config
          --fatalrecursive      fail on a dependency loop

        Example:
          KCONFIG_CONFIG=board.config kconf conf --olddefconfig Kconfig

        """;

    public static int Run(string[] args, Settings settings)
    {
        var terminal = settings.Terminal;
        try
        {
            var given = new ConfArguments(args, () => TakesLetterModes(args, settings));
            if (given.WantsHelp || given.Operands.Count == 0)
            {
                if (!given.WantsHelp)
                    terminal.Error("usage", "name the top Kconfig file");
                terminal.Write(Usage);
                return Failure;
            }
            uint seed = given.Call.Mode == ConfMode.RandConfig ? RandConfigCommand.ChooseSeed(settings) : 0;
            var options = settings.Connected with
            {
                Root = given.Operands[0],
                Silent = given.IsSilent,
                Report = diagnostic => Report(terminal, diagnostic),
            };
            Goals.Call(options, given.Call with { Seed = seed });
            return ExitStatus.Done;
        }
        catch (KconfigException e)
        {
            foreach (var diagnostic in e.Diagnostics)
                Report(terminal, diagnostic);
            return Failure;
        }
        finally
        {
            settings.Dispose();
        }
    }

    // The tools that take letters want the top file last.
    private static bool TakesLetterModes(string[] args, Settings settings) =>
        Goals.DialectOfConf(settings.Connected with { Root = args[^1] }) is { TakesLetterModes: true };

    private static void Report(UserTerminal terminal, Diagnostic diagnostic)
    {
        if (diagnostic.Severity == Severity.Info)
            terminal.Report(diagnostic);
        else
            terminal.WriteError(RawText.Encode(diagnostic.FormatAsConf()));
    }
}
