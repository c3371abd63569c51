using Kconfig.Cli.Input;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Configure;

/// <summary>Starts the language server, which is an executable of its own for the same reason as menuconfig.</summary>
internal static class LanguageServerCommand
{
    private const string Description = "Be an editor's language server, on standard input and output.";

    public static Subcommand Declare()
    {
        var trust = Flag("--trust", "Let the tree run its commands, whatever the editor's settings say");
        var stdio = Flag("--stdio", "Has no effect; some editors pass it");
        return new("lsp", Description)
        {
            Examples = ["kconf lsp", "kconf -O build --arch arm64 lsp --trust"],
            Inputs = [trust, stdio],
            Run = (settings, parsed) => Companion.Run("kconf-lsp", settings, parsed.GetValue(trust) ? ["trust="] : []),
        };
    }
}
