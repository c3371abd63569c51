using System.Text.Json;
using Kconfig.Analysis.Checks;

namespace Kconfig.Cli;

/// <summary>The findings of an earlier <c>--json</c> run. They are matched without line numbers, so that edits elsewhere do not make them new.</summary>
internal sealed class Baseline(Dictionary<(string?, string?, string?, string?, string?), int> counts)
{
    public const int Version = 1;

    public static Baseline Read(SourceFile file)
    {
        try
        {
            using var document = JsonDocument.Parse(RawText.Unicode(file.Text));
            if (document.RootElement.TryGetProperty("version", out var version) && version.ValueKind == JsonValueKind.Number && version.GetDouble() > Version)
                throw new KconfigException("bad-baseline", $"{file.Name} is of version {version}, from a newer kconf");
            return new Baseline(document.RootElement.GetProperty("findings").EnumerateArray().CountBy(finding =>
            {
                string? Field(string name) => finding.TryGetProperty(name, out var value) ? value.GetString() : null;
                return Key(Field("rule"), Field("symbol"), Field("selector"), Field("file"), Field("source"));
            }).ToDictionary());
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            string where = e is JsonException { LineNumber: { } line } ? $" (line {line + 1})" : "";
            throw new KconfigException("bad-baseline", $"{file.Name} is not the --json output of check or scan{where}");
        }
    }

    /// <summary>The findings that it lacks. Each of its own excuses one, so a second copy of a known fault is new.</summary>
    public List<Finding> Subtract(IEnumerable<Finding> findings) => [.. findings.Where(finding =>
    {
        var key = Key(finding.Rule, finding.Symbol, finding.Selector, RawText.Unicode(finding.File), RawText.Unicode(finding.Source));
        return (counts[key] = counts.GetValueOrDefault(key) - 1) < 0;
    })];

    // A finding about a whole symbol stays the same finding wherever the symbol moves.
    private static (string?, string?, string?, string?, string?) Key(string? rule, string? symbol, string? selector, string? file, string? source) =>
        FindingRules.IsAboutSymbol(rule) ? (rule, symbol, selector, null, null) : (rule, symbol, selector, file, source);
}
