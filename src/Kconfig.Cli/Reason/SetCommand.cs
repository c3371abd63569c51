using Kconfig.Analysis;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Workflows.Configuring;
using Kconfig.Workflows.Inputs;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Reason;

/// <summary><c>set</c>.</summary>
internal static class SetCommand
{
    public static Subcommand Declare()
    {
        var requests = Words("SYMBOL=VALUE", "A bare symbol means =y", least: 1);
        var choosing = new FixOptions();
        return new("set", "Reach these values with the fewest other changes. Exits with 1 if that is impossible.")
        {
            Examples = ["kconf set BTRFS_FS_POSIX_ACL=y", "kconf set --yes HZ=1000 SOUND=n"],
            Inputs = [requests, .. choosing.All],
            TakesAssignments = true,
            ReservesOutput = true,
            Run = (settings, parsed) => Run(settings, parsed.GetWords(requests), choosing.From(settings, parsed)),
        };
    }

    private static int Run(Settings settings, string[] requests, FixChooser chooser)
    {
        var workspace = settings.Workspace;
        var configuration = CurrentConfig.ReadToRewrite(workspace, settings.Files);
        var wanted = requests.Select(text => Assignments.Parse(configuration.Tree, text));
        var solution = Fixer.Solve(configuration, [.. wanted], chooser.Alternatives, chooser.Deadline)
            .DeepenedBy(new ProbeInquiry(workspace));

        if (!chooser.Json)
            Print(settings.Terminal, solution);
        var chosen = chooser.Choose(solution.Fixes);
        if (chosen is not null)
            workspace.Write(chosen.Result);
        if (chooser.Json)
            WriteJson(settings.Terminal, solution, written: chosen is null ? null : workspace.ConfigPath);
        return solution.Fixes.Count == 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static void Print(UserTerminal terminal, Solution solution)
    {
        if (solution.Conflict is { } conflict)
            terminal.Print(conflict);
        terminal.Print(solution.Fixes);
    }

    private static void WriteJson(UserTerminal terminal, Solution solution, string? written) =>
        terminal.WriteJson(json =>
        {
            json.WriteBoolean("possible", solution.Fixes.Count > 0);
            json.Text("written", written);
            json.Objects("alternatives", solution.Fixes, json.Fix);
            if (solution.Conflict is { } conflict)
                json.Object("conflict", () => json.Cause(conflict));
        });
}
