using System.Text.Json;
using Kconfig.Analysis;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Json;
using Kconfig.Model;
using Kconfig.Syntax;

namespace Kconfig.Cli.Output;

/// <summary>The JSON forms that several commands print. Each adds its properties to the object that is open.</summary>
internal static class SharedJson
{
    public static void Symbols(this Utf8JsonWriter json, Configuration configuration, IEnumerable<Symbol> symbols) =>
        json.Objects("symbols", symbols, symbol => json.SymbolValue(configuration, symbol));

    public static void SymbolValue(this Utf8JsonWriter json, Configuration configuration, Symbol symbol)
    {
        json.Text("symbol", symbol.Name);
        json.Text("type", symbol.Type.Spelling());
        json.Text("value", configuration.TextOf(symbol));
        json.WriteBoolean("visible", configuration.VisibilityOf(symbol) != Tristate.N);
        json.Text("prompt", symbol.Prompt);
        json.Place(symbol.Location);
    }

    /// <summary>With a configuration, each property also says whether its condition holds there.</summary>
    public static void Definitions(this Utf8JsonWriter json, Symbol symbol, Configuration? configuration = null) =>
        json.Objects("definitions", symbol.Nodes, node =>
        {
            json.Place(node.Location);
            json.Text("prompt", node.Prompt);
            json.Texts("menu", node.Path());
            json.Text("dependencies", node.Dependencies?.ToString());
            json.Text("help", node.Help?.Trim('\n'));
            json.Objects("properties", node.Properties, property => json.Property(property, configuration));
        });

    public static void Dropped(this Utf8JsonWriter json, IEnumerable<DroppedValue> dropped) =>
        json.Objects("dropped", dropped, json.Dropped);

    private static void Dropped(this Utf8JsonWriter json, DroppedValue drop)
    {
        json.Text("symbol", drop.Request.Name is "" ? null : drop.Request.Name);
        json.Text("requested", drop.Request.Value);
        json.Text("actual", drop.Actual);
        json.Place(drop.Request.Location);
        json.Text("cause", drop.Cause.Slug());
        json.Text("reason", drop.Reason);
    }

    public static void Cause(this Utf8JsonWriter json, Cause cause)
    {
        json.Text("text", cause.Text);
        json.Text("symbol", cause.Symbol?.Name);
        json.Place(cause.Location);
        json.Objects("because", cause.Because, json.Cause);
    }

    public static void Fix(this Utf8JsonWriter json, Fix fix)
    {
        json.Objects("requested", fix.Requested, json.Change);
        json.Objects("needed", fix.Needed, json.Change);
        json.Objects("follows", fix.Follows, json.Change);
        json.Objects("losses", fix.Losses, json.Change);
        json.Texts("unmetSelects", fix.UnmetSelects.Select(symbol => symbol.Name));
    }

    private static void Change(this Utf8JsonWriter json, Change change)
    {
        json.Text("symbol", change.Symbol.Name);
        json.Text("from", change.From);
        json.Text("to", change.To);
    }

    private static void Property(this Utf8JsonWriter json, Property property, Configuration? configuration)
    {
        json.Text("kind", property.Kind.Slug());
        json.Text("value", property is RangeProperty range ? $"{range.Low} {range.High}" : property.Value?.ToString());
        json.Text("condition", property.OwnCondition?.ToString());
        json.WriteNumber("line", property.Location.Line);
        if (configuration is not null)
            json.Text("holds", configuration.Evaluate(property.Condition ?? property.OwnCondition).Spelling());
    }
}
