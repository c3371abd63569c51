using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// Once every type is known: hands each block's dependencies down to its entries, and gives each symbol its properties.
/// </summary>
internal sealed class Linker(KconfigTree tree, List<MenuNode> nodes, DiagnosticBag diagnostics)
{
    private readonly Dialect dialect = tree.Dialect;
    private readonly Simplifier simplifier = new(tree, BoolNotEqualY.CountsAsTrue(tree, nodes, diagnostics));
    private readonly List<Property> selects = new(tree.SelectCount);

    public void Link(List<Property> builtInDefaults)
    {
        var constantType = dialect.ComparesConstantsAsNumbers ? SymbolType.Tristate : SymbolType.Unknown;
        tree.Table.N.Type = constantType;
        tree.Table.M.Type = constantType;
        tree.Table.Y.Type = constantType;
        LinkBlock(tree.Root, visibleIf: null);
        new MenuArranger(tree, simplifier).Arrange();
        foreach (var choice in tree.ChoiceList)
            LinkMembers(choice);

        tree.Selects = new SelectIndex(selects, tree.Table.All.Count);
        foreach (var symbol in tree.Table.All)
        {
            symbol.FirstImply = Reversed(symbol.FirstImply);
            if (symbol.IsDefined)
                Complete(symbol);
        }
        foreach (var line in builtInDefaults)
            line.Node.Symbol!.FirstDefault = Prepend(line, line.Node.Symbol.FirstDefault);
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
        LinkDependencies(node, inherited);
        bool keepsM = dialect.NotEqualNKeepsM && node.Symbol is { Type: not SymbolType.Tristate };
        for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
        {
            if (property.Kind is PropertyKind.DependsOn or PropertyKind.VisibleIf)
                continue;
            var own = property.OwnCondition;
            if (property.Kind == PropertyKind.Prompt && node.Symbol is not null)
                own = tree.Pool.And(own, visibleIf);
            CheckDepth(own, property);
            var condition = node.Dependencies;
            if (own is not null)
                condition = simplifier.Finish(simplifier.And(condition, simplifier.Normalize(own)));
            property.Condition = keepsM ? simplifier.KeepingM(condition) : condition;
            // A block at a time: the order in which the C tools list them.
            if (property.Kind == PropertyKind.Select)
                selects.Add(property);
            else if (property is { Kind: PropertyKind.Imply, Value: Symbol target })
                target.FirstImply = Prepend(property, target.FirstImply);
        }
    }

    private void LinkDependencies(MenuNode node, Expr? inherited)
    {
        var dependencies = inherited;
        for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
        {
            if (property.Kind != PropertyKind.DependsOn)
                continue;
            var own = simplifier.Normalize(property.OwnCondition);
            property.Condition = simplifier.Finish(own);
            dependencies = simplifier.And(dependencies, own);
            CheckDepth(dependencies, property);
        }
        node.Dependencies = dependencies == inherited ? inherited : simplifier.Finish(dependencies);
    }

    private void CheckDepth(Expr? condition, Property line)
    {
        const int limit = 2 * Limits.ExpressionDepth;
        if (condition?.Depth > limit)
        {
            string message = $"with the blocks around it, this condition nests more than {limit} deep";
            diagnostics.Stop(Diagnostic.Error("nesting-limit", message, line.Location));
        }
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
        if (choice.Type == SymbolType.Tristate && dialect.ConfinesBoolMembers)
            ConfineToModeY(choice);
    }

    // In a tristate choice, a member that cannot be m is there only in mode y.
    private void ConfineToModeY(Choice choice)
    {
        var inModeY = tree.Pool.Compare(ExprKind.Equal, choice, tree.Table.Y);
        foreach (var node in choice.Nodes.SelectMany(block => block.Children))
        {
            if (node.Symbol is null or { Type: SymbolType.Tristate })
                continue;
            node.Dependencies = tree.Pool.And(inModeY, node.Dependencies);
            foreach (var property in node.Properties)
            {
                if (property.Kind is PropertyKind.Prompt or PropertyKind.Default)
                    property.Condition = tree.Pool.And(inModeY, property.Condition);
            }
        }
    }

    private void ChainOwnProperties(Symbol symbol)
    {
        Property? prompts = null;
        Property? defaults = null;
        Property? ranges = null;
        for (var node = symbol.FirstNode; node is not null; node = node.NextDefinition)
        {
            for (var property = node.FirstProperty; property is not null; property = property.NextInNode)
            {
                switch (property.Kind)
                {
                    case PropertyKind.Default:
                        defaults = Prepend(property, defaults);
                        break;
                    case PropertyKind.Range:
                        ranges = Prepend(property, ranges);
                        break;
                    case PropertyKind.Prompt when property == node.PromptProperty || !dialect.LastAttributeWins:
                        prompts = Prepend(property, prompts);
                        break;
                }
            }
        }
        symbol.FirstPrompt = Reversed(prompts);
        symbol.FirstDefault = Reversed(defaults);
        symbol.FirstRange = Reversed(ranges);
    }

    private static Property Prepend(Property property, Property? chain)
    {
        property.NextInChain = chain;
        return property;
    }

    // Chains grow at the front, so each is turned round once it is whole.
    private static Property? Reversed(Property? chain)
    {
        Property? reversed = null;
        while (chain is not null)
        {
            var rest = chain.NextInChain;
            reversed = Prepend(chain, reversed);
            chain = rest;
        }
        return reversed;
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
    private Expr? AnyOf(ReadOnlySpan<Expr?> terms)
    {
        if (terms.Length == 1)
            return terms[0];
        int half = terms.Length / 2;
        return tree.Pool.Join(ExprKind.Or, AnyOf(terms[..half]), AnyOf(terms[half..]));
    }
}
