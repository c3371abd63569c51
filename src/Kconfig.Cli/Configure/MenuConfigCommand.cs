using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Text;

namespace Kconfig.Cli.Configure;

/// <summary>
/// Starts menuconfig, which is an executable of its own so that its libraries do not slow the start of every other
/// command.
/// </summary>
internal static class MenuConfigCommand
{
    private const string Description = "Edit the configuration in menus, with search, explanations and the solver.";

    public static Subcommand Declare() => new("menuconfig", Description)
    {
        Examples = ["kconf -O build menuconfig"],
        Run = (settings, _) => Start(settings),
    };

    /// <summary>With mconf's command line.</summary>
    public static int AsMconf(string[] args, UserTerminal terminal)
    {
        if (args is not ([not ['-', ..]] or ["-s", _]))
            throw new KconfigException("usage", "mconf takes an optional -s, and then the top Kconfig file");
        using var settings = new Settings(terminal);
        settings.Options = settings.Options with { AsGiven = true, Root = args[^1], Silent = args.Length == 2 };
        return Start(settings);
    }

    private static int Start(Settings settings)
    {
        if (!settings.Terminal.IsInteractive || settings.Variable("TERM") == "dumb")
        {
            const string Remedy = "in a script, use `kconf set SYMBOL=VALUE`";
            throw new KconfigException("needs-terminal", "menuconfig needs a terminal", null, Remedy);
        }
        return Companion.Run("kconf-menuconfig", settings);
    }
}
