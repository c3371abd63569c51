using Kconfig.Model;

namespace Kconfig.MenuConfig;

/// <summary>A page that wants an answer before any other command.</summary>
internal abstract class Dialog(Editor editor, string title, string question) : Page(editor)
{
    public override string Title => title;

    public override IEnumerable<Line> Draw(int width, int height) =>
    [
        new Line(),
        .. new Line(" " + question).Wrap(width - 1, indent: 1),
        new Line(),
        .. Answer(width - 2).Select(line => new Line(" ").Add(line)),
    ];

    protected abstract IEnumerable<Line> Answer(int width);
}

internal sealed class QuestionDialog(Editor editor, string title, string question, Action yes, Action no)
    : Dialog(editor, title, question)
{
    /// <summary>The answer that Enter gives.</summary>
    public bool IsYes { get; set; } = true;

    /// <summary>Going on without an answer would lose something.</summary>
    public bool MustBeAnswered { get; init; }

    protected override IEnumerable<(string, string)> Hints =>
    [
        ("Y", "yes"),
        ("N", "no"),
        ("Enter", IsYes ? "yes" : "no"),
        ("Esc", MustBeAnswered ? "quit, and keep them for later" : "cancel"),
    ];

    public override bool Press(string key)
    {
        switch (key)
        {
            case "Left" or "Right" or "Tab" or "BackTab":
                IsYes = !IsYes;
                return true;
            case "y" or "Y":
                Reply(yes);
                return true;
            case "n" or "N":
                Reply(no);
                return true;
            case "Enter" or " ":
                Reply(IsYes ? yes : no);
                return true;
            case "Esc" or "F5" or "C-c" when MustBeAnswered:
                Editor.Farewell = "the unsaved edits are kept";
                return true;
            default:
                return false;
        }
    }

    protected override IEnumerable<Line> Answer(int width) =>
        [Button("< Yes >", "y", IsYes).Add("   ").Add(Button("< No >", "n", !IsYes))];

    private void Reply(Action answer)
    {
        Editor.Back();
        answer();
    }
}

internal sealed class InputDialog(Editor editor, string title, string question, string text, Action<string> accept)
    : Dialog(editor, title, question)
{
    private readonly TextField input = new(text);

    /// <summary>What is wrong with a text, or null.</summary>
    public required Func<string, string?> Check { get; init; }

    /// <summary>The symbol whose details stand below.</summary>
    public Symbol? Subject { get; init; }

    protected override IEnumerable<(string, string)> Hints =>
        [("Enter", "accept"), ("C-u", "clear"), ("Esc", "cancel")];

    public override bool Press(string key)
    {
        if (key != "Enter")
            return input.Press(key);
        if (Check(input.Text) is null)
        {
            Editor.Back();
            accept(input.Text);
        }
        return true;
    }

    public override void Paste(string pasted) => input.Insert(pasted);

    protected override IEnumerable<Line> Answer(int width) =>
    [
        new Line("> ", Style.Accent).Add(input.Draw(width - 2)),
        .. new Line(Check(input.Text) is { } fault ? $"✗ {fault}" : "", Style.Bad).Wrap(width, 2),
        .. DetailsOfSubject(width),
    ];

    // Without links, since no page may open over a dialog.
    private IEnumerable<Line> DetailsOfSubject(int width)
    {
        if (Subject is null)
            return [];
        var lines = new Details(Editor, width).Of(Subject.Nodes.First());
        return lines.Select(line => line.With(run => run with { Click = null }));
    }
}
