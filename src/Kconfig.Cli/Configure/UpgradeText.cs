using Kconfig.Cli.Output;
using Kconfig.Text;
using Kconfig.Workflows.Upgrading;
using static Kconfig.Workflows.Upgrading.UpgradeOutcome;

namespace Kconfig.Cli.Configure;

/// <summary>The report of <c>upgrade</c>, for people.</summary>
internal static class UpgradeText
{
    private const int Width = 100;

    public static Section[] Sections { get; } =
    [
        new("lost", "Lost", Colour.Red, [Lost, Removed]),
        new("offered", "Perhaps renamed; to accept one, use `kconf set`", Colour.Magenta, [Offered]),
        new("carried", "Carried", Colour.Green, [Renamed, Retyped, Needed, Kept, Merged]),
        new("defaults", "Changed values and defaults", Colour.Cyan, [Changed, OldDefault]),
        new("new", "New options", Colour.Cyan, [New]),
        new("folded", "Off and gone, or without a prompt", Colour.Faint, [GoneWhileOff, Promptless]),
    ];

    public static void Print(UserTerminal terminal, UpgradePlan plan, bool unfolds)
    {
        if (plan.Items.Count == 0)
            terminal.WriteLine("Every option keeps its value.");
        foreach (var section in Sections)
        {
            List<UpgradeItem> shown = [.. section.ItemsOf(plan).Where(item => unfolds || !item.IsFolded)];
            if (shown.Count == 0)
                continue;
            terminal.Write($"{section.Title}:\n", Colour.Bold);
            if (section.Outcomes is [New] && !unfolds)
                PrintPacked(terminal, shown.Select(Subject));
            else
                shown.ForEach(item => PrintItem(terminal, item, section.Colour));
        }
        if (!unfolds)
            PrintFolded(terminal, plan);
    }

    private static void PrintItem(UserTerminal terminal, UpgradeItem item, Colour colour)
    {
        terminal.Write($"  {Subject(item)}", colour);
        if (item.Reason.Length > 0)
            terminal.WriteLine($": {item.Reason}");
        else
            terminal.Write(item.Outcome == New ? $"  \"{item.NewSymbol!.Prompt}\"\n" : "\n", Colour.Faint);
    }

    private static string Subject(UpgradeItem item)
    {
        string before = item.OldSymbol?.Assignment(item.From) ?? $"{item.Name}={item.From}";
        if (item.NewSymbol is not { } symbol || (symbol.Name == item.Name && item.Outcome == Lost))
            return before;
        string after = symbol.Assignment(item.To);
        if (item.From is null || before == after)
            return after;
        return symbol.Name == item.Name ? $"{before} -> {after[(symbol.Name.Length + 1)..]}" : $"{before} -> {after}";
    }

    private static void PrintPacked(UserTerminal terminal, IEnumerable<string> words)
    {
        string line = " ";
        foreach (string word in words)
        {
            if (line.Length > 1 && line.Length + word.Length >= Width)
            {
                terminal.WriteLine(line);
                line = " ";
            }
            line += $" {word}";
        }
        terminal.WriteLine(line);
    }

    private static void PrintFolded(UserTerminal terminal, UpgradePlan plan)
    {
        var counts = plan.Items.Where(item => item.IsFolded).CountBy(item => item.Outcome);
        string parts = Wording.List(counts.Select(count => $"{count.Value} {FoldedAs(count.Key)}"));
        if (parts.Length > 0)
            terminal.Write($"Folded (--all lists them): {parts}.\n", Colour.Faint);
    }

    private static string FoldedAs(UpgradeOutcome outcome) => outcome switch
    {
        Removed => "gone with another",
        Offered => "perhaps renamed to no effect",
        Renamed => "under the new name already",
        New => "new and off",
        GoneWhileOff => "off and gone",
        _ => "without a prompt",
    };

    /// <summary>A part of the report, with its key in the JSON.</summary>
    internal sealed record Section(string Key, string Title, Colour Colour, UpgradeOutcome[] Outcomes)
    {
        public IEnumerable<UpgradeItem> ItemsOf(UpgradePlan plan) =>
            plan.Items.Where(item => Outcomes.Contains(item.Outcome));
    }
}
