using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>An entry as the menus show it, with mconf's marks.</summary>
internal sealed class MenuRow(Editor editor)
{
    // These letters are commands in every menu.
    private const string NoHotkeys = "ymnhzq";

    private readonly Configuration configuration = editor.Session.Current;
    private readonly Menus menus = editor.Session.Menus;
    private readonly Preferences preferences = editor.Preferences;

    /// <summary>Where the letter that jumps to an entry stands in its prompt, or -1.</summary>
    public static int HotkeyIn(string prompt)
    {
        for (int i = 0; i < prompt.Length; i++)
        {
            if (char.IsAsciiLetter(prompt[i]) && !NoHotkeys.Contains(char.ToLowerInvariant(prompt[i])))
                return i;
        }
        return -1;
    }

    public Line Of(MenuNode node, int depth, bool opens, bool unfolded)
    {
        bool isVisible = configuration.IsVisible(node);
        bool isOn = isVisible && node.Symbol is { } symbol && configuration.ValueOf(symbol) != Tristate.N;
        bool folds = preferences.SingleMenu && node.Kind == NodeKind.Menu;
        var style = isVisible ? Style.Plain : Style.Faint;
        string mark = folds ? FoldMark(unfolded) : Mark(node);

        var line = new Line(mark.PadRight(2 * depth + 3) + " ", isOn ? Style.Good : style);
        line.Add(Prompt(node, style));
        if (node.Symbol is Choice choice && configuration.PickOf(choice) is { } pick)
            line.Add($" ({pick.Prompt})", style);
        else if (menus.IsNew(node))
            line.Add(" (NEW)", Style.Accent);
        if (opens && !folds && menus.IsSubmenu(node))
            line.Add(ListsAnything(node) ? "  --->" : "  ----", style);
        if (preferences.ShowsNames && node.Symbol is not (null or Choice))
            line.Add($"  {node.Symbol}", Style.Faint);
        if (!isVisible)
            line.Add("  (hidden)", Style.Faint);
        return line;
    }

    public string Mark(MenuNode node)
    {
        if (node.Symbol is not { } symbol || (symbol is Choice && !configuration.IsChangeable(symbol)))
            return "   ";
        if (!symbol.IsLogical)
            return $"({configuration.WrittenText(symbol)})";
        var value = configuration.ValueOf(symbol);
        if (menus.IsPick(node))
            return value == Tristate.Y ? "(X)" : "( )";
        string brackets = Brackets(symbol);
        char inside = value switch { Tristate.Y => '*', Tristate.M => 'M', _ => ' ' };
        return $"{brackets[0]}{inside}{brackets[1]}";
    }

    private static string FoldMark(bool unfolded) => unfolded ? "-->" : "++>";

    private bool ListsAnything(MenuNode menu) => preferences.ShowsHidden || menu.Children.Any(configuration.IsVisible);

    private string Brackets(Symbol symbol)
    {
        if (!configuration.IsChangeable(symbol))
            return "--";
        if (symbol.Type == SymbolType.Bool || !configuration.ModulesOn)
            return "[]";
        return symbol is not Choice && configuration.SelectionOf(symbol) == Tristate.M ? "{}" : "<>";
    }

    private Line Prompt(MenuNode node, Style style)
    {
        string prompt = node.Prompt!;
        if (node.Kind == NodeKind.Comment)
            return new Line($"*** {prompt} ***", style);
        int at = preferences.KconfiglibKeys ? -1 : HotkeyIn(prompt);
        if (at < 0)
            return new Line(prompt, style);
        return new Line(prompt[..at], style)
            .Add(prompt[at..(at + 1)], style | Style.Accent)
            .Add(prompt[(at + 1)..], style);
    }
}
