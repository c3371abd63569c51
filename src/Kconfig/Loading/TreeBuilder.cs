namespace Kconfig.Loading;

/// <summary>Collects entries and their attributes in the order and nesting in which they are written.</summary>
internal sealed class TreeBuilder(KconfigTree tree)
{
    // For each open block, the last entry so far.
    private readonly List<MenuNode?> lastEntries = [null];
    private readonly Dictionary<Symbol, MenuNode> lastRedefinitions = [];
    private Property? lastProperty;

    public KconfigTree Tree => tree;

    /// <summary>Every entry, <c>if</c> blocks included, in the order read.</summary>
    public List<MenuNode> Nodes { get; } = [];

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
        Nodes.Add(node);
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
        return lastProperty = property;
    }

    /// <summary>The choice that encloses new entries, looking through <c>if</c> blocks.</summary>
    public Choice? OpenChoice()
    {
        var block = Block;
        while (block.Kind == NodeKind.If)
            block = block.Block!;
        return block.Symbol as Choice;
    }

    private void Define(Symbol symbol, MenuNode node)
    {
        if (symbol.FirstNode is not null)
        {
            lastRedefinitions.GetValueOrDefault(symbol, symbol.FirstNode).NextDefinition = node;
            lastRedefinitions[symbol] = node;
            return;
        }
        symbol.FirstNode = node;
        if (symbol is Choice choice)
            tree.ChoiceList.Add(choice);
        else
            tree.SymbolList.Add(symbol);
    }
}
