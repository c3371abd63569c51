namespace Kconfig.Text;

/// <summary>Finds what a mistyped name may have meant.</summary>
public static class NearestNames
{
    private const int MostEdits = 3;
    private const int MostSuggestions = 3;

    // A shorter name is a part of too many others.
    private const int ShortestPart = 4;

    /// <summary>Up to three candidates, best first: a few edits away, or else holding the name as a part.</summary>
    internal static IReadOnlyList<string> Find(string name, IEnumerable<string> candidates)
    {
        int limit = Math.Clamp(name.Length / 3, 1, MostEdits);
        var rows = new int[3 * (name.Length + 1)];
        string upper = name.ToUpperInvariant();
        List<Match> near = [];
        foreach (string candidate in candidates)
        {
            int extra = Math.Abs(candidate.Length - name.Length);
            int distance = extra > limit ? limit + 1 : Distance(upper, candidate, limit, rows);
            if (distance <= limit)
                near.Add(new Match(candidate, distance));
            else if (name.Length >= ShortestPart && candidate.Contains(name, StringComparison.OrdinalIgnoreCase))
                near.Add(new Match(candidate, limit + extra));
        }
        near.Sort(NearestFirst);
        return [.. near.Select(match => match.Name).Distinct().Take(MostSuggestions)];
    }

    /// <summary>The end of a message: "; did you mean A or B?", or nothing.</summary>
    public static string Hint(string name, IEnumerable<string> candidates) =>
        Find(name, candidates) is { Count: > 0 } near ? $"; did you mean {Wording.List(near, "or")}?" : "";

    private static int NearestFirst(Match a, Match b) =>
        a.Distance != b.Distance ? a.Distance - b.Distance : string.CompareOrdinal(a.Name, b.Name);

    // Edit distance in which swapping two neighbours counts once. Only the last three rows of the table are kept.
    private static int Distance(string upper, string candidate, int limit, int[] rows)
    {
        int width = upper.Length + 1;
        var older = rows.AsSpan(0, width);
        var last = rows.AsSpan(width, width);
        var row = rows.AsSpan(2 * width, width);
        for (int j = 0; j < width; j++)
            last[j] = j;
        for (int i = 1; i <= candidate.Length; i++)
        {
            char c = char.ToUpperInvariant(candidate[i - 1]);
            row[0] = i;
            int best = i;
            for (int j = 1; j < width; j++)
            {
                int byAddingOrDropping = Math.Min(last[j], row[j - 1]) + 1;
                int byReplacing = last[j - 1] + (c == upper[j - 1] ? 0 : 1);
                row[j] = Math.Min(byAddingOrDropping, byReplacing);
                bool isSwapped = i > 1 && j > 1
                    && c == upper[j - 2]
                    && char.ToUpperInvariant(candidate[i - 2]) == upper[j - 1];
                if (isSwapped)
                    row[j] = Math.Min(row[j], older[j - 2] + 1);
                best = Math.Min(best, row[j]);
            }
            if (best > limit)
                return best;
            var spare = older;
            older = last;
            last = row;
            row = spare;
        }
        return last[width - 1];
    }

    private readonly record struct Match(string Name, int Distance);
}
