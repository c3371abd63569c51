using Kconfig.Analysis;
using Kconfig.ConfigFiles;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>why</c> and <c>set</c>.</summary>
internal static class ReasonCommands
{
    public static IEnumerable<Subcommand> Declare()
    {
        var subject = Words("SYMBOL[=VALUE]", "A symbol, with or without the value that you want it to have", least: 1, most: 1);
        var timeout = TimeoutOption();
        var json = JsonFlag();
        yield return new("why", "Say why a symbol has its value, or why it does not have another. Exits with 1 if that is impossible.")
        {
            Examples = ["kconf why CRC32", "kconf why BTRFS_FS_POSIX_ACL=y"],
            Inputs = [subject, timeout, json],
            TakesAssignments = true,
            ReservesOutput = true,
            Run = (settings, parsed) => Why(settings, parsed.GetWords(subject)[0], parsed.GetValue(json), parsed.GetDeadline(timeout)),
        };

        var requests = Words("SYMBOL=VALUE", "A bare symbol means =y", least: 1);
        var choosing = new FixOptions();
        yield return new("set", "Reach these values with the fewest other changes. Exits with 1 if that is impossible.")
        {
            Examples = ["kconf set BTRFS_FS_POSIX_ACL=y", "kconf set --yes HZ=1000 SOUND=n"],
            Inputs = [requests, .. choosing.All],
            TakesAssignments = true,
            ReservesOutput = true,
            Run = (settings, parsed) => Set(settings, parsed.GetWords(requests), choosing.From(settings, parsed)),
        };
    }

    private static int Why(Settings settings, string subject, bool asJson, CancellationToken deadline)
    {
        settings.Options = settings.Options with { NamesProbes = true };
        var (terminal, tree) = (settings.Terminal, settings.Workspace.Tree);
        var (symbol, requested) = subject.Contains('=') ? ParseRequest(tree, subject) : (tree[subject], null);
        var configuration = settings.Current();
        string? unmet = requested is null || DroppedValues.Holds(configuration, symbol, requested) ? null : requested;
        var conflict = unmet is null ? null : Fixer.Conflict(tree, [(symbol, unmet)], deadline);
        var explainer = new Explainer(configuration);
        var explanation = conflict ?? (unmet is null ? explainer.Why(symbol) : explainer.WhyNot(symbol, unmet));
        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.SymbolValue(configuration, symbol);
                json.Text("requested", requested);
                json.WriteBoolean("possible", conflict is null);
                json.Object("explanation", () => json.Cause(explanation));
            });
        }
        else
        {
            terminal.Print(explanation);
            if (unmet is not null && conflict is null)
                terminal.WriteLine($"It is possible: `kconf set {symbol}={unmet}` shows how.");
        }
        return conflict is null ? ExitStatus.Done : ExitStatus.Findings;
    }

    private static int Set(Settings settings, string[] requests, FixChooser chooser)
    {
        var configuration = settings.CurrentToRewrite();
        var wanted = requests.Select(text => ParseRequest(configuration.Tree, text));
        return chooser.Offer(Fixer.Solve(configuration, [.. wanted], chooser.Alternatives, chooser.Deadline));
    }

    private static (Symbol Symbol, string Value) ParseRequest(KconfigTree tree, string text)
    {
        string[] parts = text.Split('=', 2);
        var symbol = tree[parts[0]];
        string value = parts.ElementAtOrDefault(1) switch
        {
            null when symbol.IsLogical => "y",
            null => throw new KconfigException("usage", $"{symbol} is {symbol.Type.Spelling()}, so give it a value: {symbol}=VALUE"),
            [_] letter when symbol.IsLogical => letter.ToLowerInvariant(),
            ['"', .. var quoted, '"'] when symbol.Type == SymbolType.String => quoted,
            var plain => plain,
        };
        return (symbol, value);
    }
}
