using System.Globalization;
using System.Text;
using Kconfig.Model;
using Kconfig.Text;
using Terminal.Gui.Text;

namespace Kconfig.MenuConfig;

[Flags]
internal enum Style
{
    Plain = 0,
    Bold = 1,
    Faint = 2,
    Underline = 4,
    Reverse = 8,
    Accent = 16,
    Good = 32,
    Bad = 64,
}

/// <summary>Text in one style. It is safe to send to a terminal, as <see cref="Line"/> escapes all new text.</summary>
internal sealed record Run(string Text, Style Style, Action? Click, Symbol? Link);

/// <summary>One row of the screen.</summary>
internal sealed class Line
{
    private readonly List<Run> runs = [];

    public Line()
    {
    }

    public Line(string text, Style style = Style.Plain) => Add(text, style);

    private Line(IEnumerable<Run> runs) => this.runs.AddRange(runs);

    public IReadOnlyList<Run> Runs => runs;

    public int Width => runs.Sum(run => WidthOf(run.Text));

    public static int WidthOf(string text) => Ascii.IsValid(text) ? text.Length : text.GetColumns();

    /// <summary>Cut or padded to exactly this many rows and columns.</summary>
    public static Line[] Fill(IEnumerable<Line> lines, int width, int height) =>
        [.. lines.Concat(Enumerable.Repeat(new Line(), height)).Take(height).Select(line => line.Fit(width))];

    public Line Add(string text, Style style = Style.Plain, Action? click = null, Symbol? link = null)
    {
        if (text.Length > 0)
            runs.Add(new Run(Shown(text), style, click, link));
        return this;
    }

    public Line Add(Line other)
    {
        runs.AddRange(other.runs);
        return this;
    }

    public Line With(Func<Run, Run> change) => new(runs.Select(change));

    /// <summary>Cut or padded to exactly this many columns.</summary>
    public Line Fit(int width)
    {
        var fitted = Width > width && width > 0 ? Slice(0, width - 1).Add("…", Style.Faint) : Slice(0, width);
        return fitted.Add(new string(' ', Math.Max(width - fitted.Width, 0)));
    }

    /// <summary>Broken at blanks where there are any. Later rows start with <paramref name="indent"/> blanks.</summary>
    public IEnumerable<Line> Wrap(int width, int indent = 0)
    {
        indent = Math.Min(indent, width / 2);
        var rest = this;
        while (rest.Width > width)
        {
            string head = rest.Slice(0, width + 1).ToString();
            int lastBlank = WidthOf(head[..Math.Max(head.LastIndexOf(' '), 0)]);
            bool breaksAtBlank = lastBlank > indent;
            var row = rest.Slice(0, breaksAtBlank ? lastBlank : width);
            yield return row;
            rest = new Line(new string(' ', indent)).Add(rest.Slice(breaksAtBlank ? lastBlank + 1 : row.Width));
        }
        yield return rest;
    }

    /// <summary>What lies wholly between two columns.</summary>
    public Line Slice(int from, int to = int.MaxValue)
    {
        var slice = new Line();
        int column = 0;
        foreach (var run in runs)
        {
            int start = column;
            int end = start + WidthOf(run.Text);
            column = end;
            if (start >= from && end <= to)
                slice.runs.Add(run);
            else if (start < to && end > from)
                slice.runs.Add(run with { Text = Columns(run.Text, from - start, to - start) });
        }
        return slice;
    }

    public override string ToString() => string.Concat(runs.Select(run => run.Text));

    private static string Columns(string text, int from, int to)
    {
        if (Ascii.IsValid(text))
            return text[Math.Max(from, 0)..Math.Min(to, text.Length)];
        var kept = new StringBuilder();
        var graphemes = StringInfo.GetTextElementEnumerator(text);
        for (int column = 0; column < to && graphemes.MoveNext();)
        {
            int start = column;
            column += WidthOf(graphemes.GetTextElement());
            if (start >= from && column <= to)
                kept.Append(graphemes.GetTextElement());
        }
        return kept.ToString();
    }

    private static string Shown(string text)
    {
        bool isPlain = !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
        return isPlain ? text : string.Concat(RawText.Printable(text).EnumerateRunes().Select(Shown));
    }

    // Format characters, such as those that reverse the direction of text, could make a value look like another.
    private static string Shown(Rune rune) => Rune.GetUnicodeCategory(rune) switch
    {
        UnicodeCategory.Control => $"\\x{rune.Value:x2}",
        UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator =>
            $"\\u{rune.Value:x4}",
        _ => rune.ToString(),
    };
}
