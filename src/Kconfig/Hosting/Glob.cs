namespace Kconfig.Hosting;

/// <summary>Expands <c>*</c>, <c>?</c> and <c>[…]</c> in a path, as the shell does.</summary>
internal static class Glob
{
    public static bool IsPattern(string path) => path.AsSpan().ContainsAny("*?[");

    /// <summary>
    /// Sorted candidates under <paramref name="root"/>, relative to it. A last part without wildcards is not checked to
    /// exist.
    /// </summary>
    public static List<string> Expand(IFileSystem files, string root, string pattern)
    {
        List<string> paths = [""];
        string[] parts = pattern.Split('/');
        for (int i = 0; i < parts.Length; i++)
        {
            string part = parts[i];
            string slash = i + 1 < parts.Length ? "/" : "";
            paths = [.. paths.SelectMany(path => Names(path, part).Select(name => path + name + slash))];
        }
        paths.Sort(StringComparer.Ordinal);
        return paths;

        IEnumerable<string> Names(string folder, string part)
        {
            if (!IsPattern(part))
                return [part];
            return files.List(Path.Combine(root, folder)).Where(name => Selects(part, name));
        }
    }

    private static bool Selects(string pattern, string name)
    {
        if (name == pattern)
            return true;
        bool isHidden = name[0] == '.' && pattern[0] != '.';
        return !isHidden && Matches(pattern, name);
    }

    // After a mismatch, the last star takes one more character and the rest of the pattern starts again.
    private static bool Matches(ReadOnlySpan<char> pattern, ReadOnlySpan<char> name)
    {
        int inPattern = 0;
        int inName = 0;
        int patternAfterStar = -1;
        int nameAfterStar = 0;
        while (inName < name.Length)
        {
            var rest = pattern[inPattern..];
            if (rest is ['*', ..])
            {
                inPattern++;
                patternAfterStar = inPattern;
                nameAfterStar = inName;
                continue;
            }
            int width = rest.IsEmpty ? 0 : MatchOne(rest, name[inName]);
            if (width > 0)
            {
                inPattern += width;
                inName++;
                continue;
            }
            if (patternAfterStar < 0)
                return false;
            nameAfterStar++;
            inPattern = patternAfterStar;
            inName = nameAfterStar;
        }
        return !pattern[inPattern..].ContainsAnyExcept('*');
    }

    // The length of the pattern's first element if it takes the character, or else 0.
    private static int MatchOne(ReadOnlySpan<char> pattern, char c)
    {
        int close = EndOfSet(pattern);
        if (close < 0)
            return pattern[0] == '?' || pattern[0] == c ? 1 : 0;
        bool negated = pattern[1] is '!' or '^';
        var set = negated ? pattern[2..close] : pattern[1..close];
        return IsInSet(set, c) != negated ? close + 1 : 0;
    }

    // Where the set that starts the pattern closes, or -1. A `]` straight after the `[` is a member.
    private static int EndOfSet(ReadOnlySpan<char> pattern)
    {
        if (pattern is not ['[', _, .. var rest])
            return -1;
        int close = rest.IndexOf(']');
        return close < 0 ? -1 : close + 2;
    }

    private static bool IsInSet(ReadOnlySpan<char> set, char c)
    {
        for (int i = 0; i < set.Length; i++)
        {
            bool isRange = set[i] == '-' && i > 0 && i + 1 < set.Length;
            bool takes = isRange ? set[i - 1] <= c && c <= set[i + 1] : set[i] == c;
            if (takes)
                return true;
        }
        return false;
    }
}
