using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.ConfigFiles;
using Kconfig.Json;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.LookUp;

/// <summary><c>diff</c>.</summary>
internal static class DiffCommand
{
    public static Subcommand Declare()
    {
        var files = Words("FILE", "Two configurations [default: .config.old and .config]", least: 0, most: 2);
        var json = JsonFlag();
        return new("diff", "Compare two configurations, symbol by symbol. Exits with 1 if they differ.")
        {
            Examples = ["kconf diff /proc/config.gz build/.config"],
            Inputs = [files, json],
            ReservesOutput = true,
            Run = (settings, parsed) => Run(settings, parsed.GetWords(files), parsed.GetValue(json)),
        };
    }

    private static int Run(Settings settings, string[] files, bool asJson)
    {
        string before = files.ElementAtOrDefault(0) ?? settings.Workspace.ConfigPath + ".old";
        string after = files.ElementAtOrDefault(1) ?? settings.Workspace.ConfigPath;
        string prefix = settings.Variable("CONFIG_") ?? "CONFIG_";
        var differences = ConfigDiff.Compare(settings.Files.Read(before), settings.Files.Read(after), prefix);
        if (asJson)
            WriteJson(settings.Terminal, differences);
        else
            Print(settings.Terminal, differences);
        return differences.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static void WriteJson(UserTerminal terminal, IEnumerable<ConfigDifference> differences) =>
        terminal.WriteJson(json => json.Objects("differences", differences, difference =>
        {
            json.Text("symbol", difference.Name);
            json.Text("from", difference.Before);
            json.Text("to", difference.After);
        }));

    private static void Print(UserTerminal terminal, IEnumerable<ConfigDifference> differences)
    {
        foreach (var (name, before, after) in differences)
        {
            if (before is null)
                terminal.Write($"+{name} {after}\n", Colour.Green);
            else if (after is null)
                terminal.Write($"-{name} {before}\n", Colour.Red);
            else
                terminal.WriteLine($" {name} {before} -> {after}");
        }
    }
}
