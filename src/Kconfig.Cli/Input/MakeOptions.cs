using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Input;

/// <summary>The options of GNU make that <c>kconf</c> has no use for.</summary>
internal static class MakeOptions
{
    /// <summary>Whether a number may follow, joined to it or as the next word.</summary>
    public static bool TakesNumber(string name) => name is "-j" or "--jobs" or "-l" or "--load-average" or "--max-load";

    public static bool IsNumber(string word) =>
        word.Any(char.IsAsciiDigit) && word.All(c => char.IsAsciiDigit(c) || c == '.');

    /// <summary>
    /// Whether it changes no configuration. That holds for <c>-k</c> too, since Kbuild stops at a goal that fails.
    /// </summary>
    public static bool IsHarmless(string name) => name
        is "-b" or "-m" or "-B" or "--always-make" or "-d" or "--debug" or "--trace" or "--warn-undefined-variables"
        or "-k" or "--keep-going" or "-S" or "--no-keep-going" or "--stop" or "-L" or "--check-symlink-times"
        or "-r" or "--no-builtin-rules" or "-R" or "--no-builtin-variables" or "--output-sync" or "--shuffle"
        or "-w" or "--print-directory" or "--no-print-directory" or "--jobserver-style";

    /// <summary>Throws for one with which make would do something else.</summary>
    public static void RefuseIfUnsupported(string name)
    {
        string? remedy = name switch
        {
            "-n" or "--just-print" or "--recon" or "-q" or "--question" or "-t" or "--touch" =>
                "to write nothing, put --dry-run after defconfig, olddefconfig, merge or set",
            "-e" or "--environment-overrides" => "give the variable as NAME=VALUE, which beats the Makefile",
            "-f" or "--file" or "--makefile" => "name the tree with -C, and the build folder with -O",
            "-i" or "--ignore-errors" => "run each goal by itself",
            "-p" or "--print-data-base" => "`kconf info` prints the variables that the tree uses",
            "-E" or "--eval" or "-I" or "--include-dir" or "-o" or "--old-file" or "--assume-old"
                or "-W" or "--what-if" or "--new-file" or "--assume-new" => "kconf runs no rule of a Makefile",
            _ => null,
        };
        if (remedy is not null)
            throw Usage($"make's option {name} is not supported", remedy);
    }
}
