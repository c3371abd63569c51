using System.Text.Json;
using Kconfig.Analysis.Sources;
using Kconfig.Cli.Input;
using Kconfig.Cli.Output;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Json;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;
using Kconfig.Workflows.Code;
using Kconfig.Workflows.Configuring;
using static Kconfig.Cli.Input.CommandInputs;

namespace Kconfig.Cli.LookUp;

/// <summary><c>show</c>: all about a symbol, or when a place in the sources is compiled.</summary>
internal sealed class ShowCommand(UserTerminal terminal, Configuration configuration, CodeFacts code)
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
        var workspace = settings.Workspace;
        var tree = workspace.Tree;
        bool IsPath(string subject) => tree.Find(subject) is null && subject.AsSpan().ContainsAny('.', '/');
        List<Symbol> symbols = [.. subjects.Where(subject => !IsPath(subject)).Select(name => tree[name])];
        var places = subjects.Where(IsPath).Select(path => settings.Files.PlaceInTree(workspace, path)).ToList();
        var current = CurrentConfig.Read(workspace);
        var show = new ShowCommand(settings.Terminal, current, new CodeFacts(workspace, current));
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
        var describer = new SymbolFacts(configuration);
        List<SymbolFact> facts = [.. describer.Of(symbol)];
        if (code.BuiltBy(symbol) is [_, ..] files)
        {
            string names = Wording.List(files, most: MostFiles);
            facts.Add(new SymbolFact("builds", names, Location: null, Holds: null, Symbols: []));
        }
        terminal.Write($"{symbol.Name} = {ConfigWriter.Spell(configuration, symbol)}", Colour.Bold);
        terminal.WriteLine($"  ({symbol.Type.Spelling()}, {describer.Standing(symbol)})");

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
        var facts = code.Of(place);
        var values = facts.Symbols.Select(symbol => $"{symbol}={ConfigWriter.Spell(configuration, symbol)}").ToList();
        terminal.Write($"{place}\n", Colour.Bold);
        terminal.WriteLine(Label("condition") + facts.Condition);
        terminal.WriteLine(Label("compiled") + Verdict(facts.IsCompiled));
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
        json.Texts("builds", code.BuiltBy(symbol));
        json.Text("userValue", configuration.UserTextOf(symbol));
        json.Texts("choice", symbol.Choice?.Members.Select(member => member.Name) ?? []);
        json.Definitions(symbol, configuration);
        json.Objects("selectedBy", symbol.SelectedBy, WriteSelector);
        json.Objects("impliedBy", symbol.ImpliedBy, WriteSelector);
    }

    private void Write(Utf8JsonWriter json, CodePlace place)
    {
        var facts = code.Of(place);
        json.Text("file", place.Path);
        json.WriteNumber("line", place.Line);
        json.Text("condition", facts.Condition);
        json.Text("compiled", Verdict(facts.IsCompiled));
        json.Text("ownObject", facts.IsListed ? Verdict(facts.HasOwnObject) : null);
    }

    private static string Verdict(bool? holds) => holds switch { true => "yes", false => "no", null => "unknown" };

    private static string Label(string text) => $"  {text,-12} ";
}
