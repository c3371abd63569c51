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
        var (symbol, style) = (node.Symbol, isVisible ? Style.Plain : Style.Faint);
        string mark = preferences.SingleMenu && node.Kind == NodeKind.Menu ? unfolded ? "-->" : "++>" : Mark(configuration, node);
        var line = new Line(mark.PadRight(2 * depth + 3) + " ",
            isVisible && symbol is not null && configuration.ValueOf(symbol) != Tristate.N ? Style.Good : style);
        string prompt = node.Prompt!;
        if (node.Kind == NodeKind.Comment)
            line.Add($"*** {prompt} ***", style);
        else if (!preferences.KconfiglibKeys && HotkeyIn(prompt) is >= 0 and var at)
            line.Add(prompt[..at], style).Add(prompt[at..(at + 1)], style | Style.Accent).Add(prompt[(at + 1)..], style);
        else
            line.Add(prompt, style);

        if (symbol is Choice choice && configuration.PickOf(choice) is { } pick)
            line.Add($" ({pick.Prompt})", style);
        else if (symbol is not (null or Choice) && !configuration.HasUserValue(symbol) && configuration.IsChangeable(symbol) && !IsPick(configuration, node))
            line.Add(" (NEW)", Style.Accent);
        if (opens && IsSubmenu(configuration, node) && !(preferences.SingleMenu && node.Kind == NodeKind.Menu))
            line.Add(node.Children.Any(child => configuration.IsVisible(child)) || preferences.ShowsHidden ? "  --->" : "  ----", style);
        return line.Add(preferences.ShowsNames && symbol is not (null or Choice) ? $"  {symbol}" : "", Style.Faint)
            .Add(isVisible ? "" : "  (hidden)", Style.Faint);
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
        string ends = !configuration.IsChangeable(symbol) ? "--"
            : symbol.Type == SymbolType.Bool || !configuration.ModulesOn ? "[]"
            : configuration.SelectionOf(symbol) == Tristate.M && symbol is not Choice ? "{}" : "<>";
        return $"{ends[0]}{" M*"[(int)value]}{ends[1]}";
    }
}
