using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Kconfig.LanguageServer;

/// <summary>
/// Carries messages over two streams. The library's own handler hangs up on a malformed message; this one answers it
/// with an error and reads on.
/// </summary>
internal sealed class Channel(Stream input, Stream output) : IJsonRpcMessageHandler
{
    // How long requests that are under way may take once the input has ended.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly FrameReader frames = new(input);
    private readonly Lock writing = new();

    // The open requests of the editor, and ours.
    private readonly ConcurrentDictionary<RequestId, bool> unanswered = [];
    private readonly ConcurrentDictionary<RequestId, bool> asked = [];

    public bool CanRead => true;

    public bool CanWrite => true;

    public IJsonRpcMessageFormatter Formatter { get; } = new MessageFormat();

    public ValueTask<JsonRpcMessage?> ReadAsync(CancellationToken cancellationToken) =>
        new(Task.Run(Read, cancellationToken));

    public ValueTask WriteAsync(JsonRpcMessage jsonRpcMessage, CancellationToken cancellationToken)
    {
        if (jsonRpcMessage is JsonRpcRequest { IsResponseExpected: true } question)
            asked[question.RequestId] = true;
        Write(jsonRpcMessage);
        if (jsonRpcMessage is not JsonRpcRequest)
            unanswered.TryRemove(IdOfAnswer(jsonRpcMessage), out _);
        return ValueTask.CompletedTask;
    }

    private static RequestId IdOfAnswer(JsonRpcMessage answer) =>
        answer is JsonRpcResult result ? result.RequestId : ((JsonRpcError)answer).RequestId;

    private JsonRpcMessage? Read()
    {
        while (true)
        {
            try
            {
                var message = frames.Read() is { } body ? Formatter.Deserialize(new(body)) : null;
                if (message is null or JsonRpcRequest { Method: "exit" })
                    break;
                if (Admit(message))
                    return message;
            }
            catch (MalformedMessageException e)
            {
                Write(e.Reply);
            }
        }
        SpinWait.SpinUntil(() => unanswered.IsEmpty, Grace);
        return null;
    }

    // The library would hang up on an answer to nothing.
    private bool Admit(JsonRpcMessage message)
    {
        if (message is not JsonRpcRequest request)
            return asked.TryRemove(IdOfAnswer(message), out _);
        if (request.IsResponseExpected)
            unanswered[request.RequestId] = true;
        return true;
    }

    private void Write(JsonRpcMessage message)
    {
        var body = new ArrayBufferWriter<byte>();
        Formatter.Serialize(body, message);
        byte[] header = Encoding.ASCII.GetBytes($"Content-Length: {body.WrittenCount}\r\n\r\n");
        lock (writing)
        {
            output.Write([.. header, .. body.WrittenSpan]);
            output.Flush();
        }
    }
}
