using System.Text;

namespace Kconfig.Syntax;

/// <summary>Finds where a help text ends, and lays it out when it is wanted.</summary>
internal static class HelpText
{
    private const int TabWidth = 8;

    /// <summary>
    /// Skips the text that begins at the line <paramref name="position"/>, and returns the start of the line after it.
    /// The first line of text sets the indent. The C tools swallow that line even when it has none, unless
    /// <paramref name="needsIndent"/>.
    /// </summary>
    public static int Skip(ReadOnlySpan<byte> bytes, int position, bool needsIndent)
    {
        int indent = 0;
        bool mayLackIndent = !needsIndent;
        while (position < bytes.Length)
        {
            int at = position;
            int width = 0;
            for (; bytes[at] is (byte)' ' or (byte)'\t'; at++)
                width = Advance(width, bytes[at]);
            if (bytes[at] != '\n')
            {
                if (width < indent || (width == 0 && !mayLackIndent))
                    break;
                if (indent == 0)
                    indent = width;
                at += bytes[at..].IndexOf((byte)'\n');
            }
            position = at + 1;
            mayLackIndent = false;
        }
        return position;
    }

    /// <summary>
    /// The text without its common indent and trailing blanks, and with the tabs of any further indent as spaces.
    /// </summary>
    public static string Layout(string raw)
    {
        var text = new StringBuilder();
        int indent = 0;
        foreach (string line in raw.Split('\n'))
        {
            var content = line.AsSpan().TrimStart(" \t");
            int width = 0;
            foreach (char blank in line.AsSpan(0, line.Length - content.Length))
                width = Advance(width, blank);
            if (!content.IsEmpty)
            {
                if (indent == 0)
                    indent = width;
                text.Append(' ', Math.Max(width - indent, 0)).Append(content.TrimEnd(" \t"));
            }
            text.Append('\n');
        }
        return text.ToString(0, text.Length - 1);
    }

    /// <summary>The width of an indent after one more space or tab.</summary>
    public static int Advance(int width, int blank) =>
        blank == '\t' ? (width & ~(TabWidth - 1)) + TabWidth : width + 1;
}
