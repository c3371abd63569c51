using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.LookUp;

/// <summary><c>get</c> and <c>search</c>.</summary>
internal static class LookUpCommands
{
    private const int MostOnTerminal = 40;

    public static Subcommand DeclareGet()
    {
        var names = Words("SYMBOL", "With or without CONFIG_", least: 1);
        var json = JsonFlag();
        return new("get", "Print the values of symbols, one on each line.")
        {
            Examples = ["kconf get HZ", "test \"$(kconf get CONFIG_SMP)\" = y"],
            Inputs = [names, json],
            ReservesOutput = true,
            Run = (settings, parsed) => Get(settings, parsed.GetWords(names), parsed.GetValue(json)),
        };
    }

    public static Subcommand DeclareSearch()
    {
        var words = Words("WORD", "All must occur, in any order, in the name, prompt or help", least: 1);
        string usualLimit = $"{MostOnTerminal} on a terminal, and otherwise all";
        var limit = Value<int?>("--limit", "N", $"Show at most this many [default: {usualLimit}]");
        var json = JsonFlag();
        return new("search", "Find symbols, best match first. Exits with 1 if there are none.")
        {
            Examples = ["kconf search posix btrfs"],
            Inputs = [words, limit, json],
            TakesAssignments = true,
            ReservesOutput = true,
            Run = (settings, parsed) =>
                Search(settings, parsed.GetWords(words), parsed.GetValue(limit), parsed.GetValue(json)),
        };
    }

    private static int Get(Settings settings, string[] names, bool asJson)
    {
        List<Symbol> symbols = [.. names.Select(name => settings.Workspace.Tree[name])];
        var configuration = CurrentConfig.Read(settings.Workspace);
        if (asJson)
            settings.Terminal.WriteJson(json => json.Symbols(configuration, symbols));
        else
            symbols.ForEach(symbol => settings.Terminal.WriteData(configuration.TextOf(symbol) + "\n"));
        return ExitStatus.Done;
    }

    private static int Search(Settings settings, string[] words, int? limit, bool asJson)
    {
        if (limit < 1)
            throw Usage("--limit must be at least 1");
        var terminal = settings.Terminal;
        var configuration = CurrentConfig.Read(settings.Workspace);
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

    private static void PrintMatch(UserTerminal terminal, Configuration configuration, Symbol symbol)
    {
        string hidden = configuration.VisibilityOf(symbol) == Tristate.N ? " (hidden)" : "";
        string standing = symbol.HasPrompt ? hidden : "(no prompt)";
        terminal.Write($"{symbol.Name}={ConfigWriter.Spell(configuration, symbol)}".PadRight(40), Colour.Bold);
        terminal.Write($" {symbol.Prompt}");
        terminal.Write($"{standing}  {symbol.Location}\n", Colour.Faint);
    }
}
