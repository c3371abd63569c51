using System.Globalization;

namespace Kconfig.MenuConfig;

/// <summary>A line of text that is being typed.</summary>
internal sealed class TextField(string text)
{
    private int cursor = text.Length;

    public string Text { get; private set; } = text;

    /// <summary>Whether a key's name is the character that it types.</summary>
    public static bool IsCharacter(string key) => key.Length == 1 || (key.Length == 2 && char.IsSurrogate(key[0]));

    public void Insert(string more) => Replace(cursor, cursor, more);

    public bool Press(string key)
    {
        int before = Array.FindLast(StringInfo.ParseCombiningCharacters(Text), start => start < cursor);
        int after = cursor + StringInfo.GetNextTextElementLength(Text, cursor);
        (int From, int To)? cut = key switch
        {
            "Backspace" or "C-h" => (before, cursor),
            "Delete" or "C-d" => (cursor, after),
            "C-u" => (0, cursor),
            "C-k" => (cursor, Text.Length),
            "C-w" => (Text[..cursor].TrimEnd().LastIndexOf(' ') + 1, cursor),
            _ => null,
        };
        int? place = key switch { "Left" => before, "Right" => after, "Home" or "C-a" => 0, "End" or "C-e" => Text.Length, _ => null };
        if (cut is var (from, to))
            Replace(from, to, "");
        else if (place is { } moved)
            cursor = moved;
        else if (IsCharacter(key))
            Insert(key);
        else
            return false;
        return true;
    }

    public Line Draw(int width)
    {
        int after = cursor + StringInfo.GetNextTextElementLength(Text, cursor);
        var line = new Line(Text[..cursor]).Add(after > cursor ? Text[cursor..after] : " ", Style.Reverse);
        int skipped = Math.Max(line.Width + 1 - width, 0);
        return line.Add(Text[after..]).Slice(skipped, int.MaxValue);
    }

    private void Replace(int from, int to, string with) => (Text, cursor) = (Text[..from] + with + Text[to..], from + with.Length);
}
