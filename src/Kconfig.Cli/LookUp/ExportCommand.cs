using System.Text.Json;
using Kconfig.Analysis;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.Json;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.LookUp;

/// <summary><c>export</c>: the tree for other tools.</summary>
internal static class ExportCommand
{
    public static Subcommand Declare()
    {
        var format = Value<string>("--format", "FORMAT", "dimacs, json or dot");
        format.AcceptOnlyFromAmong("dimacs", "json", "dot");
        format.Required = true;
        var centre = Words("SYMBOL", "For dot: the symbol whose neighbourhood to draw", least: 0, most: 1);
        var depth = Value<int?>("--depth", "N", "For dot: how many links to follow [default: 1]");
        var anyToolchain = AnyToolchainFlag();
        return new("export", "Print the tree for other tools.")
        {
            Examples =
            [
                "kconf export --format dimacs > x86.cnf",
                "kconf export --format dot BTRFS_FS | dot -Tsvg > btrfs.svg",
            ],
            Inputs = [format, centre, depth, anyToolchain],
            ReservesOutput = true,
            Run = (settings, parsed) =>
            {
                settings.Options = settings.Options with { NamesProbes = parsed.GetValue(anyToolchain) };
                return Run(settings, parsed.GetValue(format)!, parsed.GetWord(centre), parsed.GetValue(depth) ?? 1);
            },
        };
    }

    private static int Run(Settings settings, string format, string? centre, int depth)
    {
        if (format == "dot" && centre is null)
            throw Usage("dot needs a symbol, whose neighbourhood it draws");
        if (format != "dot" && centre is not null)
            throw Usage($"{format} is of the whole tree, and takes no symbol");
        var terminal = settings.Terminal;
        var tree = settings.Workspace.Tree;
        if (format == "dot")
            terminal.WriteData(Exporter.Dot(CurrentConfig.Read(settings.Workspace), tree[centre!], depth));
        else if (format == "dimacs")
            terminal.WriteData(Exporter.Dimacs(tree, anyToolchain: settings.Options.NamesProbes));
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
