using Kconfig.Dialects;

namespace Kconfig.ConfigFiles;

/// <summary>One assignment in a configuration, split up but not yet matched to a symbol.</summary>
/// <param name="Name">Without the prefix.</param>
/// <param name="Value">All that follows the <c>=</c>; null for <c>is not set</c>.</param>
/// <param name="IsExact">The project's own tool reads the line this way too.</param>
internal readonly record struct ConfigLine(string Name, string? Value, bool IsExact)
{
    private const string NotSet = " is not set";

    /// <summary>Reads a line as the project's own tool does, or failing that as it was plainly meant. Null where it assigns nothing.</summary>
    public static ConfigLine? Parse(string line, string prefix, Dialect dialect) =>
        ParseExact(dialect.TrimsInputLines ? line.TrimEnd() : line, prefix, dialect) ?? ParseLoose(line, prefix);

    /// <summary>The text between the quotes, and what follows them; null where the value does not open with a quote or never closes.</summary>
    public static (string Text, string After)? Unquote(string value, Dialect dialect)
    {
        if (value is not ['"', _, ..])
            return null;
        if (!dialect.EscapesStrings)
            return value[^1] == '"' ? (value[1..^1], "") : null;
        var text = new char[value.Length];
        for (int i = 1, length = 0; i < value.Length; i++)
        {
            if (value[i] == '"')
                return (new string(text, 0, length), value[(i + 1)..]);
            text[length++] = value[i] == '\\' && i + 1 < value.Length ? value[++i] : value[i];
        }
        return null;
    }

    public static string Quote(string text, Dialect dialect) =>
        dialect.EscapesStrings ? $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"")}\"" : $"\"{text}\"";

    private static ConfigLine? ParseExact(ReadOnlySpan<char> line, string prefix, Dialect dialect)
    {
        if (line is ['#', ..])
        {
            if (line.Length < 2 || (dialect.NotSetNeedsSpace && line[1] != ' ') || !line[2..].StartsWith(prefix))
                return null;
            line = line[(2 + prefix.Length)..];
            int end = EndOfName(line);
            bool isNotSet = dialect.ExactNotSet ? line[end..] is NotSet : line[end..].StartsWith(NotSet);
            // With no prefix, `#BR2_X is not set` would read as a line about R2_X.
            return isNotSet && end > 0 ? new ConfigLine(line[..end].ToString(), null, true) : null;
        }
        if (!line.StartsWith(prefix))
            return null;
        line = line[prefix.Length..];
        int equals = EndOfName(line);
        return equals > 0 && line[equals..] is ['=', ..] ? new ConfigLine(line[..equals].ToString(), line[(equals + 1)..].ToString(), true) : null;
    }

    public static ConfigLine? ParseLoose(ReadOnlySpan<char> line, string prefix)
    {
        line = line.Trim();
        bool isComment = line is ['#', ..];
        line = line.TrimStart('#').TrimStart();
        bool prefixed = line.StartsWith(prefix, StringComparison.OrdinalIgnoreCase);
        line = line[(prefixed ? prefix.Length : 0)..];
        int end = EndOfName(line);
        var rest = line[end..].TrimStart();
        if (end == 0)
            return null;
        if (!isComment)
            return rest is ['=', ..] ? new ConfigLine(line[..end].ToString(), rest[1..].TrimStart().ToString(), false) : null;
        if (!prefixed || rest is not ['i' or 'I', ..])
            return null;
        string words = string.Join(' ', rest.ToString().Split('#')[0].Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        return words.Equals(NotSet[1..], StringComparison.OrdinalIgnoreCase) ? new ConfigLine(line[..end].ToString(), null, false) : null;
    }

    private static int EndOfName(ReadOnlySpan<char> text)
    {
        int end = 0;
        while (end < text.Length && text[end] != '=' && !char.IsWhiteSpace(text[end]))
            end++;
        return end;
    }
}
