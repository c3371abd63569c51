using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>
/// A symbol on which two configurations disagree. Values are spelled as in the files, with n for "is not set" and null
/// for no line.
/// </summary>
public sealed record ConfigDifference(string Name, string? Before, string? After);

/// <summary>Compares configurations by their lines alone, so it needs no tree and works across versions.</summary>
public static class ConfigDiff
{
    /// <summary>The differences, sorted by name.</summary>
    public static IReadOnlyList<ConfigDifference> Compare(SourceFile before, SourceFile after, string prefix)
    {
        var old = Values(before, prefix);
        var now = Values(after, prefix);
        var names = old.Keys.Union(now.Keys).Order(StringComparer.Ordinal);
        ConfigDifference Of(string name) => new(name, old.GetValueOrDefault(name), now.GetValueOrDefault(name));
        return [.. names.Select(Of).Where(difference => difference.Before != difference.After)];
    }

    internal static Dictionary<string, string> Values(SourceFile file, string prefix)
    {
        Dictionary<string, string> values = [];
        foreach (string text in file.Text.Split('\n'))
        {
            if (ConfigLine.ParseLoose(text, prefix) is not { } line)
                continue;
            bool isLowerCase = !line.Name.AsSpan().ContainsAnyInRange('A', 'Z');
            values[isLowerCase ? line.Name.ToUpperInvariant() : line.Name] = Tidy(line.Value);
        }
        return values;
    }

    // Without a comment after it, and with Y, M and N in lower case.
    private static string Tidy(string? value)
    {
        if (value is null)
            return "n";
        if (value.StartsWith('"'))
            return value[..(value.LastIndexOf('"') + 1)];
        string bare = value.Split('#')[0].TrimEnd();
        return bare is "Y" or "M" or "N" ? bare.ToLowerInvariant() : bare;
    }
}
