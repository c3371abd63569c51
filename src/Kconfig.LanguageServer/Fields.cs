using System.Text.Json;
using Kconfig.Workflows.Authoring;
using StreamJsonRpc;
using StreamJsonRpc.Protocol;

namespace Kconfig.LanguageServer;

/// <summary>A part of a message, perhaps missing. To read it as what it is not is an error that names it.</summary>
internal sealed class Fields(JsonElement value, string name = "the message")
{
    public JsonElement Value => value;

    public bool IsPresent => value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public bool IsTrue => value.ValueKind == JsonValueKind.True;

    public string Text => value.ValueKind == JsonValueKind.String ? value.GetString()! : throw Invalid("a string");

    /// <summary>Null where it is missing or empty.</summary>
    public string? OptionalText => IsPresent && Text.Length > 0 ? Text : null;

    /// <summary>Editors say "the end of the line" with numbers of any size.</summary>
    public int Number => value.ValueKind == JsonValueKind.Number && value.TryGetInt64(out long number)
        ? (int)Math.Clamp(number, int.MinValue, int.MaxValue - 1)
        : throw Invalid("an integer");

    public Position Position => new(this["line"].Count, this["character"].Count);

    public TextSpan Span => new(this["start"].Position, this["end"].Position);

    public IEnumerable<Fields> Items => value.ValueKind == JsonValueKind.Array
        ? value.EnumerateArray().Select(item => new Fields(item, $"an item of {name}"))
        : [];

    public IEnumerable<(string Name, Fields Value)> Members => value.ValueKind == JsonValueKind.Object
        ? value.EnumerateObject().Select(member => (member.Name, new Fields(member.Value, member.Name)))
        : [];

    private int Count => Number >= 0 ? Number : throw Invalid("0 or more");

    public Fields this[string member] =>
        value.ValueKind == JsonValueKind.Object && value.TryGetProperty(member, out var part)
            ? new Fields(part, member)
            : new Fields(default, member);

    public LocalRpcException Invalid(string expected) =>
        new($"{name} must be {expected}") { ErrorCode = (int)JsonRpcErrorCode.InvalidParams };
}
