using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.MenuConfig;

/// <summary>An entry as the menus show it, with mconf's marks.</summary>
internal static class MenuRow
{
    /// <summary>A choice in mode m lists its members in place, as any number of them can be on.</summary>
    public static bool IsSubmenu(Configuration configuration, MenuNode node) =>
        node.Prompt is not null && (node.IsMenu || (node.Symbol is Choice choice && configuration.ValueOf(choice) != Tristate.M));

    /// <summary>A member of a choice of which only one can be on.</summary>
    public static bool IsPick(Configuration configuration, MenuNode node) =>
        node.Symbol?.Choice is { } choice && node.Parent?.Symbol == choice && configuration.ValueOf(choice) != Tristate.M;

    /// <summary>Where the letter that jumps to an entry stands in its prompt, or -1. Letters that are commands in every menu are passed over.</summary>
    public static int HotkeyIn(string prompt)
    {
        for (int i = 0; i < prompt.Length; i++)
        {
            if (char.IsAsciiLetter(prompt[i]) && !"ymnhzq".Contains(char.ToLowerInvariant(prompt[i])))
                return i;
        }
        return -1;
    }

    public static Line Of(Configuration configuration, MenuNode node, Preferences preferences, int depth, bool opens, bool unfolded)
    {
        bool isVisible = configuration.IsVisible(node);
        bool isOn = isVisible && node.Symbol is { } symbol && configuration.ValueOf(symbol) != Tristate.N;
        bool folds = preferences.SingleMenu && node.Kind == NodeKind.Menu;
        var style = isVisible ? Style.Plain : Style.Faint;
        string mark = folds ? FoldMark(unfolded) : Mark(configuration, node);
        var line = new Line(mark.PadRight(2 * depth + 3) + " ", isOn ? Style.Good : style);
        line.Add(Prompt(node, style, marksHotkey: !preferences.KconfiglibKeys));

        if (node.Symbol is Choice choice && configuration.PickOf(choice) is { } pick)
            line.Add($" ({pick.Prompt})", style);
        else if (IsNew(configuration, node))
            line.Add(" (NEW)", Style.Accent);
        if (opens && !folds && IsSubmenu(configuration, node))
            line.Add(preferences.ShowsHidden || node.Children.Any(configuration.IsVisible) ? "  --->" : "  ----", style);
        if (preferences.ShowsNames && node.Symbol is not (null or Choice))
            line.Add($"  {node.Symbol}", Style.Faint);
        if (!isVisible)
            line.Add("  (hidden)", Style.Faint);
        return line;
    }

    public static string Mark(Configuration configuration, MenuNode node)
    {
        if (node.Symbol is not { } symbol || (symbol is Choice && !configuration.IsChangeable(symbol)))
            return "   ";
        if (!symbol.IsLogical)
            return $"({configuration.WrittenText(symbol)})";
        var value = configuration.ValueOf(symbol);
        if (IsPick(configuration, node))
            return value == Tristate.Y ? "(X)" : "( )";
        string brackets = Brackets(configuration, symbol);
        char inside = value switch { Tristate.Y => '*', Tristate.M => 'M', _ => ' ' };
        return $"{brackets[0]}{inside}{brackets[1]}";
    }

    private static string Brackets(Configuration configuration, Symbol symbol)
    {
        if (!configuration.IsChangeable(symbol))
            return "--";
        if (symbol.Type == SymbolType.Bool || !configuration.ModulesOn)
            return "[]";
        return symbol is not Choice && configuration.SelectionOf(symbol) == Tristate.M ? "{}" : "<>";
    }

    private static string FoldMark(bool unfolded) => unfolded ? "-->" : "++>";

    private static Line Prompt(MenuNode node, Style style, bool marksHotkey)
    {
        string prompt = node.Prompt!;
        if (node.Kind == NodeKind.Comment)
            return new Line($"*** {prompt} ***", style);
        int at = marksHotkey ? HotkeyIn(prompt) : -1;
        if (at < 0)
            return new Line(prompt, style);
        return new Line(prompt[..at], style).Add(prompt[at..(at + 1)], style | Style.Accent).Add(prompt[(at + 1)..], style);
    }

    private static bool IsNew(Configuration configuration, MenuNode node) =>
        node.Symbol is { } symbol and not Choice && !configuration.HasUserValue(symbol) && configuration.IsChangeable(symbol) && !IsPick(configuration, node);
}
