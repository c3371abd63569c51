using Kconfig.Model;

namespace Kconfig.MenuConfig;

/// <summary>All about one entry.</summary>
internal sealed class DetailsPage(Editor editor, MenuNode entry) : TextPage(editor)
{
    public override string Title => entry.Prompt ?? entry.Symbol?.Name ?? "";

    protected override IEnumerable<(string, string)> Hints =>
    [
        ("Tab", "next symbol"),
        ("Enter", IsOnLink ? "follow" : "close"),
        ("Space", "change"),
        ("T", "go to its menu"),
        ("Esc", "back"),
    ];

    public override bool Press(string key)
    {
        if (key is not ("t" or "T"))
            return Editor.Edits.Press(key, entry.Symbol) || base.Press(key);
        var definitions = entry.Symbol?.Nodes ?? [entry];
        if (definitions.FirstOrDefault(node => node.Prompt is not null) is { } prompted)
            Editor.Open(MenuPage.Showing(Editor, prompted));
        else
            Editor.Status = new Line("It has no prompt, so it is in no menu.");
        return true;
    }

    protected override IEnumerable<Line> Text(int width) => new Details(Editor, width).Of(entry);
}
