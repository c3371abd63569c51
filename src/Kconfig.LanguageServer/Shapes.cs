using System.Text.Json.Nodes;
using Kconfig.Text;
using Kconfig.Workflows.Authoring;

namespace Kconfig.LanguageServer;

/// <summary>The library's answers in the shapes of the protocol. The numbers are those of its enumerations.</summary>
internal static class Shapes
{
    private const int ConstantSymbol = 14;
    private const int NamespaceSymbol = 3;
    private const int StringSymbol = 15;

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode?> shape) => new([.. items.Select(shape)]);

    public static JsonObject Range(TextSpan span) => new() { ["start"] = Of(span.Start), ["end"] = Of(span.End) };

    public static JsonObject Location(FileSpan place, OpenFiles files) =>
        new() { ["uri"] = files.AddressOf(place.Path), ["range"] = Range(place.Span) };

    public static JsonObject Diagnostic(Problem problem) => new()
    {
        ["range"] = Range(problem.Span),
        ["severity"] = Level(problem.Severity),
        ["code"] = problem.Id,
        ["source"] = "kconf",
        ["message"] = problem.Message,
    };

    /// <summary>Diagnostics and messages count alike.</summary>
    public static int Level(Severity severity) => severity switch
    {
        Severity.Error => 1,
        Severity.Warning => 2,
        _ => 3,
    };

    public static JsonObject Hover(Description description, bool asMarkdown)
    {
        string?[] parts = [description.Title, description.Help, string.Join('\n', description.Facts)];
        var blocks = parts.OfType<string>().Where(part => part.Length > 0);
        var contents = new JsonObject
        {
            ["kind"] = asMarkdown ? "markdown" : "plaintext",
            ["value"] = asMarkdown ? string.Join("\n---\n", blocks.Select(Fenced)) : string.Join("\n\n", blocks),
        };
        return new() { ["contents"] = contents, ["range"] = Range(description.Span) };
    }

    public static JsonObject Completion(int rank, Suggestion suggestion)
    {
        var item = new JsonObject
        {
            ["label"] = suggestion.Text,
            ["kind"] = CompletionKind(suggestion.Kind),
            ["sortText"] = $"{rank:D3}",
            ["textEdit"] = TextEdit(suggestion.Span, suggestion.Text),
        };
        if (suggestion.Detail is { } detail)
            item["detail"] = detail;
        return item;
    }

    public static JsonObject TextEdit(TextSpan span, string text) =>
        new() { ["range"] = Range(span), ["newText"] = text };

    public static JsonObject WorkspaceEdit(IEnumerable<TextChange> changes, OpenFiles files)
    {
        JsonObject byAddress = [];
        foreach (var inFile in changes.GroupBy(change => files.AddressOf(change.Path)))
            byAddress[inFile.Key] = List(inFile, change => TextEdit(change.Span, change.Text));
        return new() { ["changes"] = byAddress };
    }

    public static JsonObject CodeAction(QuickFix fix, OpenFiles files) => new()
    {
        ["title"] = fix.Title,
        ["kind"] = "quickfix",
        ["diagnostics"] = new JsonArray(Diagnostic(fix.Problem)),
        ["edit"] = WorkspaceEdit(fix.Changes, files),
    };

    public static JsonObject DocumentSymbol(OutlineEntry entry) => new()
    {
        ["name"] = entry.Name,
        ["detail"] = entry.Keyword,
        ["kind"] = entry.Keyword switch
        {
            "config" or "menuconfig" => ConstantSymbol,
            "comment" => StringSymbol,
            _ => NamespaceSymbol,
        },
        ["range"] = Range(entry.Span),
        ["selectionRange"] = Range(entry.Heading),
        ["children"] = List(entry.Children, DocumentSymbol),
    };

    public static JsonObject WorkspaceSymbol(SymbolPlace symbol, OpenFiles files) => new()
    {
        ["name"] = symbol.Name,
        ["kind"] = ConstantSymbol,
        ["containerName"] = symbol.Prompt ?? "",
        ["location"] = Location(symbol.Place, files),
    };

    public static JsonObject Fold(TextSpan span) =>
        new() { ["startLine"] = span.Start.Line, ["endLine"] = span.End.Line };

    private static JsonObject Of(Position position) =>
        new() { ["line"] = position.Line, ["character"] = position.Column };

    // A tree's text is never read as Markdown: it could hold links and pictures.
    private static string Fenced(string text)
    {
        string fence = "```";
        while (text.Contains(fence, StringComparison.Ordinal))
            fence += fence;
        return $"{fence}text\n{text}\n{fence}";
    }

    private static int CompletionKind(SuggestionKind kind) => kind switch
    {
        SuggestionKind.Keyword => 14,
        SuggestionKind.Value => 12,
        SuggestionKind.File => 17,
        SuggestionKind.Folder => 19,
        _ => 21,
    };
}
