using System.Text.Json.Nodes;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Authoring;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Kconfig.LanguageServer;

/// <summary>
/// One conversation with an editor. Handlers start in the order of the messages. One that answers a request takes the
/// files as they are then, and leaves the work to another thread, so that no edit waits for it.
/// </summary>
internal sealed class Server
{
    private const int NotInitialized = -32002;
    private const int RequestFailed = -32803;

    private readonly JsonRpc rpc;
    private readonly Client client;
    private readonly Launch launch;
    private Conversation? begun;
    private Fields settings = new(default);
    private bool isShutDown;

    private Server(JsonRpc rpc, Launch launch)
    {
        this.rpc = rpc;
        this.launch = launch;
        client = new Client(rpc);
        OnRequest("initialize", (request, _) => Task.FromResult<JsonNode?>(Initialize(request)));
        OnRequest("shutdown", (_, _) => ShutDown());
        OnRequest("workspace/symbol", Search);
        OnRequest("workspace/executeCommand", Execute);
        foreach (var (method, feature) in Features.OnFiles)
            OnRequest(method, (request, cancellation) => Answer(feature, request, cancellation));

        OnNotice("initialized", _ => WarnIfUntrusted());
        OnNotice("workspace/didChangeConfiguration", notice => Configure(notice["settings"]["kconfig"]));
        OnNotice("workspace/didChangeWatchedFiles", _ => Now.Session.Refresh());
        OnNotice("textDocument/didSave", _ => Now.Session.Refresh());
        OnNotice("textDocument/didOpen", notice => Now.Session.Update(Now.Files.Open(notice["textDocument"])));
        OnNotice("textDocument/didChange", notice =>
            Now.Session.Update(Now.Files.Change(notice["textDocument"], notice["contentChanges"].Items)));
        OnNotice("textDocument/didClose", Close);
    }

    private Conversation Now => isShutDown
        ? throw Error((int)JsonRpcErrorCode.InvalidRequest, "the server has been shut down")
        : begun ?? throw Error(NotInitialized, "the first request must be initialize");

    /// <summary>Serves until the editor says exit, or goes. Returns the exit status.</summary>
    public static int Run(Stream input, Stream output, Launch launch)
    {
        using var rpc = new JsonRpc(new Channel(input, output));
        rpc.CancelLocallyInvokedMethodsWhenConnectionIsClosed = true;
        var server = new Server(rpc, launch);
        rpc.StartListening();
        try
        {
            rpc.Completion.GetAwaiter().GetResult();
        }
        finally
        {
            server.begun?.Session.Dispose();
        }
        return server.isShutDown ? 0 : 1;
    }

    private static LocalRpcException Error(int code, string message) => new(message) { ErrorCode = code };

    private void OnRequest(string method, Func<Fields, CancellationToken, Task<JsonNode?>> answer)
    {
        async Task<JsonNode?> Guarded(Fields request, CancellationToken cancellation)
        {
            try
            {
                return await answer(request, cancellation).ConfigureAwait(false);
            }
            catch (KconfigException e)
            {
                throw Error(RequestFailed, RawText.Printable(e.Diagnostics[0].Message));
            }
            catch (Exception e) when (e is not (LocalRpcException or OperationCanceledException))
            {
                throw Error((int)JsonRpcErrorCode.InternalError, $"{method} failed: {e.Message}");
            }
        }

        rpc.AddLocalRpcMethod(method, new Func<Fields, CancellationToken, Task<JsonNode?>>(Guarded));
    }

    // A notification has no answer that could carry an error.
    private void OnNotice(string method, Action<Fields> heed)
    {
        void Guarded(Fields notice)
        {
            try
            {
                heed(notice);
            }
            catch (Exception e) when (e is LocalRpcException or ArgumentException or IOException)
            {
                client.Show(Severity.Error, $"{method} is ignored: {e.Message}");
            }
        }

        rpc.AddLocalRpcMethod(method, new Action<Fields>(Guarded));
    }

