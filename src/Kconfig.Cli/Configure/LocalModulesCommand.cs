using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Workflows.Configuring;

namespace Kconfig.Cli.Configure;

/// <summary><c>localmodconfig</c> and <c>localyesconfig</c>.</summary>
internal static class LocalModulesCommand
{
    private const string Trims = "Switch off the modules that are not loaded";

    public static Subcommand[] Declare() =>
    [
        Declare("localmodconfig", $"{Trims}.", buildIn: false),
        Declare("localyesconfig", $"{Trims}, and build in those that are.", buildIn: true),
    ];

    private static Subcommand Declare(string name, string description, bool buildIn) =>
        new(name, $"{description} LSMOD names saved lsmod output, and LMC_KEEP paths to spare.")
        {
            Examples = [$"kconf -O build {name}", $"kconf LSMOD=laptop.lsmod LMC_KEEP=drivers/usb:fs {name}"],
            Run = (settings, _) =>
            {
                LocalModConfig.Make(settings.Workspace, settings.Files, buildIn);
                return ExitStatus.Done;
            },
        };
}
