using System.Text.Json;
using Kconfig.Dialects;
using Kconfig.Json;
using Kconfig.Projects;

namespace Kconfig.Workflows.Adopting;

/// <summary>The text of <c>kconf.json</c>, and of the JSON schema by which editors check and complete it.</summary>
internal static class ProjectFileWriter
{
    public const string SchemaName = "kconf.schema.json";

    private static readonly (string Key, string Meaning)[] TextSettings =
    [
        ("$schema", "This schema."),
        ("root", "The top Kconfig file."),
        ("dialect", "The rules to follow, such as linux-6.1 or kconfiglib."),
        ("tool", "A checksum of the project's tool. When that changes, `kconf init --force` must be run."),
        ("prefix", "What stands before each name in a configuration, such as CONFIG_."),
        ("config", "The file that serves as .config."),
        ("header", "The C header that syncconfig writes."),
        ("autoConf", "The file that syncconfig writes for make."),
        ("generate", "The command that generates Kconfig files."),
    ];

    public static ReadOnlyMemory<byte> Settings(ProjectFile file) => JsonWriting.Document(json =>
    {
        void IfGiven(string key, string? text)
        {
            if (text is not null)
                json.Text(key, text);
        }

        json.Text("$schema", $"./{SchemaName}");
        json.WriteNumber("version", ProjectFile.Version);
        IfGiven("root", file.Root);
        IfGiven("dialect", file.Dialect);
        json.Object("switches", () =>
        {
            foreach (var (changed, value) in file.Switches)
                WriteValue(json, changed.Name, value);
        });
        IfGiven("tool", file.Tool);
        IfGiven("prefix", file.Prefix);
        json.Object("variables", () =>
        {
            foreach (var (name, value) in file.Variables.OrderBy(variable => variable.Key, StringComparer.Ordinal))
                json.Text(name, value);
        });
        if (file.DefconfigFolders is { } folders)
            json.Texts("defconfigFolders", folders);
        IfGiven("config", file.Config);
        IfGiven("header", file.Header);
        IfGiven("autoConf", file.AutoConf);
        IfGiven("generate", file.Generate);
    });

    public static ReadOnlyMemory<byte> Schema() => JsonWriting.Document(json =>
    {
        json.Text("$schema", "http://json-schema.org/draft-07/schema#");
        json.Text("description", "Tells kconf about a project.");
        json.Texts("required", ["version"]);
        WriteClosedObject(json, () => WriteProperties(json));
    });

    private static void WriteValue(Utf8JsonWriter json, string name, object? value)
    {
        if (value is bool truth)
            json.WriteBoolean(name, truth);
        else if (value is int number)
            json.WriteNumber(name, number);
        else
            json.Text(name, Switch.Spell(value));
    }

    private static void WriteProperties(Utf8JsonWriter json)
    {
        void Setting(string key, string meaning, Action write) => json.Object(key, () =>
        {
            json.Text("description", meaning);
            write();
        });
        void OfStrings(string type, string members)
        {
            json.Text("type", type);
            json.Object(members, () => json.Text("type", "string"));
        }

        Setting("version", "Of this format.", () => json.WriteNumber("const", ProjectFile.Version));
        foreach (var (key, meaning) in TextSettings)
            Setting(key, meaning, () => json.Text("type", "string"));
        Setting("variables", "As on make's command line.", () => OfStrings("object", "additionalProperties"));
        Setting("defconfigFolders", "Where the defconfigs are.", () => OfStrings("array", "items"));
        Setting("switches", "How the project's tool departs from the dialect.", () => WriteClosedObject(json, () =>
        {
            foreach (var each in Switches.All)
                json.Object(each.Name, () => WriteType(json, each));
        }));
    }

    private static void WriteClosedObject(Utf8JsonWriter json, Action writeProperties)
    {
        json.Text("type", "object");
        json.WriteBoolean("additionalProperties", false);
        json.Object("properties", writeProperties);
    }

    private static void WriteType(Utf8JsonWriter json, Switch each)
    {
        if (each.Type.IsEnum)
            json.Texts("enum", each.Values.Select(value => Switch.Spell(value)!));
        else if (each.Type == typeof(string))
            json.Texts("type", each.MayBeNull ? ["string", "null"] : ["string"]);
        else
            json.Text("type", each.Type == typeof(int) ? "integer" : "boolean");
    }
}
