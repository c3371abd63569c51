using System.Text.Json;
using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Workflows.Findings;

/// <summary>
/// The findings of an earlier run, from <see cref="FindingsJson"/>. They are matched without line numbers, so that
/// edits elsewhere do not make them new.
/// </summary>
public sealed class Baseline
{
    private readonly Dictionary<FindingKey, int> counts;

    private Baseline(IEnumerable<FindingKey> keys) => counts = keys.CountBy(key => key).ToDictionary();

    /// <exception cref="KconfigException">It is not such a file, or is from a newer release.</exception>
    public static Baseline Read(SourceFile file)
    {
        try
        {
            using var document = JsonDocument.Parse(RawText.Unicode(file.Text));
            var root = document.RootElement;
            if (root.TryGetProperty("version", out var version) && IsNewer(version))
                throw new KconfigException("bad-baseline", $"{file.Name} is of version {version}, from a newer kconf");
            return new Baseline(root.GetProperty("findings").EnumerateArray().Select(KeyOf));
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            string where = e is JsonException { LineNumber: { } line } ? $" (line {line + 1})" : "";
            throw new KconfigException("bad-baseline", $"{file.Name} is not the --json output of check or scan{where}");
        }
    }

    /// <summary>
    /// The findings that it lacks. Each of its own excuses one, so a second copy of a known fault is new.
    /// </summary>
    public IReadOnlyList<Finding> Subtract(IEnumerable<Finding> findings)
    {
        var excuses = new Dictionary<FindingKey, int>(counts);
        List<Finding> fresh = [];
        foreach (var finding in findings)
        {
            var key = FindingKey.Of(finding);
            if (excuses.GetValueOrDefault(key) > 0)
                excuses[key]--;
            else
                fresh.Add(finding);
        }
        return fresh;
    }

    private static bool IsNewer(JsonElement version) =>
        version.ValueKind == JsonValueKind.Number && version.GetDouble() > FindingsJson.Version;

    private static FindingKey KeyOf(JsonElement finding)
    {
        string? Field(string name) => finding.TryGetProperty(name, out var value) ? value.GetString() : null;
        return FindingKey.Of(Field("rule"), Field("symbol"), Field("selector"), Field("file"), Field("source"));
    }
}
