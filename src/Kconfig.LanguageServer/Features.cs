using System.Text.Json.Nodes;
using Kconfig.Text;
using Kconfig.Workflows.Authoring;

namespace Kconfig.LanguageServer;

/// <summary>Gives the answer to a request about one open file.</summary>
internal delegate JsonNode? Feature(Features features, FileQuestions file, Fields request);

/// <summary>The requests that the server answers. Each asks the library, and shapes what it says.</summary>
/// <param name="files">Gives paths their addresses.</param>
/// <param name="capabilities">The editor's.</param>
internal sealed class Features(OpenFiles files, Fields capabilities)
{
    public const string CompileLine = "kconfig.compileLine";

    private const int Incremental = 2;

    public static IReadOnlyDictionary<string, Feature> OnFiles { get; } = new Dictionary<string, Feature>
    {
        ["textDocument/hover"] = (own, file, request) => own.Hover(file, request["position"].Position),
        ["textDocument/completion"] = (_, file, request) => Completion(file, request["position"].Position),
        ["textDocument/definition"] = (own, file, request) =>
            own.Locations(file.Definitions(request["position"].Position)),
        ["textDocument/references"] = (own, file, request) => own.Locations(
            file.References(request["position"].Position, request["context"]["includeDeclaration"].IsTrue)),
        ["textDocument/prepareRename"] = (_, file, request) =>
            file.NameAt(request["position"].Position) is { } span ? Shapes.Range(span) : null,
        ["textDocument/rename"] = (own, file, request) => own.Rename(file, request),
        ["textDocument/documentSymbol"] = (_, file, _) => Shapes.List(file.Outline(), Shapes.DocumentSymbol),
        ["textDocument/foldingRange"] = (_, file, _) => Shapes.List(file.Folds(), Shapes.Fold),
        ["textDocument/semanticTokens/full"] = (_, file, _) => SemanticTokens.Encode(file.Highlights()),
        ["textDocument/codeAction"] = (own, file, request) => own.CodeActions(file, request),
        ["textDocument/formatting"] = (_, file, _) => TextEdits(file.Format()),
        ["textDocument/rangeFormatting"] = (_, file, request) => TextEdits(file.Format(request["range"].Span)),
        // For scripts. It is not announced, or an editor would show each problem twice.
        ["textDocument/diagnostic"] = (_, file, _) =>
            new JsonObject { ["kind"] = "full", ["items"] = Shapes.List(file.AllProblems(), Shapes.Diagnostic) },
    };

    public static JsonObject Capabilities => new()
    {
        ["positionEncoding"] = "utf-16",
        ["textDocumentSync"] = new JsonObject { ["openClose"] = true, ["change"] = Incremental, ["save"] = true },
        ["hoverProvider"] = true,
        ["completionProvider"] = new JsonObject { ["triggerCharacters"] = new JsonArray("/", "\"", "=") },
        ["definitionProvider"] = true,
        ["referencesProvider"] = true,
        ["renameProvider"] = new JsonObject { ["prepareProvider"] = true },
        ["documentSymbolProvider"] = true,
        ["workspaceSymbolProvider"] = true,
        ["foldingRangeProvider"] = true,
        ["semanticTokensProvider"] = new JsonObject { ["legend"] = SemanticTokens.Legend, ["full"] = true },
        ["documentFormattingProvider"] = true,
        ["documentRangeFormattingProvider"] = true,
        ["codeActionProvider"] = true,
        ["executeCommandProvider"] = new JsonObject { ["commands"] = new JsonArray(CompileLine) },
    };

    /// <summary>Carries out <see cref="CompileLine"/>, and asks first if an option would go off.</summary>
    public static void Compile(LinePlan plan, Client client, CancellationToken cancellation)
    {
        if (plan.ChangesNothing)
        {
            client.Show(Severity.Note, "this line is compiled already");
            return;
        }
        string question = $"Setting {plan.Changes} switches off {plan.Losses}.";
        if (plan.Losses is not null && !client.Confirm(question, "Write .config", cancellation))
            return;
        plan.Write();
        client.Show(Severity.Note, $"set {plan.Changes} in {plan.ConfigPath}");
    }

    // The list is cut short, and so is never complete.
    private static JsonObject Completion(FileQuestions file, Position position) => new()
    {
        ["isIncomplete"] = true,
        ["items"] = Shapes.List(file.Suggest(position).Index(), each => Shapes.Completion(each.Index, each.Item)),
    };

    private static JsonArray TextEdits(IEnumerable<TextChange> changes) =>
        Shapes.List(changes, change => Shapes.TextEdit(change.Span, change.Text));

    private static JsonObject CompileAction(string address, int line)
    {
        const string Title = "Switch on what compiles this line";
        var command = new JsonObject
        {
            ["title"] = Title,
            ["command"] = CompileLine,
            ["arguments"] = new JsonArray(new JsonObject { ["uri"] = address, ["line"] = line }),
        };
        return new() { ["title"] = Title, ["kind"] = "refactor", ["command"] = command };
    }

    private JsonObject? Hover(FileQuestions file, Position position)
    {
        var formats = capabilities["textDocument"]["hover"]["contentFormat"].Items;
        bool asMarkdown = formats.Any(format => format.OptionalText == "markdown");
        return file.Describe(position) is { } description ? Shapes.Hover(description, asMarkdown) : null;
    }

    private JsonArray Locations(IEnumerable<FileSpan> places) =>
        Shapes.List(places, place => Shapes.Location(place, files));

    private JsonObject Rename(FileQuestions file, Fields request) =>
        Shapes.WorkspaceEdit(file.Rename(request["position"].Position, request["newName"].Text), files);

    private JsonArray CodeActions(FileQuestions file, Fields request)
    {
        var only = request["context"]["only"];
        bool IsWanted(string kind) => !only.IsPresent || only.Items.Any(wanted => wanted.Text == kind);

        var span = request["range"].Span;
        List<JsonNode> actions = [];
        if (IsWanted("quickfix"))
            actions.AddRange(file.Fixes(span).Select(fix => Shapes.CodeAction(fix, files)));
        if (IsWanted("refactor") && file.MayPlanToCompile(span.Start.Line))
            actions.Add(CompileAction(request["textDocument"]["uri"].Text, span.Start.Line));
        return new JsonArray([.. actions]);
    }
}
