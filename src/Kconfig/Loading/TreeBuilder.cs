using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>Collects entries and their attributes in the order and nesting in which they are written.</summary>
internal sealed class TreeBuilder(KconfigTree tree)
{
    // For each open block, the last entry so far.
    private readonly List<MenuNode?> lastEntries = [null];
    private readonly Dictionary<Symbol, MenuNode> lastRedefinitions = [];
    private Property? lastProperty;
    private int nodeCount;
    private int symbolCount;

    public KconfigTree Tree => tree;

    /// <summary>The innermost open block.</summary>
    public MenuNode Block { get; private set; } = tree.Root;

    public int Depth => lastEntries.Count;

    public MenuNode Add(NodeKind kind, Symbol? symbol, Location location)
    {
        var node = new MenuNode(kind, symbol, Block, location);
        if (lastEntries[^1] is { } previous)
            previous.Next = node;
        else
            Block.FirstChild = node;
        lastEntries[^1] = node;
        nodeCount++;
        if (symbol is not null)
            Define(symbol, node);
        if (kind is NodeKind.Menu or NodeKind.Choice or NodeKind.If)
        {
            Block = node;
            lastEntries.Add(null);
        }
        return node;
    }

    public void CloseBlock()
    {
        lastEntries.RemoveAt(lastEntries.Count - 1);
        Block = Block.Block!;
    }

    /// <summary>Appends to the newest entry.</summary>
    public Property Add(Property property)
    {
        if (lastProperty?.Node == property.Node)
            lastProperty.NextInNode = property;
        else
            property.Node.FirstProperty = property;
        lastProperty = property;
        if (property.Kind == PropertyKind.Select)
            tree.SelectCount++;
        return property;
    }

    /// <summary>The choice that encloses new entries, looking through <c>if</c> blocks.</summary>
    public Choice? OpenChoice()
    {
        var block = Block;
        while (block.Kind == NodeKind.If)
            block = block.Block!;
        return block.Symbol as Choice;
    }

    /// <summary>
    /// Lists the tree's symbols and choices. Returns every entry, <c>if</c> blocks included, in the order read.
    /// </summary>
    public List<MenuNode> Finish()
    {
        // Made now that their sizes are known, since lists that grow leave as much again behind.
        List<MenuNode> nodes = new(nodeCount);
        tree.SymbolList.Capacity = symbolCount;
        ListEntries(tree.Root, nodes);
        return nodes;
    }

    private void ListEntries(MenuNode block, List<MenuNode> nodes)
    {
        for (var node = block.FirstChild; node is not null; node = node.Next)
        {
            nodes.Add(node);
            if (node.Symbol is Choice choice && choice.FirstNode == node)
                tree.ChoiceList.Add(choice);
            else if (node.Symbol is { } symbol && symbol.FirstNode == node)
                tree.SymbolList.Add(symbol);
            ListEntries(node, nodes);
        }
    }

    private void Define(Symbol symbol, MenuNode node)
    {
        if (symbol.FirstNode is not null)
        {
            var previous = lastRedefinitions.GetValueOrDefault(symbol, symbol.FirstNode);
            previous.NextDefinition = node;
            lastRedefinitions[symbol] = node;
            return;
        }
        symbol.FirstNode = node;
        symbolCount++;
    }
}
