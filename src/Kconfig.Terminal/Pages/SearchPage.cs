using System.Text.RegularExpressions;

namespace Kconfig.MenuConfig;

/// <summary>Finds symbols and menus as the user types.</summary>
internal sealed class SearchPage(Editor editor) : ListPage(editor)
{
    private readonly TextField query = new("");
    private readonly MenuNode[] menus =
        [.. editor.Document.Tree.Root.Descendants().Where(node => node is { Kind: NodeKind.Menu or NodeKind.Choice, Prompt: not null })];
    private IReadOnlyList<Symbol> symbols = [];
    private List<MenuNode> titles = [];

    public override string Title => query.Text.Length == 0 ? "Search" : $"Search: {Count} found";

    protected override int Count => titles.Count + symbols.Count;

    protected override string Nothing => query.Text.Trim().Length > 0 ? "Nothing matches."
        : "Type words of a name, a prompt or a help text, in any order. ^USB and _FS$ are patterns for names.";

    protected override IEnumerable<(string, string)> Hints => [("Enter", "go there"), ("Tab", "details"), ("Up/Down", "move"), ("Esc", "back")];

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

    // A menu whose title was typed in full comes first, and the others after the symbols.
    protected override MenuNode EntryAt(int index)
    {
        int first = titles.Count(title => title.Prompt!.Equals(query.Text.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index < first || index >= first + symbols.Count)
            return titles[index < first ? index : index - symbols.Count];
        return symbols[index - first].Nodes.OrderByDescending(Current.IsVisible).ThenBy(node => node.Prompt is null).First();
    }

    protected override Line RowAt(int index)
    {
        var node = EntryAt(index);
        var style = Current.IsVisible(node) ? Style.Plain : Style.Faint;
        string mark = MenuRow.Mark(Current, node), standing = node.Prompt is null ? "(no prompt) " : style == Style.Faint ? "(hidden) " : "";
        return new Line((mark.Length > 12 ? "(…)" : mark) + " ", style)
            .Add(node.Symbol is null or Choice ? "" : $"{node.Symbol}  ", style | Style.Bold).Add(standing, Style.Bad)
            .Add(node.Prompt ?? "", style).Add(node.Symbol is null or Choice ? "  --->" : "", style);
    }

    private void Find()
    {
        string text = query.Text.Trim();
        string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        (Cursor, symbols) = (0, Editor.Search.Result.Find(text));
        titles = [.. menus.Where(menu => words.Length > 0 && words.All(word => menu.Prompt!.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .OrderBy(menu => !menu.Prompt!.Equals(text, StringComparison.OrdinalIgnoreCase))];
        if (words.Length == 1 && text.AsSpan().ContainsAny("^$*|["))
            symbols = [.. Matching(text).Union(symbols)];
    }

    private List<Symbol> Matching(string pattern)
    {
        try
        {
            var regex = new Regex(pattern, RegexOptions.IgnoreCase, TimeSpan.FromMilliseconds(100));
            return [.. Current.Tree.Symbols.Where(symbol => regex.IsMatch(symbol.Name)).OrderBy(symbol => symbol.Name, StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is RegexParseException or RegexMatchTimeoutException)
        {
            // A pattern is often unfinished while it is typed.
            return [];
        }
    }
}
