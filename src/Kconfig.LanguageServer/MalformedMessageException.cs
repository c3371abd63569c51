using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Kconfig.LanguageServer;

/// <summary>A message that cannot be read. The next one still can.</summary>
internal sealed class MalformedMessageException(JsonRpcErrorCode code, string message) : Exception(message)
{
    /// <summary>That of the request, if it got so far.</summary>
    public RequestId Id { get; init; } = RequestId.Null;

    public JsonRpcError Reply => new() { RequestId = Id, Error = new() { Code = code, Message = Message } };
}
