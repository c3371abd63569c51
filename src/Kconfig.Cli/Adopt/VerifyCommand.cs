using System.Text.Json;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Text;
using Kconfig.Workflows.Adopting;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Adopt;

/// <summary><c>verify</c>.</summary>
internal static class VerifyCommand
{
    private const int UsualCount = 5;
    private const int UsualSeconds = 300;

    public static Subcommand Declare()
    {
        const string Description =
            "Compare kconf's results with the project's own tool's, in a copy of the tree. Exits with 1 if any differ.";
        var names = Words("NAME", "Goals and defconfigs [default: all, and some random configurations]", least: 0);
        var count = Value<int?>("--count", "N", $"How many random configurations [default: {UsualCount}]");
        var limit = Value<int?>("--tool-timeout", "SECONDS", $"For each run of make [default: {UsualSeconds}]");
        var json = JsonFlag();
        return new("verify", Description)
        {
            Examples = ["kconf verify", "kconf ARCH=arm verify allnoconfig imx_v6_v7_defconfig"],
            Inputs = [names, count, limit, json],
            ReservesOutput = true,
            Run = (settings, parsed) =>
            {
                if (parsed.GetValue(count) < 0 || parsed.GetValue(limit) < 1)
                    throw Usage("--count must be 0 or more, and --tool-timeout 1 or more");
                var verifier = new Verifier(settings.Workspace)
                {
                    RandomCount = parsed.GetValue(count) ?? UsualCount,
                    Timeout = TimeSpan.FromSeconds(parsed.GetValue(limit) ?? UsualSeconds),
                    Progress = settings.Terminal.Progress,
                };
                return Report(settings.Terminal, verifier.Run(parsed.GetWords(names)), parsed.GetValue(json));
            },
        };
    }

    private static int Report(UserTerminal terminal, IEnumerable<Trial> running, bool asJson)
    {
        List<Trial> trials = [];
        foreach (var trial in running)
        {
            trials.Add(trial);
            if (!asJson)
                Print(terminal, trial);
        }
        int CountOf(Verdict verdict) => trials.Count(trial => trial.Verdict == verdict);
        string all = Wording.Count(trials.Count, "configuration");
        if (asJson)
            terminal.WriteJson(json => json.Objects("trials", trials, trial => Write(json, trial)));
        else
            terminal.WriteLine($"{CountOf(Verdict.Identical)} of {all} identical");

        if (CountOf(Verdict.Different) > 0)
            return ExitStatus.Findings;
        if (CountOf(Verdict.Identical) == 0)
            throw new KconfigException("verify", "the project's own tool gave no result, so nothing was compared");
        return ExitStatus.Done;
    }

    private static void Print(UserTerminal terminal, Trial trial)
    {
        terminal.Write($"{trial.Name}: ", Colour.Bold);
        switch (trial)
        {
            case { Verdict: Verdict.Identical }:
                terminal.Write("identical\n", Colour.Green);
                break;
            case { Verdict: Verdict.ToolFailed }:
                terminal.Write("not compared, as the project's tool failed\n", Colour.Magenta);
                terminal.WriteLine($"  {trial.Theirs!.Replace("\n", "\n  ")}");
                break;
            case { Line: 0 }:
                terminal.Write("kconf failed\n", Colour.Red);
                terminal.WriteLine($"  {trial.Ours}");
                break;
            default:
                terminal.Write($"line {trial.Line} differs\n", Colour.Red);
                terminal.WriteLine($"  its tool  {trial.Theirs ?? "(the end)"}");
                terminal.WriteLine($"  kconf     {trial.Ours ?? "(the end)"}");
                break;
        }
        if (trial.Switch is var (name, value))
            terminal.WriteLine($"  they agree with the switch {name} set to {value}, in kconf.json");
        terminal.Flush();
    }

    private static void Write(Utf8JsonWriter json, Trial trial)
    {
        json.Text("name", trial.Name);
        json.Text("verdict", trial.Verdict.Slug());
        json.WriteNumber("line", trial.Line);
        json.Text("theirs", trial.Theirs);
        json.Text("ours", trial.Ours);
        json.Text("switch", trial.Switch?.Name);
        json.Text("value", trial.Switch?.Value);
    }
}
