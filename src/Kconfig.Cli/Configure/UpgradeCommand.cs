using System.CommandLine;
using System.Text.Json;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Text;
using Kconfig.Workflows.Upgrading;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.Configure;

/// <summary><c>upgrade</c>.</summary>
internal sealed class UpgradeCommand
{
    private readonly Argument<string[]> config =
        Words("CONFIG", "The file to carry [default: .config, or else the old tree's]", least: 0, most: 1);
    private readonly Option<string> from =
        Value<string>("--from", "OLD_TREE", "The tree that the file was made for, or a build folder of it");
    private readonly Option<string> fromDialect =
        Value<string>("--from-dialect", "NAME", "The old tree's dialect [default: --dialect, or read from that tree]");
    private readonly Option<bool> all = Flag("--all", "List what is folded too");
    private readonly Option<bool> yes = new("--yes", "-y") { Description = "Write the result without asking" };
    private readonly Option<bool> dryRun = Flag("--dry-run", "Show the report, and write nothing");
    private readonly Option<double?> timeout = TimeoutOption();
    private readonly Option<bool> json = JsonFlag();

    public static Subcommand Declare()
    {
        var command = new UpgradeCommand();
        return new("upgrade", "Carry a configuration from an older tree, following renames and keeping what was on.")
        {
            Examples =
            [
                "kconf upgrade --from ../linux-6.1 --dry-run",
                "kconf -O build upgrade --from ../linux-6.1 /boot/config-6.1.0-40-amd64 --yes",
            ],
            Inputs = command.Inputs,
            ReservesOutput = true,
            Run = command.Run,
        };
    }

    private Symbol[] Inputs => [config, from, fromDialect, all, yes, dryRun, timeout, json];

    private static bool Ask(UserTerminal terminal)
    {
        while (true)
        {
            terminal.Write("Write this? [Y/n] ");
            string? answer = terminal.ReadLine()?.Trim().ToLowerInvariant();
            if (answer is null or "n" or "no" or "q")
                return false;
            if (answer is "" or "y" or "yes")
                return true;
        }
    }

    private static void WriteItem(Utf8JsonWriter json, UpgradeItem item)
    {
        var symbol = item.NewSymbol ?? item.OldSymbol;
        json.Text("kind", item.Outcome.Slug());
        json.Text("symbol", item.Name);
        json.Text("newSymbol", item.NewSymbol?.Name);
        json.Text("from", item.From);
        json.Text("to", item.To);
        json.Text("reason", item.Reason is "" ? null : item.Reason);
        json.Text("prompt", symbol?.Prompt);
        json.Place(symbol?.Location);
        json.WriteBoolean("folded", item.IsFolded);
    }

    private static void WriteJson(UserTerminal terminal, UpgradePlan plan, bool isWritten) => terminal.WriteJson(json =>
    {
        json.WriteNumber("version", 1);
        json.Text("written", isWritten ? plan.ConfigPath : null);
        foreach (var section in UpgradeText.Sections)
            json.Objects(section.Key, section.ItemsOf(plan), item => WriteItem(json, item));
    });

    private int Run(Settings settings, ParseResult parsed)
    {
        string tree = parsed.GetValue(from) ?? throw Usage(
            "upgrade needs --from OLD_TREE", "without the old tree, use `kconf olddefconfig --explain`");
        bool asJson = parsed.GetValue(json);
        if (asJson)
            settings.ReserveOutputForJson();
        var source = new UpgradeSource(tree)
        {
            Config = parsed.GetWord(config),
            Dialect = parsed.GetValue(fromDialect),
        };
        using var plan = UpgradePlan.Make(settings.Connected, source, settings.Files, parsed.GetDeadline(timeout));

        if (!asJson)
            UpgradeText.Print(settings.Terminal, plan, unfolds: parsed.GetValue(all));
        bool writes = !parsed.GetValue(dryRun) && (parsed.GetValue(yes) || Agrees(settings.Terminal, plan, asJson));
        if (writes)
            plan.Write();
        if (asJson)
            WriteJson(settings.Terminal, plan, writes);
        return ExitStatus.Done;
    }

    // As with `set`: other settings change only by consent, and a person at a terminal is also asked before a loss.
    private static bool Agrees(UserTerminal terminal, UpgradePlan plan, bool asJson)
    {
        if (!plan.Items.Any(item => item.Outcome == UpgradeOutcome.Needed))
        {
            bool loses = plan.Items.Any(item => item.Outcome is UpgradeOutcome.Lost or UpgradeOutcome.Removed);
            return !loses || asJson || !terminal.IsInteractive || Ask(terminal);
        }
        if (terminal.InputIsTerminal && !asJson)
            return Ask(terminal);
        string obstacle = asJson ? "--json asks no questions" : "there is no terminal on which to ask";
        const string Remedy = "add --yes to write the result, or --dry-run only to look";
        throw new KconfigException("needs-answer", $"other symbols must change too, and {obstacle}", null, Remedy);
    }
}
