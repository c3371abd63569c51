using Kconfig.Model;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>
/// One menu, or the members of one choice. The cursor starts on <paramref name="target"/>, which is shown even if it is
/// hidden.
/// </summary>
internal sealed class MenuPage(Editor editor, MenuNode menu, MenuNode? target = null) : ListPage(editor)
{
    private static readonly (string Label, string Key)[] Buttons =
        [("Select", "Enter"), ("Exit", "Esc"), ("Help", "?"), ("Save", "W"), ("Load", "O")];

    private readonly HashSet<MenuNode> unfolded = [];
    private IReadOnlyList<(MenuNode Node, int Depth)> rows = [];
    private int button;

    public override string Title =>
        menu.Parent is null ? "Main menu" : string.Join(" › ", menu.Path().Append(menu.Prompt));

    protected override int Count => rows.Count;

    protected override string Nothing => "Nothing here is visible. Z shows hidden entries.";

    protected override IEnumerable<(string, string)> Hints =>
    [
        ("Space", "change"), ("Y/M/N", "set"), ("/", "search"), ("?", "details"), ("Z", "hidden"), ("Esc", "back"),
        ("U", "undo"), ("V", "changes"), ("S", "save"), ("Q", "quit"), ("F1", "keys"),
    ];

    protected override string KeyForClick => Entry is { Symbol: not (null or Choice), IsMenu: false } ? " " : "Enter";

    private Preferences Preferences => Editor.Preferences;

    /// <summary>The menu that holds an entry, with the cursor on it; or its details, if it has no prompt.</summary>
    public static Page Showing(Editor editor, MenuNode entry)
    {
        if (entry.Prompt is null)
            return new DetailsPage(editor, entry);
        return new MenuPage(editor, editor.Session.Menus.MenuOf(entry), entry);
    }

    public override IEnumerable<Line> Draw(int width, int height)
    {
        // An edit may add and remove rows; the cursor stays on its entry, or moves to the nearest above.
        var upwards = rows.Take(Cursor + 1).Select(row => row.Node).Reverse().DefaultIfEmpty(target ?? PickedEntry());
        rows = Menus.Rows(menu, Preferences.ShowsHidden, target, unfolded);
        var entries = rows.Select(row => row.Node).ToList();
        Cursor = upwards.Select(node => entries.IndexOf(node!)).FirstOrDefault(index => index >= 0);
        return base.Draw(width, height);
    }

    public override bool Press(string key) =>
        (Preferences.KconfiglibKeys ? PressAsInKconfiglib(key) : PressAsInMconf(key)) || PressInEither(key);

    public override IEnumerable<Line> Footer(int width)
    {
        if (Preferences.KconfiglibKeys)
            return base.Footer(width);
        var bar = new Line();
        foreach (var (index, (label, key)) in Buttons.Index())
            bar.Add(index == 0 ? " " : "  ").Add(Button($"<{label}>", key, hasFocus: index == button));
        return [bar, .. base.Footer(width)];
    }

    protected override MenuNode EntryAt(int index) => rows[index].Node;

    protected override Line RowAt(int index)
    {
        var (node, depth) = rows[index];
        return new MenuRow(Editor).Of(node, depth, opens: node != menu, unfolded.Contains(node));
    }

    protected override void Enter(MenuNode entry)
    {
        if (Preferences.SingleMenu && entry.Kind == NodeKind.Menu)
        {
            if (!unfolded.Remove(entry))
                unfolded.Add(entry);
        }
        else if (entry != menu && Menus.IsSubmenu(entry))
        {
            Editor.Open(new MenuPage(Editor, entry));
        }
        else if (Menus.IsPick(entry))
        {
            if (Current.VisibilityOf(entry.Symbol!) == Tristate.Y && target is null)
                Editor.Back();
            Editor.Edits.Set(entry.Symbol!, "y");
        }
        else if (entry.Symbol is { } symbol)
        {
            Editor.Edits.Change(symbol);
        }
    }

    private bool PressAsInKconfiglib(string key)
    {
        if (key is "Right" or "l" or "L")
            return base.Press("Enter");
        if (key is not ("Left" or "Backspace" or "h" or "H"))
            return false;
        Leave();
        return true;
    }

    // Any key but those that move along the buttons returns to the first of them.
    private bool PressAsInMconf(string key)
    {
        int focused = button;
        button = 0;
        switch (key)
        {
            case "Left" or "Backspace" when focused == 0:
                Leave();
                return true;
            case "Right" or "Tab":
                button = (focused + 1) % Buttons.Length;
                return true;
            case "Left" or "BackTab":
                button = (focused + Buttons.Length - 1) % Buttons.Length;
                return true;
            case "Enter" when focused > 0:
                Editor.Press(Buttons[focused].Key);
                return true;
            default:
                return key is [var letter] && JumpTo(letter);
        }
    }

    private bool PressInEither(string key)
    {
        switch (key.ToUpperInvariant())
        {
            case " " when Entry is { } entry && !HasValueToStep(entry):
                return base.Press("Enter");
            case "H":
                return base.Press("?");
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
                return base.Press(key);
        }
    }

    // Unlike Escape, this does not quit from the main menu.
    private void Leave()
    {
        if (menu.Parent is not null || target is not null)
            Editor.Back();
    }

    private bool HasValueToStep(MenuNode entry) => entry.Symbol switch
    {
        null => false,
        Choice choice => Current.IsChangeable(choice),
        _ => !Menus.IsPick(entry),
    };

    private MenuNode? PickedEntry() => menu.Symbol is Choice choice
        ? menu.Descendants().FirstOrDefault(node => node.Symbol is not null && node.Symbol == Current.PickOf(choice))
        : null;

    private bool JumpTo(char letter)
    {
        for (int step = 1; step <= Count; step++)
        {
            int index = (Cursor + step) % Count;
            string prompt = rows[index].Node.Prompt!;
            int hotkey = MenuRow.HotkeyIn(prompt);
            if (hotkey >= 0 && char.ToLowerInvariant(prompt[hotkey]) == letter)
            {
                Cursor = index;
                return true;
            }
        }
        return false;
    }
}
