namespace Kconfig.MenuConfig;

/// <summary>Rows with a cursor, and the details of the entry under it: beside them in a wide window, and below in a narrow one.</summary>
internal abstract class ListPage(Editor editor) : Page(editor)
{
    private const int WideFrom = 120;

    private int top, shown = 1;

    protected int Cursor { get; set; }

    protected abstract int Count { get; }

    /// <summary>What to say when there are no rows.</summary>
    protected abstract string Nothing { get; }

    protected MenuNode? Entry => Cursor < Count ? EntryAt(Cursor) : null;

    public override IEnumerable<Line> Draw(int width, int height)
    {
        if (!Editor.Preferences.ShowsDetails)
            return Rows(width, height);
        if (width >= WideFrom)
        {
            int left = width * 11 / 20;
            return Rows(left, height).Zip(Pane(width - left - 3, height), (row, detail) => row.Add("│ ", Style.Faint).Add(detail));
        }
        int below = Math.Max(height * 3 / 10, 2);
        return [.. Rows(width, height - below - 1), new Line(new string('─', width), Style.Faint),
            .. Pane(width - 2, below).Select(detail => new Line(" ").Add(detail))];
    }

    public override bool Press(string key)
    {
        if (Distance(key, shown) is { } distance)
            Cursor = Math.Clamp(Cursor + distance, 0, Math.Max(Count - 1, 0));
        else if (key is "?" or "F2" && Entry is { } entry)
            Editor.Open(new DetailsPage(Editor, entry));
        else if (key is "Enter" && Entry is not null)
            Enter(Entry);
        else
            return Editor.Edits.Press(key, Entry?.Symbol);
        return true;
    }

    protected abstract MenuNode? EntryAt(int index);

    protected abstract Line RowAt(int index);

    protected virtual void Enter(MenuNode entry) => Editor.Open(MenuPage.Showing(Editor, entry));

    private Line[] Rows(int width, int height)
    {
        (shown, Cursor) = (height, Math.Clamp(Cursor, 0, Math.Max(Count - 1, 0)));
        int margin = height > 6 ? 2 : 0;
        top = Math.Clamp(Math.Clamp(top, Cursor + margin + 1 - height, Cursor - margin), 0, Math.Max(Count - height, 0));
        var rows = Enumerable.Range(top, Math.Min(height, Count - top)).Select(index =>
        {
            void Click()
            {
                if (index == Cursor)
                    Editor.Press(Entry is { Symbol: not (null or Choice), IsMenu: false } && this is MenuPage ? " " : "Enter");
                Cursor = index;
            }
            string more = index == top && top > 0 ? "↑" : index == top + height - 1 && index < Count - 1 ? "↓" : " ";
            return new Line(index == Cursor ? ">" : " ").Add(RowAt(index)).Fit(width - 1)
                .With(run => run with { Click = Click, Style = index == Cursor ? (run.Style & Style.Underline) | Style.Reverse : run.Style })
                    .Add(more, Style.Accent);
        });
        return Editor.Fill(Count > 0 ? rows : new Line($" {Nothing}", Style.Faint).Wrap(width, 1), width, height);
    }

    private Line[] Pane(int width, int height)
    {
        var lines = Entry is { } entry ? new Details(Editor, width).Of(entry) : [];
        return Editor.Fill(height < 8 ? lines.Where(line => line.Width > 0) : lines, width, height);
    }
}
