using Kconfig.Dialects;

namespace Kconfig.ConfigFiles;

/// <summary>One assignment in a configuration, split up but not yet matched to a symbol.</summary>
/// <param name="Name">Without the prefix.</param>
/// <param name="Value">All that follows the <c>=</c>; null for <c>is not set</c>.</param>
/// <param name="IsExact">The project's own tool reads the line this way too.</param>
internal readonly record struct ConfigLine(string Name, string? Value, bool IsExact)
{
    private const string NotSet = " is not set";

    /// <summary>
    /// Reads a line as the project's own tool does, or failing that as it was plainly meant. Null where it assigns
    /// nothing.
    /// </summary>
    public static ConfigLine? Parse(string line, string prefix, Dialect dialect) =>
        ParseExact(dialect.TrimsInputLines ? line.TrimEnd() : line, prefix, dialect) ?? ParseLoose(line, prefix);

    /// <summary>
    /// The text between the quotes, and what follows them; null where the value does not open with a quote or never
    /// closes.
    /// </summary>
    public static (string Text, string After)? Unquote(string value, Dialect dialect)
    {
        if (value is not ['"', _, ..])
            return null;
        if (!dialect.EscapesStrings)
            return value[^1] == '"' ? (value[1..^1], "") : null;
        var text = new char[value.Length];
        int length = 0;
        for (int i = 1; i < value.Length; i++)
        {
            if (value[i] == '"')
                return (new string(text, 0, length), value[(i + 1)..]);
            if (value[i] == '\\' && i + 1 < value.Length)
                i++;
            text[length++] = value[i];
        }
        return null;
    }

    public static string Quote(string text, Dialect dialect)
    {
        if (dialect.EscapesStrings)
            text = text.Replace("\\", "\\\\").Replace("\"", "\\\"");
        return $"\"{text}\"";
    }

    /// <summary>Reads a line as it was plainly meant, whatever its spacing, and with or without the prefix.</summary>
    public static ConfigLine? ParseLoose(ReadOnlySpan<char> line, string prefix)
    {
        line = line.Trim();
        bool isComment = line is ['#', ..];
        line = line.TrimStart('#').TrimStart();
        bool hasPrefix = line.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
        if (hasPrefix)
            line = line[prefix.Length..];
        var name = line[..EndOfName(line)];
        if (name.IsEmpty)
            return null;
        var rest = line[name.Length..].TrimStart();
        if (isComment)
            return hasPrefix && SaysNotSet(rest) ? new ConfigLine(name.ToString(), null, IsExact: false) : null;
        if (rest is not ['=', .. var value])
            return null;
        return new ConfigLine(name.ToString(), value.TrimStart().ToString(), IsExact: false);
    }

    // In any case and spacing, and perhaps before a further comment.
    private static bool SaysNotSet(ReadOnlySpan<char> text)
    {
        // Nearly every other comment is ruled out here, before any string is made.
        if (text is not ['i' or 'I', ..])
            return false;
        string beforeComment = text.ToString().Split('#')[0];
        string[] words = beforeComment.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return string.Join(' ', words).Equals(NotSet.TrimStart(), StringComparison.OrdinalIgnoreCase);
    }

    private static ConfigLine? ParseExact(ReadOnlySpan<char> line, string prefix, Dialect dialect)
    {
        if (line is ['#', ..])
            return ParseExactNotSet(line, prefix, dialect);
        if (!line.StartsWith(prefix))
            return null;
        line = line[prefix.Length..];
        var name = line[..EndOfName(line)];
        if (name.IsEmpty || line[name.Length..] is not ['=', .. var value])
            return null;
        return new ConfigLine(name.ToString(), value.ToString(), IsExact: true);
    }

    private static ConfigLine? ParseExactNotSet(ReadOnlySpan<char> line, string prefix, Dialect dialect)
    {
        if (line is not ['#', var gap, .. var text] || !text.StartsWith(prefix))
            return null;
        // Where any character will do and there is no prefix, `#BR2_X is not set` reads as a line about R2_X.
        if (dialect.NotSetNeedsSpace && gap != ' ')
            return null;
        text = text[prefix.Length..];
        var name = text[..EndOfName(text)];
        var rest = text[name.Length..];
        bool isNotSet = dialect.ExactNotSet ? rest is NotSet : rest.StartsWith(NotSet);
        return isNotSet && !name.IsEmpty ? new ConfigLine(name.ToString(), null, IsExact: true) : null;
    }

    private static int EndOfName(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (end < text.Length && text[end] != '=' && !char.IsWhiteSpace(text[end]))
            end++;
        return end;
    }
}
