namespace Kconfig.Hosting;

/// <summary>Expands <c>*</c>, <c>?</c> and <c>[…]</c> in a path, as the shell does.</summary>
internal static class Glob
{
    public static bool IsPattern(string path) => path.AsSpan().ContainsAny("*?[");

    /// <summary>Sorted candidates under <paramref name="root"/>, relative to it. A last part without wildcards is not checked to exist.</summary>
    public static List<string> Expand(IFileSystem files, string root, string pattern)
    {
        List<string> paths = [""];
        string[] parts = pattern.Split('/');
        for (int i = 0; i < parts.Length; i++)
        {
            string part = parts[i], slash = i + 1 < parts.Length ? "/" : "";
            paths = [.. paths.SelectMany(path => Names(path, part).Select(name => path + name + slash))];
        }
        paths.Sort(StringComparer.Ordinal);
        return paths;

        IEnumerable<string> Names(string folder, string part) => IsPattern(part)
            ? files.List(Path.Combine(root, folder)).Where(name => name == part || ((name[0] != '.' || part[0] == '.') && Matches(part, name)))
            : [part];
    }

    private static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        int p = 0, n = 0, starAt = -1, starMatched = 0;
        while (n < name.Length)
        {
            if (p < pattern.Length && pattern[p] == '*')
            {
                (starAt, starMatched) = (++p, n);
            }
            else if (p < pattern.Length && MatchOne(pattern[p..], name[n]) is > 0 and var width)
            {
                p += width;
                n++;
            }
            else if (starAt >= 0)
            {
                (p, n) = (starAt, ++starMatched);
            }
            else
            {
                return false;
            }
        }
        return !pattern[p..].ContainsAnyExcept('*');
    }

    // The length of the pattern's first element if it takes the character, or else 0.
    private static int MatchOne(ReadOnlySpan<char> pattern, char c)
    {
        int close = pattern is ['[', _, ..] ? pattern[2..].IndexOf(']') + 2 : 0;
        if (close < 2)
            return pattern[0] == '?' || pattern[0] == c ? 1 : 0;
        bool negated = pattern[1] is '!' or '^', found = false;
        var set = pattern[(negated ? 2 : 1)..close];
        for (int i = 0; i < set.Length; i++)
            found |= set[i] == '-' && i > 0 && i + 1 < set.Length ? set[i - 1] <= c && c <= set[i + 1] : set[i] == c;
        return found != negated ? close + 1 : 0;
    }
}
