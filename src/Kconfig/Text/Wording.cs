namespace Kconfig.Text;

/// <summary>Small pieces of English that many messages share.</summary>
public static class Wording
{
    /// <summary>"A", "A and B", "A, B and C"; past <paramref name="most"/> items, the rest are counted.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and", int most = int.MaxValue)
    {
        List<string> all = [.. items];
        if (all.Count > most)
            all = [.. all.Take(most), $"{all.Count - most} more"];
        if (all.Count <= 1)
            return string.Concat(all);
        return $"{string.Join(", ", all.SkipLast(1))} {conjunction} {all[^1]}";
    }

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
