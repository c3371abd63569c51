namespace Kconfig.MenuConfig;

/// <summary>Text that scrolls, with links that Tab steps through.</summary>
internal abstract class TextPage(Editor editor) : Page(editor)
{
    private List<Line> lines = [];
    private int top, shown = 1, link = -1;

    protected bool IsOnLink => link >= 0;

    private List<(int Row, Run Run)> Links => [.. lines.SelectMany((line, row) => line.Runs.Where(run => run.Link is not null).Select(run => (row, run)))];

    public override IEnumerable<Line> Draw(int width, int height)
    {
        (lines, shown) = ([.. Text(width - 3)], height);
        top = Math.Clamp(top, 0, Math.Max(lines.Count - height, 0));
        var chosen = Links.ElementAtOrDefault(link).Run;
        return lines.Skip(top).Take(height).Select((line, row) => new Line(" ")
            .Add(line.With(run => ReferenceEquals(run, chosen) ? run with { Style = Style.Reverse } : run)).Fit(width - 1)
            .Add(row == 0 && top > 0 ? "↑" : row == height - 1 && top + height < lines.Count ? "↓" : "", Style.Accent));
    }

    public override bool Press(string key)
    {
        var links = Links;
        if (Distance(key, shown) is { } distance)
        {
            top += distance;
        }
        else if (key is "Tab" or "Right" or "BackTab" && links.Count > 0)
        {
            link = key == "BackTab" ? (Math.Max(link, 0) + links.Count - 1) % links.Count : (link + 1) % links.Count;
            top = Math.Clamp(top, links[link].Row + 1 - shown, links[link].Row);
        }
        else if (key == "Enter" && links.ElementAtOrDefault(link).Run is { Click: { } follow })
        {
            follow();
        }
        else if (key is "Enter" or "Left" or "Backspace" or "q" or "x" or "e")
        {
            Editor.Back();
        }
        else
        {
            return false;
        }
        return true;
    }

    protected abstract IEnumerable<Line> Text(int width);
}

/// <summary>All about one entry.</summary>
internal sealed class DetailsPage(Editor editor, MenuNode entry) : TextPage(editor)
{
    public override string Title => entry.Prompt ?? entry.Symbol?.Name ?? "";

    protected override IEnumerable<(string, string)> Hints =>
        [("Tab", "next symbol"), ("Enter", IsOnLink ? "follow" : "close"), ("Space", "change"), ("T", "go to its menu"), ("Esc", "back")];

    public override bool Press(string key)
    {
        if (key is not ("t" or "T"))
            return Editor.Edits.Press(key, entry.Symbol) || base.Press(key);
        if ((entry.Symbol?.Nodes ?? [entry]).FirstOrDefault(node => node.Prompt is not null) is { } prompted)
            Editor.Open(MenuPage.Showing(Editor, prompted));
        else
            Editor.Status = new Line("It has no prompt, so it is in no menu.");
        return true;
    }

    protected override IEnumerable<Line> Text(int width) => new Details(Editor, width).Of(entry);
}
