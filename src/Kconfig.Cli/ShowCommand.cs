using System.Text.Json;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Analysis.Sources;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;
using static Kconfig.Cli.CommandInputs;

namespace Kconfig.Cli;

/// <summary><c>show</c>: all about a symbol, or when a place in the sources is compiled.</summary>
internal sealed class ShowCommand(Terminal terminal, Configuration configuration, CodeMap code)
{
    private const int MostFiles = 12;

    public static Subcommand Declare()
    {
        var subjects = Words("SYMBOL|FILE[:LINE]", "A symbol, or a place in the sources", least: 1);
        var json = JsonFlag();
        return new("show", "Show all about a symbol, or the condition under which a file or line is compiled.")
        {
            Examples = ["kconf show BTRFS_FS", "kconf show fs/btrfs/super.c:420"],
            Inputs = [subjects, json],
            ReservesOutput = true,
            Run = (settings, parsed) => Run(settings, parsed.GetWords(subjects), parsed.GetValue(json)),
        };
    }

    private static int Run(Settings settings, string[] subjects, bool asJson)
    {
        var tree = settings.Workspace.Tree;
        bool IsPath(string subject) => tree.Find(subject) is null && subject.AsSpan().ContainsAny('.', '/');
        List<Symbol> symbols = [.. subjects.Where(subject => !IsPath(subject)).Select(name => tree[name])];
        List<CodePlace> places = [.. subjects.Where(IsPath).Select(settings.PlaceInTree)];
        var show = new ShowCommand(settings.Terminal, settings.Current(), new CodeMap(new BuildMap(settings.Workspace)));
        if (asJson)
        {
            settings.Terminal.WriteJson(json =>
            {
                json.Objects("symbols", symbols, symbol => show.Write(json, symbol));
                json.Objects("places", places, place => show.Write(json, place));
            });
        }
        else
        {
            symbols.ForEach(show.Print);
            places.ForEach(show.Print);
        }
        return ExitStatus.Done;
    }

    private void Print(Symbol symbol)
    {
        List<SymbolFact> facts = [.. SymbolFacts.Of(configuration, symbol)];
        if (code.Build.BuiltBy(symbol) is [_, ..] files)
            facts.Add(new SymbolFact("builds", Wording.List(files, most: MostFiles), Location: null, Holds: null, Symbols: []));

        terminal.Write($"{symbol.Name} = {ConfigWriter.Spell(configuration, symbol)}", Colour.Bold);
        terminal.WriteLine($"  ({symbol.Type.Spelling()}, {SymbolFacts.Standing(configuration, symbol)})");
        string? labelAbove = null;
        foreach (var fact in facts)
        {
            terminal.Write(Label(fact.Label == labelAbove ? "" : fact.Label), Colour.Cyan);
            if (fact.Holds == false)
                terminal.Write(fact.Text, fact.Label == SymbolFacts.DependsOn ? Colour.Red : Colour.Faint);
            else
                terminal.Write(fact.Text);
            terminal.EndLine(fact.Location);
            labelAbove = fact.Label;
        }
        foreach (string help in symbol.Nodes.Select(node => node.Help).OfType<string>().Distinct())
        {
            terminal.WriteLine();
            foreach (string line in help.Trim('\n').Split('\n'))
                terminal.WriteLine(line.Length > 0 ? "  " + line : "");
        }
        terminal.WriteLine();
    }

    private void Print(CodePlace place)
    {
        var condition = code.ConditionOf(place.Path, place.Line);
        var values = condition.Symbols.Select(symbol => $"{symbol}={ConfigWriter.Spell(configuration, symbol)}").ToList();
        terminal.Write($"{place}\n", Colour.Bold);
        terminal.WriteLine(Label("condition") + condition);
        terminal.WriteLine(Label("compiled") + Verdict(condition));
        if (values.Count > 0)
            terminal.WriteLine(Label("values") + string.Join(' ', values));
    }

    private void Write(Utf8JsonWriter json, Symbol symbol)
    {
        void WriteSelector(Property line)
        {
            json.Text("symbol", line.Node.Symbol!.Name);
            json.Text("condition", line.OwnCondition?.ToString());
            json.Text("strength", configuration.StrengthOf(line).Spelling());
            json.Place(line.Location);
        }

        json.SymbolValue(configuration, symbol);
        json.Texts("builds", code.Build.BuiltBy(symbol));
        json.Text("userValue", configuration.UserTextOf(symbol));
        json.Texts("choice", symbol.Choice?.Members.Select(member => member.Name) ?? []);
        json.Definitions(symbol, configuration);
        json.Objects("selectedBy", symbol.SelectedBy, WriteSelector);
        json.Objects("impliedBy", symbol.ImpliedBy, WriteSelector);
    }

    private void Write(Utf8JsonWriter json, CodePlace place)
    {
        var condition = code.ConditionOf(place.Path, place.Line);
        json.Text("file", place.Path);
        json.WriteNumber("line", place.Line);
        json.Text("condition", condition.ToString());
        json.Text("compiled", Verdict(condition));
        json.Text("ownObject", code.Build.ConditionOf(place.Path) is { } listed ? Verdict(listed) : null);
    }

    private string Verdict(Condition condition) => condition.HoldsIn(configuration) switch { true => "yes", false => "no", null => "unknown" };

    private static string Label(string text) => $"  {text,-12} ";
}
