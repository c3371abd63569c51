using System.CommandLine;
using System.CommandLine.Parsing;

namespace Kconfig.Cli.Input;

/// <summary>What the commands have in common with make's goals, by their names.</summary>
internal static class CommandKinds
{
    /// <summary>Other goals may follow it on the command line.</summary>
    public static bool IsGoal(string name) => name == "merge" || name.EndsWith("config", StringComparison.Ordinal);

    /// <summary>As in <c>make imx_v6_v7_defconfig</c> and <c>make debug.config</c>.</summary>
    public static string? ImpliedBy(string word)
    {
        if (word.EndsWith("_defconfig", StringComparison.Ordinal))
            return "defconfig";
        return word.EndsWith(".config", StringComparison.Ordinal) ? "merge" : null;
    }

    /// <summary>It owes nothing to the present <c>.config</c>, not even the architecture.</summary>
    public static bool StartsAfresh(string name, ParseResult parsed) => name switch
    {
        "defconfig" or "allnoconfig" or "allyesconfig" or "allmodconfig" or "alldefconfig" or "randconfig"
            or "tinyconfig" or "batch" or "check" or "scan" or "init" or "verify" => true,
        // Only the graph shows values.
        "export" => Given(parsed, "--format") is not { Tokens: [{ Value: "dot" }] },
        _ => false,
    };

    /// <summary>Whether it is meant to write <c>.config</c>.</summary>
    public static bool WritesConfig(string name, ParseResult parsed) => name switch
    {
        _ when Given(parsed, "--dry-run") is not null => false,
        "listnewconfig" or "helpnewconfig" or "savedefconfig" => false,
        "randconfig" => Given(parsed, "--out") is null,
        "cover" => Given(parsed, "--yes") is not null,
        _ => name is "set" or "upgrade" || IsGoal(name),
    };

    private static OptionResult? Given(ParseResult parsed, string option) => parsed.CommandResult.Children
        .OfType<OptionResult>()
        .FirstOrDefault(result => !result.Implicit && result.Option.Name == option);
}
