using Kconfig.Probes;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary><c>info</c> and <c>cache</c>.</summary>
internal static class StatusCommands
{
    public static void Add(CommandLine line)
    {
        var json = Json();
        line.Add("info", "Show the project, dialect and variables that kconf found, and what it found them from.", ["kconf -C u-boot info"], [json],
            (settings, parsed) => Info(settings, parsed.GetValue(json)));

        var action = Words("ACTION", "show or clear [default: show]", 0, 1);
        var clear = Flag("--clear", "The same as the action clear");
        line.Add("cache", "Show or clear the remembered answers of compiler probes.",
            ["kconf cache", "kconf cache clear"], [action, clear, json], (settings, parsed) =>
            Cache(settings, parsed.GetValue(clear) ? "clear" : parsed.GetValue(action)?.FirstOrDefault() ?? "show", parsed.GetValue(json)));
    }

    private static int Info(Settings settings, bool json)
    {
        var (terminal, workspace) = (settings.Terminal, settings.Workspace);
        terminal.ReservesOutput = true;
        var project = workspace.Project;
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
        (string Name, string? Value)[] facts =
        [
            ("project", project.Name), ("version", project.Version), ("recognisedBy", project.RecognisedBy),
                ("dialect", (tree?.Dialect ?? project.Dialect)?.Name),
            ("tree", workspace.Sources.Folder), ("root", workspace.Root),
                ("arch", project.Architecture), ("config", tree is null ? null : workspace.ConfigPath),
        ];
        if (json)
        {
            terminal.WriteJson(writer =>
            {
                Array.ForEach(facts, fact => writer.Text(fact.Name, fact.Value));
                writer.Texts("evidence", project.DialectEvidence);
                writer.WriteNumber("files", tree?.Files.Count ?? 0);
                writer.WriteNumber("symbols", tree?.Symbols.Count ?? 0);
                writer.Object("variables", () => tree?.Variables.ToList().ForEach(variable => writer.Text(variable.Key, variable.Value)));
            });
            return tree is null ? ExitStatus.BadInput : ExitStatus.Done;
        }
        void Line(string label, string text) => terminal.WriteLine($"{label,-14} {text}");
        foreach (var (name, value) in facts.Where(fact => fact.Value is not null))
        {
            Line(name == "recognisedBy" ? "recognised by" : name, value!);
            foreach (string evidence in name == "dialect" ? project.DialectEvidence : [])
                Line("", evidence);
        }
        if (tree is null)
            return ExitStatus.BadInput;
        Line("size", $"{Wording.Count(tree.Symbols.Count, "symbol")} in {Wording.Count(tree.Files.Count, "file")}");
        foreach (var (index, (name, value)) in tree.Variables.Index())
            Line(index == 0 ? "variables" : "", $"{name}={value}");
        return ExitStatus.Done;
    }

    private static int Cache(Settings settings, string action, bool json)
    {
        if (action is not ("show" or "clear"))
            throw new KconfigException("usage", $"the action is show or clear, not '{action}'");
        var cache = ProbeCache.For(settings.Options.Variables);
        if (action == "clear")
            cache.Clear();
        long bytes = File.Exists(cache.FilePath) ? new FileInfo(cache.FilePath).Length : 0;
        if (json)
        {
            settings.Terminal.WriteJson(writer =>
            {
                writer.Text("file", cache.FilePath);
                writer.WriteNumber("answers", cache.Count);
                writer.WriteNumber("bytes", bytes);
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
