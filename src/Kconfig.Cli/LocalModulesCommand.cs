using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Sources;
using Kconfig.Conf;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Cli;

/// <summary><c>localmodconfig</c> and <c>localyesconfig</c>.</summary>
internal static class LocalModulesCommand
{
    public static Subcommand[] Declare() =>
    [
        Declare("localmodconfig", "Switch off the modules that are not loaded.", buildIn: false),
        Declare("localyesconfig", "Switch off the modules that are not loaded, and build in those that are.", buildIn: true),
    ];

    private static Subcommand Declare(string name, string description, bool buildIn) =>
        new(name, $"{description} LSMOD names saved lsmod output, and LMC_KEEP paths to spare.")
        {
            Examples = [$"kconf -O build {name}", $"kconf LSMOD=laptop.lsmod LMC_KEEP=drivers/usb:fs {name}"],
            Run = (settings, _) => Run(settings, buildIn),
        };

    private static int Run(Settings settings, bool buildIn)
    {
        var (workspace, terminal) = (settings.Workspace, settings.Terminal);
        var loaded = LoadedModules(settings);
        string[] spared = settings.Variable("LMC_KEEP")?.Split(':', StringSplitOptions.RemoveEmptyEntries) ?? [];
        var configuration = settings.ToRewrite(workspace.Run([new Step(ConfMode.OldDefconfig)], terminal));
        var (result, missing) = LocalModules.Trim(new BuildMap(workspace), configuration, loaded, spared, buildIn);
        if (missing.Count > 0)
            terminal.Report(Diagnostic.Warning("module-not-built", $"the configuration does not build these loaded modules: {Wording.List(missing)}"));
        workspace.Write(result, terminal, settings.Silent);
        return ExitStatus.Done;
    }

    private static IEnumerable<string> LoadedModules(Settings settings)
    {
        string source = settings.Variable("LSMOD") is [_, ..] saved ? saved : "/proc/modules";
        string listing = settings.TryRead(source)?.Text
            ?? throw new KconfigException("missing-file", $"there is no {source}", null, "save the output of lsmod in a file, and name it in LSMOD");
        // As with make, LSMOD may name a script that prints the list.
        if (listing.StartsWith("#!", StringComparison.Ordinal))
            listing = RunScript(settings, source);
        return listing.Split('\n').Select(row => row.Trim().Split(' ', '\t')[0]).Where(name => name is not ("" or "Module"));
    }

    // A script that did not run must not pass for one that found no module loaded.
    private static string RunScript(Settings settings, string script) =>
        settings.Workspace.Host.Run($@"{QuoteForShell(settings.FullPath(script))} && printf '\0'") is [.. var output, 0]
            ? RawText.Decode(output)
            : throw new KconfigException("shell-failed", $"{script} failed, so the loaded modules are not known");

    private static string QuoteForShell(string word) => $"'{word.Replace("'", @"'\''")}'";
}
