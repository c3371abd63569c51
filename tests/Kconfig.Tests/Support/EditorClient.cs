using System.Collections.Concurrent;
using System.IO.Pipes;
using System.Text;
using System.Text.Json;
using Kconfig.LanguageServer;

namespace Kconfig.Tests;

/// <summary>An editor that talks to a language server in this process, through real pipes.</summary>
internal sealed class EditorClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Sandbox sandbox;
    private readonly AnonymousPipeServerStream toServer = new(PipeDirection.Out);
    private readonly AnonymousPipeServerStream fromServer = new(PipeDirection.In);
    private readonly BlockingCollection<JsonElement> inbox = [];
    private readonly Task<int> server;
    private int lastId;

    /// <param name="sandbox">The folder to open.</param>
    /// <param name="settings">By default, it is trusted.</param>
    /// <param name="args">As <c>kconf lsp</c> passes them.</param>
    public EditorClient(Sandbox sandbox, object settings = null, params string[] args)
    {
        this.sandbox = sandbox;
        var launch = new Launch(args, sandbox.Variables, sandbox.Outside);
        server = Task.Factory.StartNew(() => Serve(launch), TaskCreationOptions.LongRunning);
        new Thread(Listen) { IsBackground = true }.Start();
        settings ??= new { trusted = true };
        Ask("initialize", new { rootUri = Address(""), capabilities = new { }, initializationOptions = settings });
        Notify("initialized", new { });
    }

    /// <summary>The text of each open file, as this side has it.</summary>
    public Dictionary<string, string> Texts { get; } = [];

    /// <summary>What the server has said unasked, as far as it has been read.</summary>
    public List<JsonElement> Notices { get; } = [];

    public string Address(string path) => new Uri(sandbox.PathOf(path)).AbsoluteUri;

    public string NameOf(string address) => Path.GetRelativePath(sandbox.Folder, new Uri(address).LocalPath);

    public void SendRaw(byte[] bytes) => toServer.Write(bytes);

    public void SendBody(byte[] body) =>
        SendRaw([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);

    public void Send(object message) => SendBody(JsonSerializer.SerializeToUtf8Bytes(message));

    public void Notify(string method, object parameters) => Send(new { jsonrpc = "2.0", method, @params = parameters });

    public int Begin(string method, object parameters)
    {
        Send(new { jsonrpc = "2.0", id = ++lastId, method, @params = parameters });
        return lastId;
    }

    /// <summary>The whole reply, which may be an error.</summary>
    public JsonElement Reply(int id) => Await(message =>
        !message.TryGetProperty("method", out _) && message.GetProperty("id").ToString() == $"{id}");

    public JsonElement Ask(string method, object parameters)
    {
        var reply = Reply(Begin(method, parameters));
        Assert.True(reply.TryGetProperty("result", out var result), reply.ToString());
        return result;
    }

    /// <summary>Reads on until a message fits.</summary>
    public JsonElement Await(Func<JsonElement, bool> fits)
    {
        while (true)
        {
            Assert.True(inbox.TryTake(out var message, Patience), "the server is silent");
            if (message.TryGetProperty("method", out _))
                Notices.Add(message);
            if (fits(message))
                return message;
        }
    }

    /// <summary>The parameters of the first notice of this kind that holds the text, whenever it came.</summary>
    public JsonElement Notice(string method, string text = "")
    {
        bool Fits(JsonElement message) =>
            message.TryGetProperty("method", out var name) && name.GetString() == method
            && message.ToString().Contains(text);

        return (Notices.Exists(Fits) ? Notices.First(Fits) : Await(Fits)).GetProperty("params");
    }

    public EditorClient Open(string path, string text = null)
    {
        Texts[path] = text ?? sandbox[path];
        var textDocument = new { uri = Address(path), version = 0, text = Texts[path] };
        Notify("textDocument/didOpen", new { textDocument });
        return this;
    }

    /// <summary>Replaces a part of an open file, and sends that part alone.</summary>
    public void Edit(string path, int start, int length, string text)
    {
        var range = new { start = PositionOf(Texts[path], start), end = PositionOf(Texts[path], start + length) };
        Texts[path] = Texts[path].Remove(start, length).Insert(start, text);
        var textDocument = new { uri = Address(path), version = ++lastId };
        Notify("textDocument/didChange", new { textDocument, contentChanges = new[] { new { range, text } } });
    }

    public void Replace(string path, string old, string text) => Edit(path, Find(path, old), old.Length, text);

    /// <summary>The parameters for any request at the <c>|</c> of a snippet of an open file.</summary>
    public object At(string path, string snippet, string newName = "NEW") =>
        At(path, Find(path, snippet.Replace("|", "")) + snippet.IndexOf('|'), newName);

    public object At(string path, int offset, string newName = "NEW")
    {
        var position = PositionOf(Texts[path], offset);
        var range = new { start = position, end = position };
        var context = new { includeDeclaration = true };
        return new { textDocument = new { uri = Address(path) }, position, range, context, newName };
    }

    public JsonElement Diagnostics(string path) => Ask("textDocument/diagnostic", At(path, 0)).GetProperty("items");

    /// <summary>Each diagnostic as "line id: underlined text", once <c>check</c> has ended.</summary>
    public string[] Problems(string path) =>
    [
        .. from problem in Diagnostics(path).EnumerateArray()
           let range = problem.GetProperty("range")
           let line = range.GetProperty("start").GetProperty("line").GetInt32() + 1
           select $"{line} {problem.GetProperty("code")}: {Texts[path][SpanOf(Texts[path], range)]}",
    ];

    /// <summary>Makes a workspace edit in the open files, and opens the others for it.</summary>
    public void Apply(JsonElement edit)
    {
        foreach (var file in edit.GetProperty("changes").EnumerateObject())
        {
            string path = NameOf(file.Name);
            if (!Texts.ContainsKey(path))
                Open(path);
            Apply(path, file.Value);
        }
    }

    public void Apply(string path, JsonElement edits)
    {
        var changes = from change in edits.EnumerateArray()
                      let span = SpanOf(Texts[path], change.GetProperty("range"))
                      orderby span.Start.Value descending
                      select (span, change.GetProperty("newText"));
        foreach (var (span, text) in changes.ToList())
            Edit(path, span.Start.Value, span.End.Value - span.Start.Value, text.GetString());
    }

    /// <summary>Returns the server's exit status.</summary>
    public int Exit()
    {
        Notify("exit", null);
        Assert.True(server.Wait(Patience), "the server does not exit");
        return server.Result;
    }

    public void Dispose()
    {
        toServer.Dispose();
        Assert.True(server.Wait(Patience), "the server outlives its input");
    }

    private static object PositionOf(string text, int offset)
    {
        var before = text.AsSpan(0, offset);
        return new { line = before.Count('\n'), character = offset - before.LastIndexOf('\n') - 1 };
    }

    private static Range SpanOf(string text, JsonElement range)
    {
        int OffsetOf(JsonElement position)
        {
            int start = text.Split('\n').Take(position.GetProperty("line").GetInt32()).Sum(line => line.Length + 1);
            return Math.Min(text.Length, start + position.GetProperty("character").GetInt32());
        }

        return OffsetOf(range.GetProperty("start"))..OffsetOf(range.GetProperty("end"));
    }

    private int Find(string path, string part)
    {
        Assert.Contains(part, Texts[path]);
        return Texts[path].IndexOf(part, StringComparison.Ordinal);
    }

    private int Serve(Launch launch)
    {
        using var input = new AnonymousPipeClientStream(PipeDirection.In, toServer.ClientSafePipeHandle);
        using var output = new AnonymousPipeClientStream(PipeDirection.Out, fromServer.ClientSafePipeHandle);
        return Server.Run(new BufferedStream(input), output, launch);
    }

    private void Listen()
    {
        using var stream = new BufferedStream(fromServer);
        var frames = new FrameReader(stream);
        while (frames.Read() is { } body)
            inbox.Add(JsonElement.Parse(body));
    }
}
