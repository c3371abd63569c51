using System.Text.Json;
using Kconfig.Analysis;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>export</c>: the tree for other tools.</summary>
internal static class ExportCommand
{
    public static Subcommand Declare()
    {
        var format = Value<string>("--format", "FORMAT", "dimacs, json or dot").AcceptOnlyFromAmong("dimacs", "json", "dot");
        format.Required = true;
        var centre = Words("SYMBOL", "For dot: the symbol whose neighbourhood to draw", least: 0, most: 1);
        var depth = Value<int?>("--depth", "N", "For dot: how many links to follow [default: 1]");
        var anyToolchain = AnyToolchainFlag();
        return new("export", "Print the tree for other tools.")
        {
            Examples = ["kconf export --format dimacs > x86.cnf", "kconf export --format dot BTRFS_FS | dot -Tsvg > btrfs.svg"],
            Inputs = [format, centre, depth, anyToolchain],
            ReservesOutput = true,
            Run = (settings, parsed) =>
                Run(settings, parsed.GetValue(format)!, parsed.GetWords(centre).FirstOrDefault(), parsed.GetValue(depth) ?? 1, parsed.GetValue(anyToolchain)),
        };
    }

    private static int Run(Settings settings, string format, string? centre, int depth, bool anyToolchain)
    {
        if (format == "dot" && centre is null)
            throw new KconfigException("usage", "dot needs a symbol, whose neighbourhood it draws");
        if (format != "dot" && centre is not null)
            throw new KconfigException("usage", $"{format} is of the whole tree, and takes no symbol");
        settings.Options = settings.Options with { NamesProbes = anyToolchain };
        var (terminal, tree) = (settings.Terminal, settings.Workspace.Tree);
        if (format == "dot")
            terminal.Write(Exporter.Dot(settings.Current(), tree[centre!], depth));
        else if (format == "dimacs")
            terminal.Write(Exporter.Dimacs(tree, anyToolchain));
        else
            terminal.WriteJson(json => Write(json, tree));
        return ExitStatus.Done;
    }

    private static void Write(Utf8JsonWriter json, KconfigTree tree)
    {
        json.WriteNumber("version", 1);
        json.Text("title", tree.Title);
        json.Text("dialect", tree.Dialect.Name);
        json.Text("modules", tree.Modules?.Name);
        json.Objects("symbols", tree.Symbols, symbol =>
        {
            json.Text("symbol", symbol.Name);
            json.Text("type", symbol.Type.Spelling());
            json.Definitions(symbol);
        });
        json.Objects("choices", tree.Choices, choice =>
        {
            json.Text("type", choice.Type.Spelling());
            json.WriteBoolean("optional", choice.IsOptional);
            json.Texts("members", choice.Members.Select(member => member.Name));
            json.Definitions(choice);
        });
    }
}
