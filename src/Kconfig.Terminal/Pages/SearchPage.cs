using Kconfig.Model;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>Finds symbols and menus as the user types.</summary>
internal sealed class SearchPage(Editor editor) : ListPage(editor)
{
    private const int WidestMark = 12;

    private readonly TextField query = new("");
    private IReadOnlyList<MenuNode> found = [];

    public override string Title => query.Text.Length == 0 ? "Search" : $"Search: {Count} found";

    protected override int Count => found.Count;

    protected override string Nothing => query.Text.Trim().Length > 0
        ? "Nothing matches."
        : "Type words of a name, a prompt or a help text, in any order. ^USB and _FS$ are patterns for names.";

    protected override IEnumerable<(string, string)> Hints =>
        [("Enter", "go there"), ("Tab", "details"), ("Up/Down", "move"), ("Esc", "back")];

    public override IEnumerable<Line> Draw(int width, int height) =>
        [new Line(" / ", Style.Accent).Add(query.Draw(width - 4)), .. base.Draw(width, height - 1)];

    public override bool Press(string key)
    {
        string before = query.Text;
        if (!query.Press(key))
            return base.Press(key == "Tab" ? "?" : key);
        if (query.Text != before)
            Find();
        return true;
    }

    public override void Paste(string text)
    {
        query.Insert(text);
        Find();
    }

    protected override MenuNode EntryAt(int index) => found[index];

    protected override Line RowAt(int index)
    {
        var node = EntryAt(index);
        bool isVisible = Current.IsVisible(node);
        bool isMenu = node.Symbol is null or Choice;
        var style = isVisible ? Style.Plain : Style.Faint;
        string mark = new MenuRow(Editor).Mark(node);

        var line = new Line(mark.Length > WidestMark ? "(…) " : mark + " ", style);
        if (!isMenu)
            line.Add($"{node.Symbol}  ", style | Style.Bold);
        if (node.Prompt is null)
            line.Add("(no prompt) ", Style.Bad);
        else if (!isVisible)
            line.Add("(hidden) ", Style.Bad);
        return line.Add(node.Prompt ?? "", style).Add(isMenu ? "  --->" : "", style);
    }

    private void Find()
    {
        found = Menus.Search(query.Text);
        Cursor = 0;
    }
}
