using System.Text.Json;

namespace Kconfig.Tests;

/// <summary>Reads the keys of what <c>--json</c> prints. A missing key throws.</summary>
internal static class JsonReading
{
    public static string Text(this JsonElement element, string key) => element.GetProperty(key).GetString();

    public static int Number(this JsonElement element, string key) => element.GetProperty(key).GetInt32();

    public static List<JsonElement> Items(this JsonElement element, string key) =>
        [.. element.GetProperty(key).EnumerateArray()];
}
