using System.Text.Json;
using Kconfig.Model;
using Kconfig.Probes;
using Kconfig.Projects;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>info</c> and <c>cache</c>.</summary>
internal static class StatusCommands
{
    public static IEnumerable<Subcommand> Declare()
    {
        var json = JsonFlag();
        yield return new("info", "Show the project, dialect and variables that kconf found, and what it found them from.")
        {
            Examples = ["kconf -C u-boot info"],
            Inputs = [json],
            ReservesOutput = true,
            Run = (settings, parsed) => Info(settings, parsed.GetValue(json)),
        };

        var action = Words("ACTION", "show or clear [default: show]", least: 0, most: 1);
        var clear = Flag("--clear", "The same as the action clear");
        yield return new("cache", "Show or clear the remembered answers of compiler probes.")
        {
            Examples = ["kconf cache", "kconf cache clear"],
            Inputs = [action, clear, json],
            Run = (settings, parsed) => Cache(settings, parsed.GetValue(clear) ? "clear" : parsed.GetWords(action).FirstOrDefault(), parsed.GetValue(json)),
        };
    }

    private static int Info(Settings settings, bool asJson)
    {
        var (terminal, workspace) = (settings.Terminal, settings.Workspace);
        KconfigTree? tree = null;
        try
        {
            tree = workspace.Tree;
        }
        catch (KconfigException e)
        {
            // What was found so far may be just what explains the errors.
            terminal.Report(e);
        }
        if (asJson)
            terminal.WriteJson(json => WriteInfo(json, workspace, tree));
        else
            PrintInfo(terminal, workspace, tree);
        return tree is null ? ExitStatus.BadInput : ExitStatus.Done;
    }

    private static (string Name, string? Value)[] Facts(Workspace workspace, KconfigTree? tree) =>
    [
        ("project", workspace.Project.Name),
        ("version", IfKnown(() => workspace.Project.Version)),
        ("recognisedBy", workspace.Project.RecognisedBy),
        ("dialect", (tree?.Dialect ?? workspace.Project.Dialect)?.Name),
        ("tree", workspace.Sources.Folder),
        ("root", IfKnown(() => workspace.Root)),
        ("arch", IfKnown(() => workspace.Project.Architecture)),
        ("config", tree is null ? null : workspace.ConfigPath),
    ];

    // These come from the Makefile, and loading has already reported why that cannot be followed.
    private static string? IfKnown(Func<string?> fact)
    {
        try
        {
            return fact();
        }
        catch (KconfigException)
        {
            return null;
        }
    }

    private static void WriteInfo(Utf8JsonWriter json, Workspace workspace, KconfigTree? tree)
    {
        foreach (var (name, value) in Facts(workspace, tree))
            json.Text(name, value);
        json.Texts("evidence", workspace.Project.DialectEvidence);
        json.WriteNumber("files", tree?.Files.Count ?? 0);
        json.WriteNumber("symbols", tree?.Symbols.Count ?? 0);
        json.Object("variables", () =>
        {
            foreach (var (name, value) in tree?.Variables.AsEnumerable() ?? [])
                json.Text(name, value);
        });
    }

    private static void PrintInfo(Terminal terminal, Workspace workspace, KconfigTree? tree)
    {
        void Print(string label, params IEnumerable<string> lines)
        {
            foreach (var (index, line) in lines.Index())
                terminal.WriteLine($"{(index == 0 ? label : ""),-14} {line}");
        }

        foreach (var (name, value) in Facts(workspace, tree))
        {
            if (value is null)
                continue;
            Print(name == "recognisedBy" ? "recognised by" : name, value);
            if (name == "dialect")
                Print("", workspace.Project.DialectEvidence);
        }
        if (tree is null)
            return;
        Print("size", $"{Wording.Count(tree.Symbols.Count, "symbol")} in {Wording.Count(tree.Files.Count, "file")}");
        Print("variables", tree.Variables.Select(variable => $"{variable.Key}={variable.Value}"));
    }

    private static int Cache(Settings settings, string? action, bool asJson)
    {
        if (action is not (null or "show" or "clear"))
            throw new KconfigException("usage", $"the action is show or clear, not '{action}'");
        var cache = ProbeCache.For(settings.Options.Variables);
        if (action == "clear")
            cache.Clear();
        long bytes = File.Exists(cache.FilePath) ? new FileInfo(cache.FilePath).Length : 0;
        if (asJson)
        {
            settings.Terminal.WriteJson(json =>
            {
                json.Text("file", cache.FilePath);
                json.WriteNumber("answers", cache.Count);
                json.WriteNumber("bytes", bytes);
            });
        }
        else
        {
            settings.Terminal.WriteLine(cache.FilePath is null
                ? "there is no cache, as neither XDG_CACHE_HOME nor HOME is set"
                : $"{cache.FilePath}: {Wording.Count(cache.Count, "answer")}, {bytes} bytes of at most {ProbeCache.MostBytes}");
        }
        return ExitStatus.Done;
    }
}
