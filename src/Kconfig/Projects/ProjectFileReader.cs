using System.Text.Json;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>Reads <c>kconf.json</c>. An unknown key is an error, as a slip would change the result.</summary>
internal sealed class ProjectFileReader(SourceFile file)
{
    private static readonly string[] Keys =
    [
        "$schema", "version", "root", "dialect", "switches", "tool", "prefix", "variables", "defconfigFolders",
        "config", "header", "autoConf", "generate",
    ];

    private static readonly JsonDocumentOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowDuplicateProperties = false,
    };

    /// <summary>Null where the tree has none.</summary>
    /// <exception cref="KconfigException">The file is damaged, or is of a later version.</exception>
    public static ProjectFile? In(DiskFileSystem tree) => tree.Read(ProjectFile.Name) is { } bytes
        ? new ProjectFileReader(new SourceFile(ProjectFile.Name, bytes)).Read()
        : null;

    private ProjectFile Read()
    {
        using var document = Parse();
        var top = document.RootElement;
        if (top.ValueKind != JsonValueKind.Object)
            throw Fault(null, "it must be one object");
        RequireVersion(top);
        if (top.EnumerateObject().Select(entry => entry.Name).FirstOrDefault(key => !Keys.Contains(key)) is { } key)
            throw Fault(key, $"there is no setting \"{key}\"{NearestNames.Hint(key, Keys)}");

        return new ProjectFile
        {
            Root = Text(top, "root"),
            Dialect = DialectName(top),
            Switches = [.. Entries(top, "switches").Select(ReadSwitch)],
            Tool = Text(top, "tool"),
            Prefix = Text(top, "prefix"),
            Variables = Entries(top, "variables").ToDictionary(each => each.Name, each => Text(each.Name, each.Value)),
            DefconfigFolders = Texts(top, "defconfigFolders"),
            Config = Text(top, "config"),
            Header = Text(top, "header"),
            AutoConf = Text(top, "autoConf"),
            Generate = Text(top, "generate"),
        };
    }

    private JsonDocument Parse()
    {
        try
        {
            return JsonDocument.Parse(RawText.Unicode(file.Text), Lenient);
        }
        catch (JsonException e)
        {
            int offset = 0;
            for (long line = 0; line < e.LineNumber && file.EndOfLine(offset) + 1 < file.Length; line++)
                offset = file.EndOfLine(offset) + 1;
            throw Fault(offset, $"this is not valid JSON: {e.Message.Split(" LineNumber:")[0].TrimEnd('.')}");
        }
    }

    private void RequireVersion(JsonElement top)
    {
        if (!top.TryGetProperty("version", out var version) || version.ValueKind != JsonValueKind.Number)
            throw Fault("version", $"it needs \"version\": {ProjectFile.Version}");
        if (version.GetDouble() != ProjectFile.Version)
            throw Fault("version", $"it is of version {version}, and this kconf reads version {ProjectFile.Version}");
    }

    private string? DialectName(JsonElement top)
    {
        if (Text(top, "dialect") is not { } name)
            return null;
        try
        {
            DialectCatalog.Named(name);
            return name;
        }
        catch (KconfigException e)
        {
            throw new KconfigException([e.Diagnostics[0] with { Location = PlaceOf(OffsetOf("dialect")) }]);
        }
    }

    private (Switch, object?) ReadSwitch(JsonProperty entry)
    {
        if (Switches.Named(entry.Name) is not { } named)
        {
            string hint = NearestNames.Hint(entry.Name, Switches.All.Select(each => each.Name));
            throw Fault(entry.Name, $"there is no switch \"{entry.Name}\"{hint}");
        }
        string? text = entry.Value.ValueKind switch
        {
            JsonValueKind.Null when named.MayBeNull => null,
            _ when named.Type == typeof(string) => Text(entry.Name, entry.Value),
            JsonValueKind.String => Text(entry.Name, entry.Value),
            _ => entry.Value.GetRawText(),
        };
        try
        {
            return (named, named.Parse(text));
        }
        catch (FormatException e)
        {
            throw Fault(entry.Name, $"\"{entry.Name}\" must be {e.Message}");
        }
    }

    private List<JsonProperty> Entries(JsonElement top, string key)
    {
        if (!top.TryGetProperty(key, out var value))
            return [];
        return value.ValueKind == JsonValueKind.Object
            ? [.. value.EnumerateObject()]
            : throw Fault(key, $"\"{key}\" must be an object");
    }

    private List<string>? Texts(JsonElement top, string key)
    {
        if (!top.TryGetProperty(key, out var value))
            return null;
        return value.ValueKind == JsonValueKind.Array
            ? [.. value.EnumerateArray().Select(item => Text(key, item))]
            : throw Fault(key, $"\"{key}\" must be a list of strings");
    }

    private string? Text(JsonElement top, string key) =>
        top.TryGetProperty(key, out var value) ? Text(key, value) : null;

    private string Text(string key, JsonElement value)
    {
        if (value.ValueKind != JsonValueKind.String)
            throw Fault(key, $"\"{key}\" needs a string in quotes, not {value.GetRawText()}");
        try
        {
            string text = value.GetString()!;
            return text.AsSpan().ContainsAny('\0', '\n', '\r') ? throw Fault(key, $"\"{key}\" must be one line") : text;
        }
        catch (InvalidOperationException)
        {
            throw Fault(key, $"\"{key}\" has an escape that is half of a character");
        }
    }

    private int OffsetOf(string? key) =>
        key is null ? 0 : Math.Max(file.Bytes.IndexOf(RawText.Encode($"\"{key}\"")), 0);

    private Location? PlaceOf(int offset) => file.Length == 0 ? null : new Location(file, offset);

    private KconfigException Fault(string? key, string cause) => Fault(OffsetOf(key), cause);

    private KconfigException Fault(int offset, string cause) =>
        new("bad-project-file", $"cannot use {ProjectFile.Name}: {cause}", PlaceOf(offset));
}
