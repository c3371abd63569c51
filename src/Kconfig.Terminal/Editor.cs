using Kconfig.Text;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>
/// All of menuconfig but the terminal, as a view of an editing session: keys go in and rows come out. A key is the
/// character that it types, or a name such as <c>Up</c>, <c>F2</c> or <c>C-u</c>. It acts on what was last drawn.
/// </summary>
internal sealed class Editor
{
    public const int LeastWidth = 60;
    public const int LeastHeight = 15;

    private const int StatusWrapsFromHeight = 20;

    private readonly List<Page> pages = [];
    private Line[] rows = [];

    public Editor(EditingSession session, Preferences preferences)
    {
        Session = session;
        Preferences = preferences;
        Edits = new Edits(this);
        Files = new FileCommands(this);
        Open(new MenuPage(this, session.Tree.Root));
        Files.OfferLostEdits();
    }

    public EditingSession Session { get; }

    public Preferences Preferences { get; }

    public Edits Edits { get; }

    public FileCommands Files { get; }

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
            CommandFor(key)?.Invoke();
    });

    public void Paste(string text) => Act(() => Top.Paste(text.TrimEnd('\r', '\n')));

    public void Click(int column, int row)
    {
        var upToPointer = rows.ElementAtOrDefault(row)?.Slice(0, column + 1);
        if (upToPointer?.Runs is [.., { Click: { } action }])
            Act(action);
    }

    /// <summary>For after the screen is drawn, so that no key waits for the disk.</summary>
    public void Idle() => Guard(Session.KeepEdits);

    public IReadOnlyList<Line> Draw(int width, int height)
    {
        var lines = width < LeastWidth || height < LeastHeight
            ? new Line($"The window must be at least {LeastWidth} by {LeastHeight}.").Wrap(Math.Max(width, 4))
            : Layout(width, height);
        rows = Line.Fill(lines, width, height);
        return rows;
    }

    private Line[] Layout(int width, int height)
    {
        int statusWidth = height < StatusWrapsFromHeight ? int.MaxValue : width;
        var status = new Line(" ").Add(Status).Wrap(statusWidth, indent: 1).Take(2);
        Line[] head = [FileBar(width), Title(width)];
        Line[] foot = [.. status, .. Top.Footer(width)];
        int room = height - head.Length - foot.Length;
        return [.. head, .. Line.Fill(Top.Draw(width, room), width, room), .. foot];
    }

    private Line FileBar(int width)
    {
        string state = Session.HasUnsavedChanges ? " modified " : "";
        var name = new Line($" {Path.GetFileName(Session.Path)} - {Session.Tree.Title}");
        var bar = name.Fit(width - state.Length).Add(state, Style.Bold);
        return bar.With(run => run with { Style = run.Style | Style.Reverse });
    }

    // The end of a long path says more than its start.
    private Line Title(int width)
    {
        var title = new Line(Top.Title, Style.Bold | Style.Accent);
        if (title.Width < width)
            return new Line(" ").Add(title);
        return new Line(" …", Style.Faint).Add(title.Slice(title.Width - width + 3));
    }

    // The keys that work on every page.
    private Action? CommandFor(string key)
    {
        if (Top is Dialog)
            return key is "Esc" or "F5" or "C-c" ? Back : null;
        return (key.Length == 1 ? key.ToUpperInvariant() : key) switch
        {
            "Esc" or "F5" => Back,
            "Q" or "F9" or "C-c" => Files.Quit,
            "S" or "F6" => Files.Save,
            "W" => Files.SaveAs,
            "D" => Files.SaveMinimal,
            "O" or "F7" => Files.Load,
            "U" => Edits.Undo,
            "R" => Edits.Redo,
            "F1" or "F3" => () => Open(new KeysPage(this)),
            "/" or "F8" => () => Open(new SearchPage(this)),
            "V" when Top is not ChangesPage => () => Open(new ChangesPage(this)),
            _ => null,
        };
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
        catch (KconfigException e) when (e.Diagnostics is [var first, ..])
        {
            Status = new Line(first.Location is { } at ? $"{at}: {first.Message}" : first.Message, Style.Bad);
        }
        catch (Exception e) when (e is KconfigException or IOException or UnauthorizedAccessException)
        {
            Status = new Line(e.Message, Style.Bad);
        }
    }
}
