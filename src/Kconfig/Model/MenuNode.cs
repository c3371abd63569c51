using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Model;

public enum NodeKind : byte
{
    Config,
    MenuConfig,
    Choice,
    Menu,
    Comment,

    /// <summary>
    /// Reached only through <see cref="MenuNode.Block"/>: an <c>if</c> block has no place in the menus.
    /// </summary>
    If,
}

/// <summary>One entry of the menus. A symbol defined in several places has a node for each.</summary>
public sealed class MenuNode
{
    private readonly SourceFile file;
    private readonly int offset;

    internal MenuNode(NodeKind kind, Symbol? symbol, MenuNode? block, Location location)
    {
        Kind = kind;
        Symbol = symbol;
        Block = block;
        file = location.File;
        offset = location.Offset;
    }

    public NodeKind Kind { get; }

    public Symbol? Symbol { get; }

    public Location Location => new(file, offset);

    /// <summary>The <c>menu</c>, <c>choice</c> or <c>if</c> in which it is written.</summary>
    public MenuNode? Block { get; }

    /// <summary>The entry under which it is shown, which may be a symbol that it depends on.</summary>
    public MenuNode? Parent { get; internal set; }

    public IEnumerable<MenuNode> Children
    {
        get
        {
            for (var child = FirstChild; child is not null; child = child.Next)
                yield return child;
        }
    }

    /// <summary>The prompt, or the text of a menu or comment.</summary>
    public string? Prompt => PromptText.Text;

    /// <summary>The line that gave <see cref="Prompt"/>.</summary>
    public Property? PromptProperty { get; internal set; }

    public string? Help => HelpSource.Text is { } raw ? HelpText.Layout(raw) : null;

    /// <summary>Its own <c>depends on</c> lines and those of the blocks around it.</summary>
    public Expr? Dependencies { get; internal set; }

    /// <summary>Its attribute lines, in order.</summary>
    public IEnumerable<Property> Properties
    {
        get
        {
            for (var property = FirstProperty; property is not null; property = property.NextInNode)
                yield return property;
        }
    }

    /// <summary>Shown as a submenu of its own.</summary>
    public bool IsMenu => Kind is NodeKind.Menu or NodeKind.MenuConfig;

    internal TextSlice PromptText { get; set; }

    internal TextSlice HelpSource { get; set; }

    internal Property? FirstProperty { get; set; }

    internal MenuNode? FirstChild { get; set; }

    internal MenuNode? Next { get; set; }

    internal MenuNode? NextDefinition { get; set; }

    /// <summary>Holds any statement, even an empty <c>if</c>.</summary>
    internal bool HasEntries { get; set; }

    /// <summary>Every entry below this one, in menu order.</summary>
    public IEnumerable<MenuNode> Descendants()
    {
        for (var node = FirstChild; node is not null; node = node.Following(this))
            yield return node;
    }

    /// <summary>The titles of the menus that lead here, outermost first.</summary>
    public IEnumerable<string> Path()
    {
        // The main menu is left out.
        if (Parent?.Parent is null)
            return [];
        string title = Parent.Prompt ?? Parent.Symbol?.Name ?? "";
        return Parent.Path().Append(title);
    }

    /// <summary>The next entry in menu order, as long as that is below <paramref name="top"/>.</summary>
    internal MenuNode? Following(MenuNode top)
    {
        if (FirstChild is not null)
            return FirstChild;
        var node = this;
        while (node != top && node.Next is null)
            node = node.Parent!;
        return node == top ? null : node.Next;
    }

    /// <summary>The conditions of its own lines of one kind, joined with <c>&amp;&amp;</c>.</summary>
    internal Expr? Joined(PropertyKind kind, ExprPool pool)
    {
        Expr? all = null;
        for (var property = FirstProperty; property is not null; property = property.NextInNode)
        {
            if (property.Kind == kind)
                all = pool.And(all, property.OwnCondition);
        }
        return all;
    }
}
