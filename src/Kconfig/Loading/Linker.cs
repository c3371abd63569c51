using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>Once every type is known: hands each block's dependencies down to its entries, and gives each symbol its properties.</summary>
internal sealed class Linker(KconfigTree tree, List<MenuNode> nodes, DiagnosticBag diagnostics)
{
    private readonly Dialect dialect = tree.Dialect;
    private readonly Simplifier simplifier = new(tree, BoolNotEqualY.CountsAsTrue(tree, nodes, diagnostics));

    public void Link()
    {
        foreach (var truth in tree.Table.All.Take(3))
            truth.Type = dialect.ComparesConstantsAsNumbers ? SymbolType.Tristate : SymbolType.Unknown;
        LinkBlock(tree.Root, visibleIf: null);
        new MenuArranger(tree, simplifier).Arrange();
        foreach (var choice in tree.ChoiceList)
            LinkMembers(choice);

        foreach (var symbol in tree.Table.All)
        {
            (symbol.FirstSelect, symbol.FirstImply) = (Reversed(symbol.FirstSelect), Reversed(symbol.FirstImply));
            if (symbol.IsDefined)
                Complete(symbol);
        }
    }

    private void LinkBlock(MenuNode block, Expr? visibleIf)
    {
        var inherited = block.Dependencies;
        if (block.Symbol is Choice choice && dialect.Choices == ChoiceAlgorithm.Modes)
        {
            ShareType(choice, block.Children.Select(node => node.Symbol).OfType<Symbol>());
            inherited = choice;
        }
        visibleIf = tree.Pool.And(block.Joined(PropertyKind.VisibleIf, tree.Pool), visibleIf);
        for (var node = block.FirstChild; node is not null; node = node.Next)
            LinkEntry(node, inherited, visibleIf);
        for (var node = block.FirstChild; node is not null; node = node.Next)
        {
            if (node.FirstChild is not null)
                LinkBlock(node, visibleIf);
        }
    }

    private void LinkEntry(MenuNode node, Expr? inherited, Expr? visibleIf)
    {
        var dependencies = inherited;
        for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
        {
            if (property.Kind == PropertyKind.DependsOn)
                dependencies = Bounded(simplifier.And(dependencies, property.Condition = simplifier.Normalize(property.OwnCondition)), property);
        }
        node.Dependencies = dependencies;
        bool keepsM = dialect.NotEqualNKeepsM && node.Symbol is { Type: not SymbolType.Tristate };
        for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
        {
            if (property.Kind is PropertyKind.DependsOn or PropertyKind.VisibleIf)
                continue;
            var own = property.Kind == PropertyKind.Prompt && node.Symbol is not null ? tree.Pool.And(property.OwnCondition, visibleIf) : property.OwnCondition;
            var condition = simplifier.And(dependencies, simplifier.Normalize(Bounded(own, property)));
            property.Condition = keepsM ? simplifier.KeepingM(condition) : condition;
            // A block at a time: the order in which the C tools list them.
            if (property.Kind is PropertyKind.Select or PropertyKind.Imply)
                ChainToTarget(property);
        }
    }

    private Expr? Bounded(Expr? condition, Property line)
    {
        const int limit = 2 * Limits.ExpressionDepth;
        if (condition?.Depth > limit)
            diagnostics.Stop(Diagnostic.Error("nesting-limit", $"with the blocks around it, this condition nests more than {limit} deep", line.Location));
        return condition;
    }

    // A choice without a type takes its first typed entry's, and entries without one take the choice's.
    private static void ShareType(Choice choice, IEnumerable<Symbol> entries)
    {
        if (choice.Type == SymbolType.Unknown)
            choice.Type = entries.Select(entry => entry.Type).FirstOrDefault(type => type != SymbolType.Unknown);
        foreach (var entry in entries.Where(entry => entry.Type == SymbolType.Unknown))
            entry.Type = choice.Type;
    }

    private void LinkMembers(Choice choice)
    {
        bool hasModes = dialect.Choices == ChoiceAlgorithm.Modes;
        foreach (var node in choice.Nodes.SelectMany(block => hasModes ? block.Children : block.Descendants()))
        {
            if (node.Symbol is not { Choice: null } member || member is Choice)
                continue;
            member.Choice = choice;
            choice.MemberList.Add(member);
        }
        if (dialect.LastAttributeWins)
            ShareType(choice, choice.MemberList);
        if (choice.Type != SymbolType.Tristate)
            return;
        var inModeY = tree.Pool.Compare(ExprKind.Equal, choice, tree.Table.Y);
        foreach (var node in choice.Nodes.SelectMany(block => block.Children).Where(node => node.Symbol is { Type: not SymbolType.Tristate }))
        {
            node.Dependencies = tree.Pool.And(inModeY, node.Dependencies);
            foreach (var property in node.Properties.Where(p => p.Kind is PropertyKind.Prompt or PropertyKind.Default))
                property.Condition = tree.Pool.And(inModeY, property.Condition);
        }
    }

    private void ChainOwnProperties(Symbol symbol)
    {
        Property? prompts = null, defaults = null, ranges = null;
        for (var node = symbol.FirstNode; node is not null; node = node.NextDefinition)
        {
            for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
            {
                if (property.Kind == PropertyKind.Default)
                    (property.NextInChain, defaults) = (defaults, property);
                else if (property.Kind == PropertyKind.Range)
                    (property.NextInChain, ranges) = (ranges, property);
                else if (property.Kind == PropertyKind.Prompt && (property == node.PromptProperty || !dialect.LastAttributeWins))
                    (property.NextInChain, prompts) = (prompts, property);
            }
        }
        (symbol.FirstPrompt, symbol.FirstDefault, symbol.FirstRange) = (Reversed(prompts), Reversed(defaults), Reversed(ranges));
    }

    // Chains grow at the front, so each is turned round once it is whole.
    private static Property? Reversed(Property? chain)
    {
        Property? reversed = null;
        while (chain is not null)
            (chain.NextInChain, reversed, chain) = (reversed, chain, chain.NextInChain);
        return reversed;
    }

    private static void ChainToTarget(Property property)
    {
        var target = (Symbol)property.Value!;
        if (property.Kind == PropertyKind.Select)
            (property.NextInChain, target.FirstSelect) = (target.FirstSelect, property);
        else
            (property.NextInChain, target.FirstImply) = (target.FirstImply, property);
    }

    private void Complete(Symbol symbol)
    {
        if (!symbol.IsLogical || symbol is Choice || symbol.Choice is not null)
            symbol.Slot = tree.SlotCount++;
        ChainOwnProperties(symbol);
        var first = symbol.FirstNode!;
        if (first.NextDefinition is null)
        {
            symbol.Dependencies = first.Dependencies;
            return;
        }
        Expr?[] all = [.. symbol.Nodes.Select(node => node.Dependencies).Distinct()];
        symbol.Dependencies = dialect.FreeDefinitionLiftsDependencies && all.Contains(null) ? null : AnyOf(all);
    }

    // Balanced, since some symbols have thousands of definitions.
    private Expr? AnyOf(ReadOnlySpan<Expr?> terms) =>
        terms.Length == 1 ? terms[0] : tree.Pool.Join(ExprKind.Or, AnyOf(terms[..(terms.Length / 2)]), AnyOf(terms[(terms.Length / 2)..]));
}
