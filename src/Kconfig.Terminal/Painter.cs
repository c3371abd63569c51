using System.Globalization;
using Terminal.Gui.Drawing;
using Terminal.Gui.Drivers;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace Kconfig.MenuConfig;

/// <summary>Sends the rows that have changed to the terminal, in the colours and characters that it has.</summary>
internal sealed class Painter(bool coloured, bool unicode)
{
    private const string Glyphs = "─│›✗…↑↓";
    private const string AsciiGlyphs = "-|>x~^v";

    private string?[] painted = [];

    /// <summary>Makes the next <see cref="Paint"/> send every row.</summary>
    public void Forget() => painted = [];

    public void Paint(IDriver driver, IReadOnlyList<Line> rows)
    {
        Array.Resize(ref painted, rows.Count);
        foreach (var (row, line) in rows.Index())
        {
            string look = string.Concat(line.Runs.Select(run => $"{(int)run.Style}\n{run.Text}\n"));
            if (painted[row] == look)
                continue;
            painted[row] = look;
            driver.Move(0, row);
            foreach (var run in line.Runs)
            {
                var colour = coloured ? ColourOf(run.Style) : Color.None;
                driver.SetAttribute(new Attribute(colour, Color.None, TextStyleOf(run.Style)));
                driver.AddStr(unicode ? run.Text : InAscii(run.Text));
            }
        }
    }

    private static string InAscii(string text)
    {
        int[] starts = StringInfo.ParseCombiningCharacters(text);
        return string.Concat(starts.Select(start => StandInFor(StringInfo.GetNextTextElement(text, start))));
    }

    private static string StandInFor(string grapheme)
    {
        if (grapheme is [<= '~'])
            return grapheme;
        int glyph = Glyphs.IndexOf(grapheme, StringComparison.Ordinal);
        return glyph >= 0 ? AsciiGlyphs.Substring(glyph, 1) : new string('?', Line.WidthOf(grapheme));
    }

    private static Color ColourOf(Style style)
    {
        if (style.HasFlag(Style.Bad))
            return new Color(ColorName16.Red);
        if (style.HasFlag(Style.Good))
            return new Color(ColorName16.Green);
        return style.HasFlag(Style.Accent) ? new Color(ColorName16.Cyan) : Color.None;
    }

    private TextStyle TextStyleOf(Style style)
    {
        var result = TextStyle.None;
        if (style.HasFlag(Style.Bold) || (style.HasFlag(Style.Accent) && !coloured))
            result |= TextStyle.Bold;
        else if (style.HasFlag(Style.Faint))
            result |= TextStyle.Faint;
        if (style.HasFlag(Style.Underline))
            result |= TextStyle.Underline;
        if (style.HasFlag(Style.Reverse))
            result |= TextStyle.Reverse;
        return result;
    }
}
