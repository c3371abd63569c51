using Kconfig.Model;

namespace Kconfig.MenuConfig;

/// <summary>
/// Rows with a cursor, and the details of the entry under it: beside them in a wide window, and below in a narrow one.
/// </summary>
internal abstract class ListPage(Editor editor) : Page(editor)
{
    private const int WideFrom = 120;

    private int top;
    private int rowsInSight = 1;

    protected int Cursor { get; set; }

    protected abstract int Count { get; }

    /// <summary>What to say when there are no rows.</summary>
    protected abstract string Nothing { get; }

    protected MenuNode? Entry => Cursor < Count ? EntryAt(Cursor) : null;

    /// <summary>The key that a click on the row under the cursor stands for.</summary>
    protected virtual string KeyForClick => "Enter";

    public override IEnumerable<Line> Draw(int width, int height)
    {
        if (!Editor.Preferences.ShowsDetails)
            return Rows(width, height);
        if (width >= WideFrom)
        {
            int left = width * 11 / 20;
            var rows = Rows(left, height);
            var pane = Pane(width - left - 3, height);
            return rows.Zip(pane, (row, detail) => row.Add("│ ", Style.Faint).Add(detail));
        }
        int below = Math.Max(height * 3 / 10, 2);
        return
        [
            .. Rows(width, height - below - 1),
            new Line(new string('─', width), Style.Faint),
            .. Pane(width - 2, below).Select(detail => new Line(" ").Add(detail)),
        ];
    }

    public override bool Press(string key)
    {
        if (Distance(key, rowsInSight) is { } distance)
            MoveTo(Cursor + distance);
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

    private void MoveTo(int index) => Cursor = Math.Clamp(index, 0, Math.Max(Count - 1, 0));

    private Line[] Rows(int width, int height)
    {
        rowsInSight = height;
        // An edit may have taken rows away.
        MoveTo(Cursor);
        int margin = height > 6 ? 2 : 0;
        top = Math.Clamp(top, Cursor + margin + 1 - height, Cursor - margin);
        top = Math.Clamp(top, 0, Math.Max(Count - height, 0));
        var rows = Count == 0
            ? new Line($" {Nothing}", Style.Faint).Wrap(width, indent: 1)
            : Enumerable.Range(top, Math.Min(height, Count - top)).Select(index => Row(index, width));
        return Line.Fill(rows, width, height);
    }

    private Line Row(int index, int width)
    {
        bool hasCursor = index == Cursor;
        Style StyleOf(Run run) => hasCursor ? (run.Style & Style.Underline) | Style.Reverse : run.Style;
        var row = new Line(hasCursor ? ">" : " ").Add(RowAt(index)).Fit(width - 1);
        var clickable = row.With(run => run with { Click = () => Click(index), Style = StyleOf(run) });
        return clickable.Add(ScrollMark(index, top, rowsInSight, Count), Style.Accent);
    }

    private void Click(int index)
    {
        if (index == Cursor)
            Editor.Press(KeyForClick);
        Cursor = index;
    }

    private Line[] Pane(int width, int height)
    {
        var lines = Entry is { } entry ? new Details(Editor, width).Of(entry) : [];
        return Line.Fill(height < 8 ? lines.Where(line => line.Width > 0) : lines, width, height);
    }
}
