using System.Globalization;

namespace Kconfig.MenuConfig;

/// <summary>A line of text that is being typed.</summary>
internal sealed class TextField(string text)
{
    private int cursor = text.Length;

    public string Text { get; private set; } = text;

    // The cursor moves by what is shown as one character, which may be several.
    private int Previous => Array.FindLast(StringInfo.ParseCombiningCharacters(Text), start => start < cursor);

    private int Next => cursor + StringInfo.GetNextTextElementLength(Text, cursor);

    public void Insert(string more)
    {
        Text = Text.Insert(cursor, more);
        cursor += more.Length;
    }

    public bool Press(string key)
    {
        switch (key)
        {
            case "Left":
                cursor = Previous;
                break;
            case "Right":
                cursor = Next;
                break;
            case "Home" or "C-a":
                cursor = 0;
                break;
            case "End" or "C-e":
                cursor = Text.Length;
                break;
            case "Backspace" or "C-h":
                Cut(Previous, cursor);
                break;
            case "Delete" or "C-d":
                Cut(cursor, Next);
                break;
            case "C-u":
                Cut(0, cursor);
                break;
            case "C-k":
                Cut(cursor, Text.Length);
                break;
            case "C-w":
                Cut(Text[..cursor].TrimEnd().LastIndexOf(' ') + 1, cursor);
                break;
            case var character when IsCharacter(key):
                Insert(character);
                break;
            default:
                return false;
        }
        return true;
    }

    /// <summary>Scrolled so that the cursor is in sight.</summary>
    public Line Draw(int width)
    {
        var toCursor = new Line(Text[..cursor]).Add(Next > cursor ? Text[cursor..Next] : " ", Style.Reverse);
        int skipped = Math.Max(toCursor.Width + 1 - width, 0);
        return toCursor.Add(Text[Next..]).Slice(skipped);
    }

    // Whether a key's name is the character that it types.
    private static bool IsCharacter(string key) => key.Length == 1 || (key.Length == 2 && char.IsSurrogate(key[0]));

    private void Cut(int from, int to)
    {
        Text = Text[..from] + Text[to..];
        cursor = from;
    }
}
