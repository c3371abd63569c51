using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Kconfig.Text;

namespace Kconfig.Json;

/// <summary>
/// Small helpers over <see cref="Utf8JsonWriter"/>. Each project that writes JSON compiles this file, so that all
/// lay it out alike without these becoming public.
/// </summary>
internal static class JsonWriting
{
    private static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>One object, whose properties <paramref name="write"/> adds, and a newline.</summary>
    public static ReadOnlyMemory<byte> Document(Action<Utf8JsonWriter> write)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Layout))
        {
            json.WriteStartObject();
            write(json);
            json.WriteEndObject();
        }
        bytes.Write("\n"u8);
        return bytes.WrittenMemory;
    }

    public static void Text(this Utf8JsonWriter json, string name, string? text) =>
        json.WriteString(name, text is null ? null : RawText.Unicode(text));

    public static void Place(this Utf8JsonWriter json, Location? location)
    {
        json.Text("file", location?.File.Name);
        json.WriteNumber("line", location?.Line ?? 0);
    }

    public static void Texts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
            json.WriteStringValue(RawText.Unicode(text));
        json.WriteEndArray();
    }

    public static void Object(this Utf8JsonWriter json, string name, Action write)
    {
        json.WriteStartObject(name);
        write();
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>An enum's name as JSON spells it: <c>OutOfRange</c> is <c>out-of-range</c>.</summary>
    public static string Slug<T>(this T value) where T : struct, Enum =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());
}
