using System.Text.Json;
using Kconfig.Analysis.Sources;

namespace Kconfig.Cli;

/// <summary><c>show</c>: all about a symbol, or when a place in the sources is compiled.</summary>
internal static class ShowCommand
{
    private const int MostFiles = 12;

    public static int Run(Settings settings, string[] subjects, bool json)
    {
        var (terminal, tree) = (settings.Terminal, settings.Workspace.Tree);
        terminal.ReservesOutput = true;
        var arePaths = subjects.ToLookup(subject => tree.Find(subject) is null && subject.AsSpan().ContainsAny('.', '/'));
        List<Symbol> symbols = [.. arePaths[false].Select(name => tree[name])];
        var code = new CodeMap(new BuildMap(settings.Workspace));
        var places = arePaths[true].Select(text => SourceCommands.PlaceOf(settings, text) ?? throw SourceCommands.NotInTree(text))
            .Select(place => (Place: place, When: code.ConditionOf(place.Path, place.Line))).ToList();
        var configuration = settings.Current().Configuration;
        if (json)
        {
            terminal.WriteJson(writer =>
            {
                writer.Objects("symbols", symbols, symbol => WriteJson(writer, configuration, symbol, code.Build.BuiltBy(symbol)));
                writer.Objects("places", places, place =>
                {
                    writer.Text("file", place.Place.Path);
                    writer.WriteNumber("line", place.Place.Line);
                    writer.Text("condition", place.When.ToString());
                    writer.Text("compiled", Verdict(place.When, configuration));
                    writer.Text("ownObject", code.Build.ConditionOf(place.Place.Path) is { } listed ? Verdict(listed, configuration) : null);
                });
            });
            return ExitStatus.Done;
        }
        symbols.ForEach(symbol => Print(terminal, configuration, symbol, code.Build.BuiltBy(symbol)));
        foreach (var (place, when) in places)
        {
            terminal.Write($"{place}\n", Colour.Bold);
            terminal.WriteLine($"  condition    {when}\n  compiled     {Verdict(when, configuration)}");
            if (when.Symbols.Any())
                terminal.WriteLine($"  values       {string.Join(' ', when.Symbols.Select(symbol => $"{symbol}={ConfigWriter.Spell(configuration, symbol)}"))}");
        }
        return ExitStatus.Done;
    }

    private static string Verdict(Condition condition, Configuration configuration) =>
        condition.HoldsIn(configuration) switch { true => "yes", false => "no", null => "unknown" };

    private static void Print(Terminal terminal, Configuration configuration, Symbol symbol, IReadOnlyList<string> builds)
    {
        terminal.Write($"{symbol.Name} = {ConfigWriter.Spell(configuration, symbol)}", Colour.Bold);
        terminal.WriteLine($"  ({symbol.Type.Spelling()}, {SymbolFacts.Standing(configuration, symbol)})");
        string? label = null;
        foreach (var fact in SymbolFacts.Of(configuration, symbol)
            .Concat(builds.Count == 0 ? [] : [new("builds", Wording.List(builds, most: MostFiles), null, null, [])]))
        {
            terminal.Write($"  {(fact.Label == label ? "" : fact.Label),-12} ", Colour.Cyan);
            label = fact.Label;
            if (fact.Holds == false)
                terminal.Write(fact.Text, fact.Label == SymbolFacts.DependsOn ? Colour.Red : Colour.Faint);
            else
                terminal.Write(fact.Text);
            terminal.Write(fact.Location is { } at ? $"  ({at})\n" : "\n", Colour.Faint);
        }
        foreach (string help in symbol.Nodes.Select(node => node.Help).OfType<string>().Distinct())
            terminal.WriteLine("\n" + string.Join('\n', help.Trim('\n').Split('\n').Select(line => line.Length > 0 ? "  " + line : "")));
        terminal.WriteLine();
    }

    private static void WriteJson(Utf8JsonWriter json, Configuration configuration, Symbol symbol, IReadOnlyList<string> builds)
    {
        LookupCommands.WriteValue(json, configuration, symbol);
        json.Texts("builds", builds);
        json.Text("userValue", configuration.UserTextOf(symbol));
        json.Texts("choice", symbol.Choice?.Members.Select(member => member.Name) ?? []);
        WriteDefinitions(json, symbol, line => json.Text("holds", configuration.Evaluate(line.Condition ?? line.OwnCondition).Spelling()));
        foreach (var (name, lines) in new[] { ("selectedBy", symbol.SelectedBy), ("impliedBy", symbol.ImpliedBy) })
        {
            json.Objects(name, lines, line =>
            {
                json.Text("symbol", line.Node.Symbol!.Name);
                json.Text("condition", line.OwnCondition?.ToString());
                json.Text("strength", configuration.StrengthOf(line).Spelling());
                json.Place(line.Location);
            });
        }
    }

    public static void WriteDefinitions(Utf8JsonWriter json, Symbol symbol, Action<Property>? more = null) => json.Objects("definitions", symbol.Nodes, node =>
    {
        json.Place(node.Location);
        json.Text("prompt", node.Prompt);
        json.Texts("menu", node.Path());
        json.Text("dependencies", node.Dependencies?.ToString());
        json.Text("help", node.Help?.Trim('\n'));
        json.Objects("properties", node.Properties, line =>
        {
            json.Text("kind", line.Kind.Slug());
            json.Text("value", line is RangeProperty range ? $"{range.Low} {range.High}" : line.Value?.ToString());
            json.Text("condition", line.OwnCondition?.ToString());
            json.WriteNumber("line", line.Location.Line);
            more?.Invoke(line);
        });
    });
}