    private JsonObject Initialize(Fields request)
    {
        if (begun is not null)
            throw Error((int)JsonRpcErrorCode.InvalidRequest, "initialize may come only once");
        var address = request["workspaceFolders"].Items.FirstOrDefault()?["uri"] ?? request["rootUri"];
        string? root = address.OptionalText is { } text ? OpenFiles.PathOf(text) : request["rootPath"].OptionalText;
        var first = request["initializationOptions"];
        var options = launch.Options(root, name => first[name]);
        var files = new OpenFiles(root);
        var session = new AuthoringSession(options, problems => Publish(problems, files), client.Show);
        begun = new Conversation(session, files, new Features(files, request["capabilities"]), root, first)
        {
            Options = options,
        };
        string? version = typeof(Server).Assembly.GetName().Version?.ToString(3);
        var info = new JsonObject { ["name"] = "kconf", ["version"] = version };
        return new() { ["capabilities"] = Features.Capabilities, ["serverInfo"] = info };
    }

    private Task<JsonNode?> ShutDown()
    {
        _ = Now;
        isShutDown = true;
        return Task.FromResult<JsonNode?>(null);
    }

    // Editors repeat their settings whenever any has changed, and some send none at all.
    private void Configure(Fields changed)
    {
        if (!changed.IsPresent || changed.Value.GetRawText() == settings.Value.ToString())
            return;
        bool wasTrusted = !Now.Options.NoShell;
        Now.Options = launch.Options(Now.Root, name => changed[name].IsPresent ? changed[name] : Now.First[name]);
        settings = changed;
        Now.Session.Reopen(Now.Options);
        if (wasTrusted)
            WarnIfUntrusted();
    }

    private void WarnIfUntrusted()
    {
        const string Consequence = "so none of its commands run, and values that rest on one are left out";
        if (Now.Options.NoShell)
            client.Show(Severity.Note, $"{Now.Options.Tree} is not trusted, {Consequence}");
    }

    private void Close(Fields notice)
    {
        if (Now.Files.Close(notice["textDocument"]) is { } closed)
            Now.Session.Close(closed);
    }

    private void Publish(FileProblems problems, OpenFiles files)
    {
        var notice = new JsonObject
        {
            ["uri"] = files.AddressOf(problems.Path),
            ["diagnostics"] = Shapes.List(problems.Problems, Shapes.Diagnostic),
        };
        if (problems.Version is { } version)
            notice["version"] = version;
        client.Notify("textDocument/publishDiagnostics", notice);
    }

    private FileQuestions Ask(Fields item, CancellationToken cancellation) =>
        Now.Session.Ask(Now.Files.Find(item) ?? throw item["uri"].Invalid("that of an open file"), cancellation);

    private Task<JsonNode?> Answer(Feature feature, Fields request, CancellationToken cancellation)
    {
        var features = Now.Features;
        var file = Ask(request["textDocument"], cancellation);
        return Task.Run(() => feature(features, file, request), cancellation);
    }

    private Task<JsonNode?> Search(Fields request, CancellationToken cancellation)
    {
        var (session, files, _, _, _) = Now;
        JsonNode? Found() => Shapes.List(
            session.Search(request["query"].Text, cancellation), symbol => Shapes.WorkspaceSymbol(symbol, files));
        return Task.Run(Found, cancellation);
    }

    private async Task<JsonNode?> Execute(Fields request, CancellationToken cancellation)
    {
        if (request["command"].Text != Features.CompileLine)
            throw request["command"].Invalid(Features.CompileLine);
        var place = request["arguments"].Items.FirstOrDefault() ?? throw request["arguments"].Invalid("a list of one");
        var file = Ask(place, cancellation);
        int line = place["line"].Number;
        await Task.Run(() => Features.Compile(file.PlanToCompile(line), client, cancellation), cancellation);
        return null;
    }

    /// <summary>What <c>initialize</c> has set up. <c>First</c> has the settings that came with it.</summary>
    private sealed record Conversation(
        AuthoringSession Session, OpenFiles Files, Features Features, string? Root, Fields First)
    {
        public required WorkspaceOptions Options { get; set; }
    }
}
