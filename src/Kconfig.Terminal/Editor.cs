namespace Kconfig.MenuConfig;

/// <summary>
/// All of menuconfig but the terminal: keys go in and rows come out. A key is the character that it types, or a name such as
/// <c>Up</c>, <c>F2</c> or <c>C-u</c>. It acts on what was last drawn.
/// </summary>
internal sealed class Editor
{
    public const int LeastWidth = 60, LeastHeight = 15;

    private readonly List<Page> pages = [];
    private Line[] rows = [];

    public Editor(Document document, Preferences preferences)
    {
        (Document, Preferences, Edits, Files) = (document, preferences, new Edits(this), new FileCommands(this));
        Search = Task.Run(() => new SymbolSearch(document.Tree));
        Open(new MenuPage(this, document.Tree.Root));
        Files.OfferLostEdits();
    }

    public Document Document { get; }

    public Preferences Preferences { get; }

    public Edits Edits { get; }

    public FileCommands Files { get; }

    public Task<SymbolSearch> Search { get; }

    /// <summary>What the last key did.</summary>
    public Line Status { get; set; } = new();

    /// <summary>What to print on leaving; null until then.</summary>
    public string? Farewell { get; set; }

    /// <summary>The screen changes without a key being pressed.</summary>
    public bool IsBusy => Top.IsBusy;

    private Page Top => pages[^1];

    public void Open(Page page) => pages.Add(page);

    public void Back()
    {
        if (pages.Count == 1)
        {
            Files.Quit();
            return;
        }
        Top.Close();
        pages.Remove(Top);
    }

    public void Press(string key) => Act(() =>
    {
        if (!Top.Press(key))
            PressAnywhere(key);
    });

    public void Paste(string text) => Act(() => Top.Paste(text.TrimEnd('\r', '\n')));

    public void Click(int column, int row)
    {
        if (rows.ElementAtOrDefault(row)?.Slice(0, column + 1).Runs is [.., { Click: { } action }])
            Act(action);
    }

    /// <summary>For after the screen is drawn, so that no key waits for the disk.</summary>
    public void Idle() => Guard(Document.KeepEdits);

    public IReadOnlyList<Line> Draw(int width, int height)
    {
        if (width < LeastWidth || height < LeastHeight)
            return rows = Fill(new Line($"The window must be at least {LeastWidth} by {LeastHeight}.").Wrap(Math.Max(width, 4)), width, height);
        string state = Document.HasUnsavedChanges ? " modified " : "";
        var bar = new Line($" {Path.GetFileName(Document.Path)} - {Document.Tree.Title}").Fit(width - state.Length).Add(state, Style.Bold);
        Line[] head = [bar.With(run => run with { Style = run.Style | Style.Reverse }), Title(width)];
        Line[] foot = [.. new Line(" ").Add(Status).Wrap(height < 20 ? int.MaxValue : width, 1).Take(2), .. Top.Footer(width)];
        int room = height - head.Length - foot.Length;
        return rows = Fill([.. head, .. Fill(Top.Draw(width, room), width, room), .. foot], width, height);
    }

    public static Line[] Fill(IEnumerable<Line> lines, int width, int height) =>
        [.. lines.Concat(Enumerable.Repeat(new Line(), height)).Take(height).Select(line => line.Fit(width))];

    // The end of a long path says more than its start.
    private Line Title(int width)
    {
        var title = new Line(Top.Title, Style.Bold | Style.Accent);
        return title.Width < width ? new Line(" ").Add(title) : new Line(" …", Style.Faint).Add(title.Slice(title.Width - width + 3, int.MaxValue));
    }

    private void PressAnywhere(string key)
    {
        Action? command = key switch
        {
            "Esc" or "F5" => Back,
            "C-c" or "F9" when Top is not Dialog => Files.Quit,
            "C-c" => Back,
            _ when Top is Dialog => null,
            "F1" or "F3" => () => Open(new KeysPage(this)),
            "F6" => Files.Save,
            "F7" => Files.Load,
            "F8" or "/" => () => Open(new SearchPage(this)),
            _ => key.ToUpperInvariant() switch
            {
                "Q" => Files.Quit,
                "S" => Files.Save,
                "W" => Files.SaveAs,
                "D" => Files.SaveMinimal,
                "O" => Files.Load,
                "U" => Edits.Undo,
                "R" => Edits.Redo,
                "V" when Top is not ChangesPage => () => Open(new ChangesPage(this)),
                _ => null,
            },
        };
        command?.Invoke();
    }

    private void Act(Action action)
    {
        Status = new Line();
        Guard(action);
    }

    private void Guard(Action action)
    {
        try
        {
            action();
        }
        catch (Exception e) when (e is KconfigException or IOException or UnauthorizedAccessException)
        {
            Status = new Line(e is KconfigException { Diagnostics: [var first, ..] }
                ? (first.Location is { } at ? $"{at}: " : "") + first.Message
                : e.Message, Style.Bad);
        }
    }
}

/// <summary>How the menus are shown, and whose habits the keys follow where the older tools disagree.</summary>
internal sealed class Preferences
{
    public bool ShowsHidden { get; set; }

    public bool ShowsNames { get; set; }

    public bool ShowsDetails { get; set; } = true;

    /// <summary>Submenus unfold in place, as with <c>MENUCONFIG_MODE=single_menu</c>.</summary>
    public bool SingleMenu { get; init; }

    /// <summary>No buttons and no hotkeys: every letter is a command, and Right enters a menu.</summary>
    public bool KconfiglibKeys { get; init; }

    /// <summary>Where a file name that the user types starts from.</summary>
    public required string Folder { get; init; }
}
