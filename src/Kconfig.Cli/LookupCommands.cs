using System.Text.Json;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary><c>get</c>, <c>show</c>, <c>search</c> and <c>diff</c>.</summary>
internal static class LookupCommands
{
    public static void Add(CommandLine line)
    {
        var json = Json();
        var names = Words("SYMBOL", "With or without CONFIG_", 1);
        line.Add("get", "Print the values of symbols, one on each line.", ["kconf get HZ", "test \"$(kconf get CONFIG_SMP)\" = y"], [names, json],
            (settings, parsed) => Get(settings, parsed.GetValue(names)!, parsed.GetValue(json)));

        var subjects = Words("SYMBOL|FILE[:LINE]", "A symbol, or a place in the sources", 1);
        line.Add("show", "Show all about a symbol, or the condition under which a file or line is compiled.",
            ["kconf show BTRFS_FS", "kconf show fs/btrfs/super.c:420"],
            [subjects, json], (settings, parsed) => ShowCommand.Run(settings, parsed.GetValue(subjects)!, parsed.GetValue(json)));

        var words = Words("WORD", "All must occur, in any order, in the name, prompt or help", 1);
        var limit = Value<int?>("--limit", "N", "Show at most this many [default: 40 on a terminal, and otherwise all]");
        line.Add("search", "Find symbols, best match first. Exits with 1 if there are none.", ["kconf search posix btrfs"], [words, limit, json],
            (settings, parsed) => Search(settings, parsed.GetValue(words)!, parsed.GetValue(limit), parsed.GetValue(json)));

        var files = Words("FILE", "Two configurations [default: .config.old and .config]", 0, 2);
        line.Add("diff", "Compare two configurations, symbol by symbol. Exits with 1 if they differ.",
            ["kconf diff /proc/config.gz build/.config"], [files, json],
            (settings, parsed) => Diff(settings, parsed.GetValue(files) ?? [], parsed.GetValue(json)));
    }

    public static void WriteValue(Utf8JsonWriter json, Configuration configuration, Symbol symbol)
    {
        json.Text("symbol", symbol.Name);
        json.Text("type", symbol.Type.Spelling());
        json.Text("value", configuration.TextOf(symbol));
        json.WriteBoolean("visible", configuration.VisibilityOf(symbol) != Tristate.N);
        json.Text("prompt", symbol.Prompt);
        json.Place(symbol.Location);
    }

    private static int Get(Settings settings, string[] names, bool json)
    {
        settings.Terminal.ReservesOutput = true;
        List<Symbol> symbols = [.. names.Select(name => settings.Workspace.Tree[name])];
        var configuration = settings.Current().Configuration;
        if (json)
            settings.Terminal.WriteJson(writer => writer.Objects("symbols", symbols, symbol => WriteValue(writer, configuration, symbol)));
        else
            symbols.ForEach(symbol => settings.Terminal.WriteLine(configuration.TextOf(symbol)));
        return ExitStatus.Done;
    }

    private static int Search(Settings settings, string[] words, int? limit, bool json)
    {
        var terminal = settings.Terminal;
        terminal.ReservesOutput = true;
        var configuration = settings.Current().Configuration;
        var found = new SymbolSearch(configuration.Tree).Find(string.Join(' ', words));
        List<Symbol> shown = [.. found.Take(limit ?? (terminal.OutputIsTerminal && !json ? 40 : int.MaxValue))];
        if (json)
            terminal.WriteJson(writer => writer.Objects("symbols", shown, symbol => WriteValue(writer, configuration, symbol)));
        foreach (var symbol in json ? [] : shown)
        {
            terminal.Write($"{symbol.Name}={ConfigWriter.Spell(configuration, symbol)}".PadRight(40), Colour.Bold);
            terminal.Write($" {symbol.Prompt}");
            terminal.Write($"{(!symbol.HasPrompt ? "(no prompt)" : configuration.VisibilityOf(symbol) == Tristate.N ? " (hidden)" : "")}  {symbol.Location}\n", Colour.Faint);
        }
        if (found.Count == 0)
            terminal.Report(new Diagnostic(Severity.Note, "no-match", $"nothing matches{configuration.Tree.Suggest(string.Join('_', words))}"));
        else if (shown.Count < found.Count && limit is null)
            terminal.Report(new Diagnostic(Severity.Note, "more", $"{found.Count - shown.Count} more match; add a word, or raise --limit"));
        return found.Count == 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static int Diff(Settings settings, string[] files, bool json)
    {
        var terminal = settings.Terminal;
        string[] paths = files.Length == 2 ? files : [files.FirstOrDefault() ?? settings.Workspace.ConfigPath + ".old", settings.Workspace.ConfigPath];
        var differences = ConfigDiff.Compare(settings.Read(paths[0]), settings.Read(paths[1]),
            settings.Options.Variables.GetValueOrDefault("CONFIG_", "CONFIG_"));
        if (json)
        {
            terminal.WriteJson(writer => writer.Objects("differences", differences, difference =>
            {
                writer.Text("symbol", difference.Name);
                writer.Text("before", difference.Before);
                writer.Text("after", difference.After);
            }));
        }
        foreach (var (name, before, after) in json ? [] : differences)
        {
            if (before is null || after is null)
                terminal.Write($"{(before is null ? '+' : '-')}{name} {before ?? after}\n", before is null ? Colour.Green : Colour.Red);
            else
                terminal.WriteLine($" {name} {before} -> {after}");
        }
        return differences.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }
}
