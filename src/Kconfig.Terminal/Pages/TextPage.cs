namespace Kconfig.MenuConfig;

/// <summary>Text that scrolls, with links that Tab steps through.</summary>
internal abstract class TextPage(Editor editor) : Page(editor)
{
    private List<Line> lines = [];
    private int top;
    private int rowsInSight = 1;

    // The index of the chosen link, or -1.
    private int link = -1;

    protected bool IsOnLink => link >= 0;

    private List<(int Row, Run Run)> Links =>
    [
        .. from line in lines.Index()
           from run in line.Item.Runs
           where run.Link is not null
           select (line.Index, run),
    ];

    public override IEnumerable<Line> Draw(int width, int height)
    {
        lines = [.. Text(width - 3)];
        rowsInSight = height;
        top = Math.Clamp(top, 0, Math.Max(lines.Count - height, 0));
        var chosen = Links.ElementAtOrDefault(link).Run;
        Run Marked(Run run) => ReferenceEquals(run, chosen) ? run with { Style = Style.Reverse } : run;
        Line Row(int index)
        {
            var row = new Line(" ").Add(lines[index].With(Marked)).Fit(width - 1);
            return row.Add(ScrollMark(index, top, height, lines.Count), Style.Accent);
        }
        return Enumerable.Range(top, Math.Min(height, lines.Count - top)).Select(Row);
    }

    public override bool Press(string key)
    {
        var links = Links;
        if (Distance(key, rowsInSight) is { } distance)
        {
            top += distance;
        }
        else if (key is "Tab" or "Right" or "BackTab" && links.Count > 0)
        {
            int next = key == "BackTab" ? Math.Max(link, 0) + links.Count - 1 : link + 1;
            link = next % links.Count;
            top = Math.Clamp(top, links[link].Row + 1 - rowsInSight, links[link].Row);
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
