using Kconfig.Evaluation;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>What fills the screen between the title and the keys. Pages stack, and Escape goes back.</summary>
internal abstract class Page(Editor editor)
{
    public abstract string Title { get; }

    public virtual bool IsBusy => false;

    protected Editor Editor => editor;

    protected Configuration Current => editor.Session.Current;

    protected Menus Menus => editor.Session.Menus;

    /// <summary>The keys that apply, each with a word for what it does. A click presses the first key named.</summary>
    protected abstract IEnumerable<(string Key, string Does)> Hints { get; }

    public abstract IEnumerable<Line> Draw(int width, int height);

    /// <summary>False leaves the key to the commands that work everywhere.</summary>
    public abstract bool Press(string key);

    public virtual void Paste(string text)
    {
    }

    public virtual void Close()
    {
    }

    public virtual IEnumerable<Line> Footer(int width)
    {
        var line = new Line();
        foreach (var (key, does) in Hints)
        {
            void Click() => editor.Press(FirstKeyOf(key));
            var hint = new Line(" ").Add(key, Style.Bold | Style.Accent, Click).Add(" " + does, Style.Plain, Click);
            if (line.Width + hint.Width >= width)
            {
                yield return line;
                line = new Line();
            }
            line.Add(line.Width > 0 ? " " : "").Add(hint);
        }
        yield return line;
    }

    /// <summary>How far a key moves through rows; null for any other key.</summary>
    protected static int? Distance(string key, int pageRows) => key switch
    {
        "Up" or "k" or "K" or "-" or "C-p" => -1,
        "Down" or "j" or "J" or "+" or "C-n" => 1,
        "PageUp" or "C-u" => -pageRows,
        "PageDown" or "C-d" => pageRows,
        "Home" or "g" => -int.MaxValue / 2,
        "End" or "G" => int.MaxValue / 2,
        _ => null,
    };

    /// <summary>The arrow for the first or last of the rows in sight, where there are more beyond it.</summary>
    protected static string ScrollMark(int index, int top, int height, int count)
    {
        if (index == top && top > 0)
            return "↑";
        return index == top + height - 1 && index < count - 1 ? "↓" : "";
    }

    protected Line Button(string label, string key, bool hasFocus) =>
        new Line().Add(label, hasFocus ? Style.Reverse : Style.Plain, () => editor.Press(key));

    private static string FirstKeyOf(string hint) => hint switch
    {
        "Space" => " ",
        "/" => "/",
        _ => hint.Split('/')[0],
    };
}
