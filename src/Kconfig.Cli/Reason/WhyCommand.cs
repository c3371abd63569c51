using Kconfig.Analysis;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Workflows.Configuring;
using Kconfig.Workflows.Inputs;
using Kconfig.Workflows.Reasoning;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Reason;

/// <summary><c>why</c>.</summary>
internal static class WhyCommand
{
    public static Subcommand Declare()
    {
        const string Meaning = "A symbol, with or without the value that you want it to have";
        const string Description =
            "Say why a symbol has its value, or why it does not have another. Exits with 1 if that is impossible.";
        var subject = Words("SYMBOL[=VALUE]", Meaning, least: 1, most: 1);
        var timeout = TimeoutOption();
        var json = JsonFlag();
        return new("why", Description)
        {
            Examples = ["kconf why CRC32", "kconf why BTRFS_FS_POSIX_ACL=y"],
            Inputs = [subject, timeout, json],
            TakesAssignments = true,
            ReservesOutput = true,
            Run = (settings, parsed) =>
                Run(settings, parsed.GetWord(subject)!, parsed.GetValue(json), parsed.GetDeadline(timeout)),
        };
    }

    private static int Run(Settings settings, string subject, bool asJson, CancellationToken deadline)
    {
        var terminal = settings.Terminal;
        var tree = settings.Workspace.Tree;
        var (symbol, requested) = subject.Contains('=') ? Assignments.Parse(tree, subject) : (tree[subject], null);
        var configuration = CurrentConfig.Read(settings.Workspace);
        var answer = WhyAnswer.Ask(configuration, symbol, requested, deadline);
        var explanation = new ProbeInquiry(settings.Workspace).Deepen(answer.Explanation);
        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.SymbolValue(configuration, symbol);
                json.Text("requested", requested);
                json.WriteBoolean("possible", answer.IsPossible);
                json.Object("explanation", () => json.Cause(explanation));
            });
        }
        else
        {
            terminal.Print(explanation);
            if (answer is { Holds: false, IsPossible: true })
                terminal.WriteLine($"It is possible: `kconf set {symbol}={requested}` shows how.");
        }
        return answer.IsPossible ? ExitStatus.Done : ExitStatus.Findings;
    }
}
