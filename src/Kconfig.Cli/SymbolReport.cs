using System.Text.Json;

namespace Kconfig.Cli;

/// <summary>All about one symbol, for <c>show</c>.</summary>
internal static class SymbolReport
{
    public static void Print(Terminal terminal, Configuration configuration, Symbol symbol)
    {
        terminal.Write($"{symbol.Name} = {ConfigWriter.Spell(configuration, symbol)}", Colour.Bold);
        terminal.WriteLine($"  ({symbol.Type.Spelling()}, {SymbolFacts.Standing(configuration, symbol)})");
        string? label = null;
        foreach (var fact in SymbolFacts.Of(configuration, symbol))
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

    public static void WriteJson(Utf8JsonWriter json, Configuration configuration, Symbol symbol)
    {
        LookupCommands.WriteValue(json, configuration, symbol);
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
