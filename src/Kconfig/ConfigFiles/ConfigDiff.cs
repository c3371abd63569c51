using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>A symbol on which two configurations disagree. Values are spelled as in the files, with n for "is not set" and null for no line.</summary>
internal sealed record ConfigDifference(string Name, string? Before, string? After);

/// <summary>Compares configurations by their lines alone, so it needs no tree and works across versions.</summary>
internal static class ConfigDiff
{
    /// <summary>The differences, sorted by name.</summary>
    public static IReadOnlyList<ConfigDifference> Compare(SourceFile before, SourceFile after, string prefix = "CONFIG_")
    {
        var (left, right) = (Values(before, prefix), Values(after, prefix));
        return [.. left.Keys.Union(right.Keys).Order(StringComparer.Ordinal)
            .Select(name => new ConfigDifference(name, left.GetValueOrDefault(name), right.GetValueOrDefault(name)))
            .Where(difference => difference.Before != difference.After)];
    }

    internal static Dictionary<string, string> Values(SourceFile file, string prefix)
    {
        Dictionary<string, string> values = [];
        foreach (string text in file.Text.Split('\n'))
        {
            if (ConfigLine.ParseLoose(text, prefix) is not { } line)
                continue;
            string value = line.Value is ['"', ..] ? line.Value[..Math.Max(line.Value.LastIndexOf('"') + 1, 1)] : line.Value?.Split('#')[0].TrimEnd() ?? "n";
            string name = line.Name.AsSpan().ContainsAnyInRange('A', 'Z') ? line.Name : line.Name.ToUpperInvariant();
            values[name] = value is "Y" or "M" or "N" ? value.ToLowerInvariant() : value;
        }
        return values;
    }
}
