using System.Text.RegularExpressions;
using Kconfig.Model;

namespace Kconfig.MenuConfig;

/// <summary>Finds symbols and menus as the user types.</summary>
internal sealed class SearchPage(Editor editor) : ListPage(editor)
{
    private const int WidestMark = 12;

    private readonly TextField query = new("");
    private readonly MenuNode[] menus =
        [.. editor.Document.Tree.Root.Descendants().Where(node => node is { Kind: NodeKind.Menu or NodeKind.Choice, Prompt: not null })];

    // The results, in the order of their rows. Only a menu whose title was typed in full comes before the symbols.
    private List<MenuNode> exactMenus = [];
    private IReadOnlyList<Symbol> symbols = [];
    private List<MenuNode> otherMenus = [];

    public override string Title => query.Text.Length == 0 ? "Search" : $"Search: {Count} found";

    protected override int Count => exactMenus.Count + symbols.Count + otherMenus.Count;

    protected override string Nothing => query.Text.Trim().Length > 0
        ? "Nothing matches."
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

    protected override MenuNode EntryAt(int index)
    {
        if (index < exactMenus.Count)
            return exactMenus[index];
        index -= exactMenus.Count;
        if (index >= symbols.Count)
            return otherMenus[index - symbols.Count];
        return symbols[index].Nodes.OrderByDescending(Current.IsVisible).ThenBy(node => node.Prompt is null).First();
    }

    protected override Line RowAt(int index)
    {
        var node = EntryAt(index);
        bool isVisible = Current.IsVisible(node), isMenu = node.Symbol is null or Choice;
        var style = isVisible ? Style.Plain : Style.Faint;
        string mark = MenuRow.Mark(Current, node);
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
        string text = query.Text.Trim();
        string[] words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool HasEveryWord(MenuNode menu) => words.Length > 0 && words.All(word => menu.Prompt!.Contains(word, StringComparison.OrdinalIgnoreCase));
        var byExactTitle = menus.Where(HasEveryWord).ToLookup(menu => menu.Prompt!.Equals(text, StringComparison.OrdinalIgnoreCase));
        exactMenus = [.. byExactTitle[true]];
        otherMenus = [.. byExactTitle[false]];
        symbols = Editor.Search.Result.Find(text);
        if (words.Length == 1 && text.AsSpan().ContainsAny("^$*|["))
            symbols = [.. Matching(text).Union(symbols)];
        Cursor = 0;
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
