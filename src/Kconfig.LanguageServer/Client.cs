using System.Text.Json.Nodes;
using Kconfig.Text;
using StreamJsonRpc;

namespace Kconfig.LanguageServer;

/// <summary>What the server says to the editor unasked.</summary>
internal sealed class Client(JsonRpc rpc)
{
    public void Notify(string method, JsonObject parameters)
    {
        try
        {
            rpc.NotifyAsync(method, parameters).GetAwaiter().GetResult();
        }
        catch (Exception e) when (e is ConnectionLostException or ObjectDisposedException or OperationCanceledException)
        {
            // The editor has gone, and there is nobody to tell.
        }
    }

    public void Show(Severity severity, string text) => Notify("window/showMessage", Message(severity, text));

    public void Show(Diagnostic message)
    {
        string place = message.Location is { } at ? $"{at}: " : "";
        Show(message.Severity, string.Join("; ", message.Notes.Prepend(place + message.Message)));
    }

    /// <summary>Whether the user picks the one button.</summary>
    public bool Confirm(string question, string button, CancellationToken cancellation)
    {
        var parameters = Message(Severity.Warning, question);
        parameters["actions"] = new JsonArray(new JsonObject { ["title"] = button });
        try
        {
            var answer = rpc.InvokeAsync<Fields>("window/showMessageRequest", parameters);
            return answer.WaitAsync(cancellation).GetAwaiter().GetResult()["title"].OptionalText == button;
        }
        catch (RemoteRpcException)
        {
            throw new KconfigException("cover", $"this editor cannot ask, so nothing was written. {question}");
        }
    }

    private static JsonObject Message(Severity severity, string text) =>
        new() { ["type"] = Shapes.Level(severity), ["message"] = RawText.Printable($"kconf: {text}") };
}
