using System.Text.Json;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Probes;
using Kconfig.Text;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Status;

/// <summary><c>cache</c>.</summary>
internal static class CacheCommand
{
    public static Subcommand Declare()
    {
        var action = Words("ACTION", "show or clear [default: show]", least: 0, most: 1);
        var clear = Flag("--clear", "The same as the action clear");
        var json = JsonFlag();
        return new("cache", "Show or clear the remembered compiler probes, and say why the last run missed.")
        {
            Examples = ["kconf cache", "kconf cache clear"],
            Inputs = [action, clear, json],
            Run = (settings, parsed) =>
                Run(settings, parsed.GetValue(clear) ? "clear" : parsed.GetWord(action), parsed.GetValue(json)),
        };
    }

    private static int Run(Settings settings, string? action, bool asJson)
    {
        if (action is not (null or "show" or "clear"))
            throw Usage($"the action is show or clear, not '{action}'");
        var terminal = settings.Terminal;
        var cache = ProbeCache.For(settings.AllVariables);
        if (action == "clear")
            cache.Clear();

        long bytes = File.Exists(cache.FilePath) ? new FileInfo(cache.FilePath).Length : 0;
        var lastUse = cache.LastUse;
        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.Text("file", cache.FilePath);
                json.WriteNumber("answers", cache.Count);
                json.WriteNumber("bytes", bytes);
                WriteLastRun(json, lastUse);
            });
        }
        else if (cache.FilePath is null)
        {
            terminal.WriteLine("there is no cache, as neither XDG_CACHE_HOME nor HOME is set");
        }
        else
        {
            string answers = Wording.Count(cache.Count, "answer");
            terminal.WriteLine($"{cache.FilePath}: {answers}, {bytes} bytes of at most {ProbeCache.Capacity}");
            if (lastUse is not null)
                PrintLastRun(terminal, lastUse);
        }
        return ExitStatus.Done;
    }

    private static void PrintLastRun(UserTerminal terminal, CacheUse use)
    {
        string recalled = Wording.Count(use.Recalled, "answer");
        terminal.WriteLine($"the last run recalled {recalled} and ran {Wording.Count(use.Ran, "command")}");
        foreach (string reason in use.Reasons)
            terminal.WriteLine($"  {reason}");
    }

    private static void WriteLastRun(Utf8JsonWriter json, CacheUse? use)
    {
        if (use is null)
        {
            json.WriteNull("lastRun");
            return;
        }
        json.Object("lastRun", () =>
        {
            json.WriteNumber("recalled", use.Recalled);
            json.WriteNumber("ran", use.Ran);
            json.Texts("reasons", use.Reasons);
        });
    }
}
