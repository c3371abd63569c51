using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Workflows.Editing;

/// <summary>The menu tree of an <see cref="EditingSession"/>, as its present values shape it.</summary>
public sealed class Menus
{
    private readonly Func<Configuration> current;
    private readonly Task<EntrySearch> search;

    internal Menus(Func<Configuration> current)
    {
        this.current = current;
        // Making it reads all the help, so that is done before anyone types.
        var tree = current().Tree;
        search = Task.Run(() => new EntrySearch(tree));
    }

    private Configuration Current => current();

    /// <summary>The entries that one menu lists, each with how deeply it is nested there.</summary>
    /// <param name="menu">A submenu, or the tree's root. A <c>menuconfig</c> heads its own list.</param>
    /// <param name="showsHidden">List hidden entries too.</param>
    /// <param name="target">An entry to list even if it is hidden.</param>
    /// <param name="unfolded">Submenus whose entries are listed in place.</param>
    public IReadOnlyList<(MenuNode Entry, int Depth)> Rows(
        MenuNode menu,
        bool showsHidden = false,
        MenuNode? target = null,
        IReadOnlySet<MenuNode>? unfolded = null)
    {
        List<(MenuNode, int)> rows = [];
        if (menu.Kind == NodeKind.MenuConfig)
            rows.Add((menu, 0));
        AddRows(menu, depth: rows.Count);
        return rows;

        void AddRows(MenuNode parent, int depth)
        {
            foreach (var node in parent.Children)
            {
                bool hasPrompt = node.Prompt is not null;
                bool isShown = hasPrompt && (showsHidden || LeadsTo(node, target) || Current.IsVisible(node));
                bool listsInPlace = !IsSubmenu(node) || unfolded?.Contains(node) == true;
                if (isShown)
                    rows.Add((node, depth));
                if (listsInPlace && (isShown || !hasPrompt))
                    AddRows(node, isShown ? depth + 1 : depth);
            }
        }
    }

    /// <summary>The menu among whose <see cref="Rows"/> an entry stands.</summary>
    public MenuNode MenuOf(MenuNode entry)
    {
        var menu = entry.Parent ?? entry;
        while (menu.Parent is not null && !IsSubmenu(menu))
            menu = menu.Parent;
        return menu;
    }

    /// <summary>It opens a list of its own. A choice in mode m does not, as any number of members can be on.</summary>
    public bool IsSubmenu(MenuNode entry)
    {
        bool picksOne = entry.Symbol is Choice choice && Current.ValueOf(choice) != Tristate.M;
        return entry.Prompt is not null && (entry.IsMenu || picksOne);
    }

    /// <summary>It is a member of a choice of which only one can be on.</summary>
    public bool IsPick(MenuNode entry) =>
        entry.Symbol?.Choice is { } choice && entry.Parent?.Symbol == choice && Current.ValueOf(choice) != Tristate.M;

    /// <summary>It is a question that has not been answered.</summary>
    public bool IsNew(MenuNode entry)
    {
        if (entry.Symbol is not { } symbol || symbol is Choice || IsPick(entry))
            return false;
        return !Current.HasUserValue(symbol) && Current.IsChangeable(symbol);
    }

    /// <summary>
    /// The symbols and menus that have every word of the query, best first, as <see cref="SymbolSearch"/> ranks them.
    /// One word with <c>^ $ * | [</c> in it is also tried as a pattern for names.
    /// </summary>
    public IReadOnlyList<MenuNode> Search(string query) => search.Result.Find(query.Trim(), EntryOf);

    private static bool LeadsTo(MenuNode node, MenuNode? target) =>
        target is not null && (node == target || (!node.IsMenu && node.Descendants().Contains(target)));

    // Of several definitions, one that shows; failing that, one that could.
    private MenuNode EntryOf(Symbol symbol)
    {
        var first = symbol.FirstNode!;
        if (first.NextDefinition is null)
            return first;
        return symbol.Nodes.OrderByDescending(Current.IsVisible).ThenBy(node => node.Prompt is null).First();
    }
}
