using System.CommandLine;
using System.Text.Json;
using Kconfig.Analysis;
using static Kconfig.Cli.CommandLine;

namespace Kconfig.Cli;

/// <summary><c>why</c>, <c>set</c> and <c>export</c>.</summary>
internal static class ReasonCommands
{
    public static void Add(CommandLine line)
    {
        var (json, timeout) = (Json(), Timeout());
        var subject = Words("SYMBOL[=VALUE]", "A symbol, with or without the value that you want it to have", 1, 1);
        line.Add("why", "Say why a symbol has its value, or why it does not have another. Exits with 1 if that is impossible.",
            ["kconf why CRC32", "kconf why BTRFS_FS_POSIX_ACL=y"], [subject, timeout, json],
            (settings, parsed) => Why(settings, parsed.GetValue(subject)![0], parsed.GetValue(json), Deadline(parsed.GetValue(timeout))));

        var requests = Words("SYMBOL=VALUE", "A bare symbol means =y", 1);
        var choosing = new FixOptions();
        line.Add("set", "Reach these values with the fewest other changes. Exits with 1 if that is impossible.",
            ["kconf set BTRFS_FS_POSIX_ACL=y", "kconf set --yes HZ=1000 SOUND=n"], [requests, .. choosing.All], (settings, parsed) =>
            {
                var chooser = choosing.From(settings, parsed);
                var configuration = settings.Current().Configuration;
                return chooser.Finish(Fixer.Solve(configuration,
                    [.. parsed.GetValue(requests)!.Select(text => ParseRequest(configuration.Tree, text))], chooser.Alternatives, chooser.Deadline));
            });

        var format = Value<string>("--format", "FORMAT", "dimacs, json or dot");
        format.AcceptOnlyFromAmong("dimacs", "json", "dot").Required = true;
        var centre = Words("SYMBOL", "For dot: the symbol whose neighbourhood to draw", 0, 1);
        var depth = Value<int?>("--depth", "N", "For dot: how many links to follow [default: 1]");
        var anyToolchain = FindingsCommand.AnyToolchain();
        line.Add("export", "Print the tree for other tools.",
            ["kconf export --format dimacs > x86.cnf", "kconf export --format dot BTRFS_FS | dot -Tsvg > btrfs.svg"],
            [format, centre, depth, anyToolchain], (settings, parsed) =>
                Export(settings, parsed.GetValue(format)!, parsed.GetValue(centre)?.FirstOrDefault(),
                    parsed.GetValue(depth) ?? 1, parsed.GetValue(anyToolchain)));
    }

    public static Option<double?> Timeout() => Value<double?>("--timeout", "SECONDS", "Give up after this long, and exit with 3");

    public static CancellationToken Deadline(double? seconds) => seconds switch
    {
        null => CancellationToken.None,
        0 => new CancellationToken(canceled: true),
        > 0 and < 1e6 => new CancellationTokenSource(TimeSpan.FromSeconds(seconds.Value)).Token,
        _ => throw new KconfigException("usage", "--timeout needs a number of seconds, from 0 to a million"),
    };

    public static void Print(Terminal terminal, Cause cause, string lead = "", string indent = "")
    {
        terminal.Write(lead, Colour.Faint);
        terminal.Write(cause.Text);
        terminal.Write(cause.Location is { } at ? $"  ({at})\n" : "\n", Colour.Faint);
        foreach (var reason in cause.Because)
            Print(terminal, reason, indent + "  - ", indent + "    ");
    }

    public static void Write(Utf8JsonWriter json, Cause cause)
    {
        json.Text("text", cause.Text);
        json.Text("symbol", cause.Symbol?.Name);
        json.Place(cause.Location);
        json.Objects("because", cause.Because, reason => Write(json, reason));
    }

    private static (Model.Symbol, string) ParseRequest(KconfigTree tree, string text)
    {
        string[] parts = text.Split('=', 2);
        var symbol = tree[parts[0]];
        string value = parts.ElementAtOrDefault(1)
            ?? (symbol.IsLogical ? "y" : throw new KconfigException("usage", $"{symbol} is {symbol.Type.Spelling()}, so give it a value: {symbol}=VALUE"));
        return (symbol, symbol.IsLogical && value.Length == 1 ? value.ToLowerInvariant()
            : value is ['"', .. var inner, '"'] && symbol.Type == SymbolType.String ? inner : value);
    }

    private static int Why(Settings settings, string subject, bool json, CancellationToken deadline)
    {
        var terminal = settings.Terminal;
        terminal.ReservesOutput = true;
        settings.Options = settings.Options with { NamesProbes = true };
        var tree = settings.Workspace.Tree;
        var (symbol, value) = subject.Contains('=') ? ParseRequest(tree, subject) : (tree[subject], null);
        var configuration = settings.Current().Configuration;
        var explainer = new Explainer(configuration);
        bool holds = value is null || DroppedValues.Holds(configuration, symbol, value);
        var present = holds ? explainer.Why(symbol) : explainer.WhyNot(symbol, value!);
        var conflict = holds ? null : Fixer.Conflict(tree, [(symbol, value!)], deadline);
        if (json)
        {
            terminal.WriteJson(writer =>
            {
                LookupCommands.WriteValue(writer, configuration, symbol);
                writer.Text("requested", value);
                writer.WriteBoolean("possible", conflict is null);
                writer.Object("explanation", () => Write(writer, conflict ?? present));
            });
        }
        else
        {
            Print(terminal, conflict ?? present);
            if (!holds && conflict is null)
                terminal.WriteLine($"It is possible: `kconf set {symbol}={value}` shows how.");
        }
        return conflict is null ? ExitStatus.Done : ExitStatus.Findings;
    }

    private static int Export(Settings settings, string format, string? centre, int depth, bool anyToolchain)
    {
        var terminal = settings.Terminal;
        terminal.ReservesOutput = true;
        if (format == "dot" != centre is not null)
            throw new KconfigException("usage", centre is null
                ? "dot needs a symbol, whose neighbourhood it draws"
                : $"{format} is of the whole tree, and takes no symbol");
        settings.Options = settings.Options with { NamesProbes = anyToolchain };
        var tree = settings.Workspace.Tree;
        if (format != "json")
        {
            terminal.Write(centre is null ? Exporter.Dimacs(tree, anyToolchain) : Exporter.Dot(settings.Current().Configuration, tree[centre], depth));
            return ExitStatus.Done;
        }
        terminal.WriteJson(json =>
        {
            json.WriteNumber("version", 1);
            json.Text("title", tree.Title);
            json.Text("dialect", tree.Dialect.Name);
            json.Text("modules", tree.Modules?.Name);
            json.Objects("symbols", tree.Symbols, symbol =>
            {
                json.Text("symbol", symbol.Name);
                json.Text("type", symbol.Type.Spelling());
                ShowCommand.WriteDefinitions(json, symbol);
            });
            json.Objects("choices", tree.Choices, choice =>
            {
                json.Text("type", choice.Type.Spelling());
                json.WriteBoolean("optional", choice.IsOptional);
                json.Texts("members", choice.Members.Select(member => member.Name));
                ShowCommand.WriteDefinitions(json, choice);
            });
        });
        return ExitStatus.Done;
    }
}
