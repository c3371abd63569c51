using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Kconfig.Text;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Kconfig.LanguageServer;

/// <summary>
/// Turns JSON into the library's messages and back. Every method takes one <see cref="Fields"/> and gives one
/// <see cref="JsonNode"/>, so nothing is serialised by reflection, which the native build could not do.
/// </summary>
internal sealed partial class MessageFormat : IJsonRpcMessageFormatter
{
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <exception cref="MalformedMessageException">It is no JSON, or no message of JSON-RPC.</exception>
    public JsonRpcMessage Deserialize(ReadOnlySequence<byte> contentBuffer)
    {
        var message = new Fields(Parse(contentBuffer.ToArray()));
        var id = IdOf(message["id"]);
        if (message["method"].Value is { ValueKind: JsonValueKind.String } named)
        {
            string method = named.GetString()!;
            object argument = method == "$/cancelRequest" ? IdOf(message["params"]["id"]) : message["params"];
            return new JsonRpcRequest { RequestId = id, Method = method, ArgumentsList = [argument] };
        }
        if (message["error"].IsPresent)
            return new JsonRpcError { RequestId = id, Error = new() { Message = message["error"].Value.ToString() } };
        if (message["result"].Value.ValueKind != JsonValueKind.Undefined)
            return new JsonRpcResult { RequestId = id, Result = message["result"] };
        const string Reason = "a message must be an object with a method, a result or an error";
        throw new MalformedMessageException(JsonRpcErrorCode.InvalidRequest, Reason) { Id = id };
    }

    public void Serialize(IBufferWriter<byte> bufferWriter, JsonRpcMessage message)
    {
        using var json = new Utf8JsonWriter(bufferWriter, Compact);
        json.WriteStartObject();
        json.WriteString("jsonrpc", "2.0");
        switch (message)
        {
            case JsonRpcRequest request:
                if (request.IsResponseExpected)
                    WriteId(json, request.RequestId);
                json.WriteString("method", request.Method);
                Write(json, "params", request.ArgumentsList is [JsonNode only] ? only : null);
                break;
            case JsonRpcResult result:
                WriteId(json, result.RequestId);
                Write(json, "result", result.Result as JsonNode);
                break;
            case JsonRpcError { Error: { } error } failure:
                WriteId(json, failure.RequestId);
                Write(json, "error", new JsonObject { ["code"] = (int)error.Code, ["message"] = error.Message });
                break;
        }
        json.WriteEndObject();
    }

    public object GetJsonText(JsonRpcMessage message) => message.ToString() ?? "";

    // An editor may pass on a byte that is not UTF-8, or half a surrogate pair. Each becomes one character, so that
    // the columns stay right.
    private static JsonElement Parse(byte[] body)
    {
        string text = RawText.Unicode(RawText.Decode(body));
        if (text.Contains("\\ud", StringComparison.OrdinalIgnoreCase))
            text = Escape().Replace(text, escape => escape.Groups["half"].Success ? "\uFFFD" : escape.Value);
        try
        {
            return JsonElement.Parse(text);
        }
        catch (JsonException e)
        {
            throw new MalformedMessageException(JsonRpcErrorCode.ParseError, $"a message is not JSON: {e.Message}");
        }
    }

    private static RequestId IdOf(Fields id) => id.Value.ValueKind switch
    {
        JsonValueKind.Undefined or JsonValueKind.Null => RequestId.NotSpecified,
        JsonValueKind.String => new RequestId(id.Text),
        JsonValueKind.Number when id.Value.TryGetInt64(out long number) => new RequestId(number),
        _ => throw new MalformedMessageException(JsonRpcErrorCode.InvalidRequest, "an id is an integer or a string"),
    };

    private static void WriteId(Utf8JsonWriter json, RequestId id) =>
        Write(json, "id", id.Number is { } number ? JsonValue.Create(number) : JsonValue.Create(id.String));

    private static void Write(Utf8JsonWriter json, string name, JsonNode? value)
    {
        json.WritePropertyName(name);
        if (value is null)
            json.WriteNullValue();
        else
            value.WriteTo(json);
    }

    [GeneratedRegex(@"\\\\|\\ud[89ab]..\\ud[c-f]..|(?<half>\\ud[89a-f]..)", RegexOptions.IgnoreCase)]
    private static partial Regex Escape();
}
