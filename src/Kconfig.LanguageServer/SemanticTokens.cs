using System.Text.Json.Nodes;
using Kconfig.Workflows.Authoring;

namespace Kconfig.LanguageServer;

/// <summary>Colours, as the protocol packs them: five numbers for each, counted from the one before.</summary>
internal static class SemanticTokens
{
    private static readonly string[] Types =
        ["keyword", "variable", "number", "string", "macro", "operator", "comment"];
    private static readonly string[] Modifiers = ["declaration", "documentation", "off"];

    public static JsonObject Legend => new()
    {
        ["tokenTypes"] = Shapes.List(Types, type => type),
        ["tokenModifiers"] = Shapes.List(Modifiers, modifier => modifier),
    };

    public static JsonObject Encode(IEnumerable<Highlight> highlights)
    {
        List<int> data = [];
        Position last = default;
        foreach (var (kind, (start, end)) in highlights)
        {
            var (type, modifier) = NamesOf(kind);
            data.Add(start.Line - last.Line);
            data.Add(start.Line == last.Line ? start.Column - last.Column : start.Column);
            data.Add(end.Column - start.Column);
            data.Add(Array.IndexOf(Types, type));
            data.Add(modifier is null ? 0 : 1 << Array.IndexOf(Modifiers, modifier));
            last = start;
        }
        return new() { ["data"] = Shapes.List(data, number => number) };
    }

    private static (string Type, string? Modifier) NamesOf(HighlightKind kind) => kind switch
    {
        HighlightKind.Keyword => ("keyword", null),
        HighlightKind.Definition => ("variable", "declaration"),
        HighlightKind.Symbol => ("variable", null),
        HighlightKind.SymbolOff => ("variable", "off"),
        HighlightKind.Constant => ("number", null),
        HighlightKind.Macro => ("macro", null),
        HighlightKind.Operator => ("operator", null),
        HighlightKind.Comment => ("comment", null),
        HighlightKind.Help => ("comment", "documentation"),
        _ => ("string", null),
    };
}
