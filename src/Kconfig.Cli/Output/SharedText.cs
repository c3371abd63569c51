using Kconfig.Analysis;
using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Cli.Output;

/// <summary>The text that several commands print: explanations, and the solver's ways to a goal.</summary>
internal static class SharedText
{
    private const int MostFollowing = 12;

    /// <summary>Ends a line, with the place that it speaks of if there is one.</summary>
    public static void EndLine(this UserTerminal terminal, Location? location) =>
        terminal.Write(location is { } at ? $"  ({at})\n" : "\n", Colour.Faint);

    public static void Print(this UserTerminal terminal, Cause cause, string lead = "", string indent = "")
    {
        terminal.Write(lead, Colour.Faint);
        terminal.Write(cause.Text);
        terminal.EndLine(cause.Location);
        foreach (var reason in cause.Because)
            terminal.Print(reason, indent + "  - ", indent + "    ");
    }

    public static void Print(this UserTerminal terminal, IReadOnlyList<Fix> fixes)
    {
        foreach (var (index, fix) in fixes.Index())
        {
            // The goal of `cover` is code, so there no change is a requested one.
            bool hasRequests = fix.Requested.Count > 0;
            string heading = Wording.Count(fix.Needed.Count, hasRequests ? "other change" : "change");
            if (fixes.Count > 1)
                terminal.Write($"{index + 1}. {heading}\n", Colour.Bold);
            foreach (var (row, loss) in fix.Losses.Index())
                PrintRow(terminal, row == 0 ? "you lose" : "", loss.Symbol.Name, Colour.Red, loss.Symbol);
            PrintChanges(terminal, "set", fix.Requested);
            PrintChanges(terminal, hasRequests ? "also set" : "set", fix.Needed);
            PrintEffects(terminal, fix);
        }
        if (fixes is [{ Requested: [], Needed: [], Follows: [] }])
            terminal.WriteLine("Nothing needs to change.");
    }

    private static void PrintEffects(UserTerminal terminal, Fix fix)
    {
        var following = fix.Follows.Where(change => !change.GoesOff);
        PrintList(terminal, "goes off", fix.OthersOff.Select(change => change.Symbol.Name));
        PrintList(terminal, "follows", following.Select(change => change.Symbol.Assignment(change.To)));
        var facts = new SymbolFacts(fix.Result);
        foreach (var symbol in fix.UnmetSelects)
            terminal.Write($"{Label("unmet")}{facts.UnmetSelect(symbol)!.Message}\n", Colour.Magenta);
    }

    private static void PrintChanges(UserTerminal terminal, string label, IReadOnlyList<Change> changes)
    {
        foreach (var (index, (symbol, _, value)) in changes.Index())
        {
            var colour = value == "n" ? Colour.Red : Colour.Green;
            PrintRow(terminal, index == 0 ? label : "", symbol.Assignment(value), colour, symbol);
        }
    }

    private static void PrintRow(UserTerminal terminal, string label, string text, Colour colour, Symbol symbol)
    {
        string prompt = symbol.Prompt is null ? "" : $"\"{symbol.Prompt}\"";
        terminal.Write(Label(label), Colour.Cyan);
        terminal.Write(text.PadRight(36), colour);
        terminal.Write($" {prompt}  ({symbol.Location})\n", Colour.Faint);
    }

    private static void PrintList(UserTerminal terminal, string label, IEnumerable<string> items)
    {
        if (!items.Any())
            return;
        terminal.Write(Label(label), Colour.Cyan);
        terminal.WriteLine(Wording.List(items, most: MostFollowing));
    }

    private static string Label(string text) => $"  {text,-9} ";
}
