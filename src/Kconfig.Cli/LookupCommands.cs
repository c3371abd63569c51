using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>get</c>, <c>search</c> and <c>diff</c>.</summary>
internal static class LookupCommands
{
    private const int MostOnTerminal = 40;

    public static IEnumerable<Subcommand> Declare()
    {
        var json = JsonFlag();
        var names = Words("SYMBOL", "With or without CONFIG_", least: 1);
        yield return new("get", "Print the values of symbols, one on each line.")
        {
            Examples = ["kconf get HZ", "test \"$(kconf get CONFIG_SMP)\" = y"],
            Inputs = [names, json],
            ReservesOutput = true,
            Run = (settings, parsed) => Get(settings, parsed.GetWords(names), parsed.GetValue(json)),
        };

        yield return ShowCommand.Declare();

        var words = Words("WORD", "All must occur, in any order, in the name, prompt or help", least: 1);
        var limit = Value<int?>("--limit", "N", $"Show at most this many [default: {MostOnTerminal} on a terminal, and otherwise all]");
        yield return new("search", "Find symbols, best match first. Exits with 1 if there are none.")
        {
            Examples = ["kconf search posix btrfs"],
            Inputs = [words, limit, json],
            TakesAssignments = true,
            ReservesOutput = true,
            Run = (settings, parsed) => Search(settings, parsed.GetWords(words), parsed.GetValue(limit), parsed.GetValue(json)),
        };

        var files = Words("FILE", "Two configurations [default: .config.old and .config]", least: 0, most: 2);
        yield return new("diff", "Compare two configurations, symbol by symbol. Exits with 1 if they differ.")
        {
            Examples = ["kconf diff /proc/config.gz build/.config"],
            Inputs = [files, json],
            ReservesOutput = true,
            Run = (settings, parsed) => Diff(settings, parsed.GetWords(files), parsed.GetValue(json)),
        };
    }

    private static int Get(Settings settings, string[] names, bool asJson)
    {
        List<Symbol> symbols = [.. names.Select(name => settings.Workspace.Tree[name])];
        var configuration = settings.Current();
        if (asJson)
            settings.Terminal.WriteJson(json => json.Symbols(configuration, symbols));
        else
            symbols.ForEach(symbol => settings.Terminal.WriteLine(configuration.TextOf(symbol)));
        return ExitStatus.Done;
    }

    private static int Search(Settings settings, string[] words, int? limit, bool asJson)
    {
        if (limit < 1)
            throw new KconfigException("usage", "--limit must be at least 1");
        var terminal = settings.Terminal;
        var configuration = settings.Current();
        var found = new SymbolSearch(configuration.Tree).Find(string.Join(' ', words));
        int usualLimit = terminal.OutputIsTerminal && !asJson ? MostOnTerminal : int.MaxValue;
        List<Symbol> shown = [.. found.Take(limit ?? usualLimit)];
        if (asJson)
            terminal.WriteJson(json => json.Symbols(configuration, shown));
        else
            shown.ForEach(symbol => PrintMatch(terminal, configuration, symbol));

        if (found.Count == 0)
            terminal.Note("no-match", $"nothing matches{configuration.Tree.Suggest(string.Join('_', words))}");
        else if (shown.Count < found.Count && limit is null)
            terminal.Note("more", $"{found.Count - shown.Count} more match; add a word, or raise --limit");
        return found.Count == 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static void PrintMatch(Terminal terminal, Configuration configuration, Symbol symbol)
    {
        string hidden = configuration.VisibilityOf(symbol) == Tristate.N ? " (hidden)" : "";
        string standing = symbol.HasPrompt ? hidden : "(no prompt)";
        terminal.Write($"{symbol.Name}={ConfigWriter.Spell(configuration, symbol)}".PadRight(40), Colour.Bold);
        terminal.Write($" {symbol.Prompt}");
        terminal.Write($"{standing}  {symbol.Location}\n", Colour.Faint);
    }

    private static int Diff(Settings settings, string[] files, bool asJson)
    {
        string before = files.ElementAtOrDefault(0) ?? settings.Workspace.ConfigPath + ".old";
        string after = files.ElementAtOrDefault(1) ?? settings.Workspace.ConfigPath;
        string prefix = settings.Variable("CONFIG_") ?? "CONFIG_";
        var differences = ConfigDiff.Compare(settings.Read(before), settings.Read(after), prefix);
        if (asJson)
            WriteJson(settings.Terminal, differences);
        else
            Print(settings.Terminal, differences);
        return differences.Count > 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    private static void WriteJson(Terminal terminal, IEnumerable<ConfigDifference> differences) =>
        terminal.WriteJson(json => json.Objects("differences", differences, difference =>
        {
            json.Text("symbol", difference.Name);
            json.Text("from", difference.Before);
            json.Text("to", difference.After);
        }));

    private static void Print(Terminal terminal, IEnumerable<ConfigDifference> differences)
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
