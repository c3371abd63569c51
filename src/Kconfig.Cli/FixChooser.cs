using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using Kconfig.Analysis;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary>The options of the commands that change <c>.config</c> through the solver.</summary>
internal sealed class FixOptions
{
    private readonly Option<bool> yes = new("--yes", "-y") { Description = "Apply the best way without asking" };
    private readonly Option<bool> dryRun = Flag("--dry-run", "Show the ways, and write nothing");
    private readonly Option<double?> timeout = ReasonCommands.Timeout();
    private readonly Option<bool> json = Json();

    public Option[] All => [yes, dryRun, timeout, json];

    public FixChooser From(Settings settings, ParseResult parsed)
    {
        settings.Terminal.ReservesOutput = true;
        return new(settings, parsed.GetValue(yes), parsed.GetValue(dryRun), parsed.GetValue(json), ReasonCommands.Deadline(parsed.GetValue(timeout)));
    }
}

/// <summary>Shows the ways to reach a goal, lets the user pick one, and writes it.</summary>
internal sealed record FixChooser(Settings Settings, bool Yes, bool DryRun, bool Json, CancellationToken Deadline)
{
    private const int MostFollowing = 12;

    private Terminal Terminal => Settings.Terminal;

    /// <summary>With <c>--yes</c> only the best is used, so no time goes on others.</summary>
    public int Alternatives => Yes && !DryRun ? 1 : 3;

    public static void Write(Utf8JsonWriter json, Fix fix)
    {
        foreach (var (name, changes) in new[] { ("requested", fix.Requested), ("needed", fix.Needed), ("follows", fix.Follows) })
        {
            json.Objects(name, changes, change =>
            {
                json.Text("symbol", change.Symbol.Name);
                json.Text("from", change.From);
                json.Text("to", change.To);
            });
        }
        json.Texts("unmetSelects", fix.UnmetSelects.Select(symbol => symbol.Name));
    }

    public static void Print(Terminal terminal, IReadOnlyList<Fix> fixes)
    {
        foreach (var (index, fix) in fixes.Index())
        {
            if (fixes.Count > 1)
                terminal.Write($"{index + 1}. {Wording.Count(fix.Needed.Count, fix.Requested.Count > 0 ? "other change" : "change")}\n", Colour.Bold);
            Print(terminal, fix);
        }
        if (fixes is [{ Requested: [], Needed: [], Follows: [] }])
            terminal.WriteLine("Nothing needs to change.");
    }

    private static void Print(Terminal terminal, Fix fix)
    {
        static string Brief(Change change) => change.Symbol.Assignment(change.To);
        foreach (var (label, changes) in new[] { ("set", fix.Requested), (fix.Requested.Count > 0 ? "also set" : "set", fix.Needed) })
        {
            foreach (var (index, change) in changes.Index())
            {
                terminal.Write($"  {(index == 0 ? label : ""),-9} ", Colour.Cyan);
                terminal.Write($"{Brief(change),-36}", change.To == "n" ? Colour.Red : Colour.Green);
                terminal.Write($" {(change.Symbol.Prompt is { } prompt ? $"\"{prompt}\"" : "")}  ({change.Symbol.Location})\n", Colour.Faint);
            }
        }
        foreach (var group in fix.Follows.GroupBy(change => change.To is "n" or null).OrderByDescending(group => group.Key))
        {
            terminal.Write($"  {(group.Key ? "goes off" : "follows"),-9} ", Colour.Cyan);
            terminal.WriteLine(Wording.List(group.Select(change => group.Key ? change.Symbol.Name : Brief(change)), most: MostFollowing));
        }
        foreach (var symbol in fix.UnmetSelects)
            terminal.Write($"  {"unmet",-9} {Blockers.UnmetSelect(fix.Result, symbol).Message}\n", Colour.Magenta);
    }

    public int Finish(Solution solution)
    {
        var fixes = solution.Fixes;
        if (!Json && solution.Conflict is { } conflict)
            ReasonCommands.Print(Terminal, conflict);
        if (!Json)
            Print(Terminal, fixes);
        int chosen = fixes.Count == 0 || DryRun ? -1 : Choose(fixes);
        if (chosen >= 0)
            Settings.Workspace.Write(fixes[chosen].Result, Terminal, Settings.Silent || Json);
        if (Json)
        {
            Terminal.WriteJson(json =>
            {
                json.WriteBoolean("possible", fixes.Count > 0);
                json.Text("written", chosen >= 0 ? Settings.Workspace.ConfigPath : null);
                json.Objects("alternatives", fixes, fix => Write(json, fix));
                if (solution.Conflict is { } cause)
                    json.Object("conflict", () => ReasonCommands.Write(json, cause));
            });
        }
        return fixes.Count == 0 ? ExitStatus.Findings : ExitStatus.Done;
    }

    /// <summary>The index of the way to apply, or -1 for none. No one is asked where nothing else must change.</summary>
    public int Choose(IReadOnlyList<Fix> fixes)
    {
        if (Yes || fixes is [{ Needed: [], UnmetSelects: [] }])
            return 0;
        if (!Terminal.InputIsTerminal || Json)
            throw new KconfigException("needs-answer", "other symbols must change too, and there is no terminal on which to ask",
                null, "add --yes to apply the first way, or --dry-run only to look");
        while (true)
        {
            Terminal.Write(fixes.Count == 1 ? "Apply this? [Y/n] " : $"Apply which? [1-{fixes.Count}, or n for none; Enter takes 1] ");
            string? answer = Terminal.ReadLine()?.Trim().ToLowerInvariant();
            if (answer is null or "n" or "no" or "q")
                return -1;
            if (answer is "" or "y" or "yes")
                return 0;
            if (int.TryParse(answer, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= fixes.Count)
                return number - 1;
        }
    }
}
