namespace Kconfig.MenuConfig;

/// <summary>One menu, or the members of one choice.</summary>
internal sealed class MenuPage(Editor editor, MenuNode menu, MenuNode? target = null) : ListPage(editor)
{
    private static readonly (string Label, string Key)[] Buttons = [("Select", "Enter"), ("Exit", "Esc"), ("Help", "?"), ("Save", "W"), ("Load", "O")];

    private readonly HashSet<MenuNode> unfolded = [];
    private readonly List<(MenuNode Node, int Depth)> rows = [];
    private int button;

    public override string Title => menu.Parent is null ? "Main menu" : string.Join(" › ", menu.Path().Append(menu.Prompt));

    protected override int Count => rows.Count;

    protected override string Nothing => "Nothing here is visible. Z shows hidden entries.";

    protected override IEnumerable<(string, string)> Hints =>
    [
        ("Space", "change"), ("Y/M/N", "set"), ("/", "search"), ("?", "details"), ("Z", "hidden"), ("Esc", "back"),
        ("U", "undo"), ("V", "changes"), ("S", "save"), ("Q", "quit"), ("F1", "keys"),
    ];

    private Preferences Preferences => Editor.Preferences;

    /// <summary>The menu that holds an entry, with the cursor on it; or its details, if it has no prompt.</summary>
    public static Page Showing(Editor editor, MenuNode entry)
    {
        if (entry.Prompt is null)
            return new DetailsPage(editor, entry);
        var menu = entry.Parent!;
        while (menu.Parent is not null && !MenuRow.IsSubmenu(editor.Document.Current, menu))
            menu = menu.Parent;
        return new MenuPage(editor, menu, entry);
    }

    public override IEnumerable<Line> Draw(int width, int height)
    {
        // An edit may add and remove rows; the cursor stays on its entry, or moves to the nearest above.
        var passed = rows.Take(Cursor + 1).Select(row => row.Node).Reverse().DefaultIfEmpty(target ?? FirstEntry()).ToList();
        rows.Clear();
        if (menu.Kind == NodeKind.MenuConfig)
            rows.Add((menu, 0));
        AddRows(menu, rows.Count);
        Cursor = passed.Select(node => rows.FindIndex(row => row.Node == node)).FirstOrDefault(index => index >= 0);
        return base.Draw(width, height);
    }

    public override bool Press(string key)
    {
        int pressed = button;
        button = 0;
        switch (key)
        {
            case "Right" or "l" or "L" when Preferences.KconfiglibKeys:
                return base.Press("Enter");
            case "Backspace" or "Left" when pressed == 0:
            case "h" or "H" when Preferences.KconfiglibKeys:
                if (menu.Parent is not null || target is not null)
                    Editor.Back();
                return true;
            case "Right" or "Tab" or "Left" or "BackTab" when !Preferences.KconfiglibKeys:
                button = (pressed + (key is "Right" or "Tab" ? 1 : Buttons.Length - 1)) % Buttons.Length;
                return true;
            case "Enter" when pressed > 0:
                Editor.Press(Buttons[pressed].Key);
                return true;
            case " " when Entry is { } entry
                && (entry.Symbol is null || MenuRow.IsPick(Current, entry) || entry.Symbol is Choice && !Current.IsChangeable(entry.Symbol)):
                return base.Press("Enter");
            case [var letter] when !Preferences.KconfiglibKeys && JumpTo(letter):
                return true;
        }
        switch (key.ToUpperInvariant())
        {
            case "Z" or "A" or "F4":
                Preferences.ShowsHidden ^= true;
                Editor.Status = new Line(Preferences.ShowsHidden
                    ? "Showing hidden entries. Change one, and the solver finds the way."
                    : "Showing visible entries.");
                return true;
            case "C":
                Preferences.ShowsNames ^= true;
                return true;
            case "F":
                Preferences.ShowsDetails ^= true;
                return true;
            case "E" or "X":
                Editor.Back();
                return true;
            default:
                return base.Press(key is "h" or "H" ? "?" : key);
        }
    }

    public override IEnumerable<Line> Footer(int width)
    {
        if (Preferences.KconfiglibKeys)
            return base.Footer(width);
        var bar = new Line();
        foreach (var (index, (label, key)) in Buttons.Index())
            bar.Add(index == 0 ? " " : "  ").Add($"<{label}>", index == button ? Style.Reverse : Style.Plain, () => Editor.Press(key));
        return [bar, .. base.Footer(width)];
    }

    protected override MenuNode EntryAt(int index) => rows[index].Node;

    protected override Line RowAt(int index) => MenuRow.Of(Current, rows[index].Node, Preferences, rows[index].Depth,
        opens: rows[index].Node != menu, unfolded.Contains(rows[index].Node));

    protected override void Enter(MenuNode entry)
    {
        if (Preferences.SingleMenu && entry.Kind == NodeKind.Menu)
        {
            _ = unfolded.Add(entry) || unfolded.Remove(entry);
        }
        else if (entry != menu && MenuRow.IsSubmenu(Current, entry))
        {
            Editor.Open(new MenuPage(Editor, entry));
        }
        else if (MenuRow.IsPick(Current, entry))
        {
            if (Current.VisibilityOf(entry.Symbol!) == Tristate.Y && target is null)
                Editor.Back();
            Editor.Edits.Set(entry.Symbol!, Tristate.Y);
        }
        else if (entry.Symbol is { } symbol)
        {
            Editor.Edits.Change(symbol);
        }
    }

    private MenuNode? FirstEntry() => menu.Symbol is Choice choice
        ? menu.Descendants().FirstOrDefault(node => node.Symbol is not null && node.Symbol == Current.PickOf(choice))
        : null;

    private void AddRows(MenuNode parent, int depth)
    {
        foreach (var node in parent.Children)
        {
            bool leadsToTarget = target is not null && (node == target || (!node.IsMenu && node.Descendants().Contains(target)));
            bool isShown = node.Prompt is not null && (Preferences.ShowsHidden || leadsToTarget || Current.IsVisible(node));
            if (isShown)
                rows.Add((node, depth));
            if ((isShown || node.Prompt is null) && (!MenuRow.IsSubmenu(Current, node) || unfolded.Contains(node)))
                AddRows(node, isShown ? depth + 1 : depth);
        }
    }

    private bool JumpTo(char letter)
    {
        int found = Enumerable.Range(Cursor + 1, Count).Select(index => index % Count).FirstOrDefault(index =>
            MenuRow.HotkeyIn(rows[index].Node.Prompt!) is >= 0 and var at && char.ToLowerInvariant(rows[index].Node.Prompt![at]) == letter, -1);
        Cursor = found >= 0 ? found : Cursor;
        return found >= 0;
    }
}
