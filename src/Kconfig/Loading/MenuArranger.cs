using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// Gives the menus their shown shape: an entry moves under the symbol before it if it depends on that symbol, and
/// <c>if</c> blocks dissolve. The order of entries never changes, but under the older choices a nested entry is no
/// member.
/// </summary>
internal sealed class MenuArranger(KconfigTree tree, Simplifier simplifier)
{
    private readonly Dialect dialect = tree.Dialect;

    public void Arrange() => ArrangeBlock(tree.Root, 0);

    private void ArrangeBlock(MenuNode block, int depth)
    {
        var next = block.FirstChild;
        block.HasEntries = next is not null;
        block.FirstChild = null;
        MenuNode? last = null;
        bool nests = block.Kind != NodeKind.Choice || dialect.Choices == ChoiceAlgorithm.Modes;
        while (next is not null)
            next = Place(next, block, ref last, nests, depth);
        if (block.FirstChild is null && dialect.LastAttributeWins)
            block.HasEntries = false;
    }

    /// <summary>
    /// Puts an entry, with the followers that nest under it, at the end of <paramref name="parent"/>. Returns the
    /// first that does not.
    /// </summary>
    private MenuNode? Place(MenuNode node, MenuNode parent, ref MenuNode? last, bool nests, int depth)
    {
        var next = node.Next;
        if (node.Kind is NodeKind.Config or NodeKind.MenuConfig)
        {
            // Past the limit, a chain of symbols that each depend on the last is simply shown flat.
            MenuNode? lastNested = null;
            while (nests && next is not null && depth < Limits.BlockDepth && NestsUnder(next, node))
                next = Place(next, node, ref lastNested, nests, depth + 1);
        }
        else
        {
            ArrangeBlock(node, depth + 1);
        }

        if (node.Kind != NodeKind.If)
            Append(node, parent, ref last);
        if (node.PromptProperty is null && node.Kind != NodeKind.Choice)
            LiftChildren(node, parent, ref last);
        return next;
    }

    // An entry that is never shown can hold no others.
    private static void LiftChildren(MenuNode node, MenuNode parent, ref MenuNode? last)
    {
        var child = node.FirstChild;
        while (child is not null)
        {
            var following = child.Next;
            Append(child, parent, ref last);
            child = following;
        }
        node.FirstChild = null;
    }

    private static void Append(MenuNode node, MenuNode parent, ref MenuNode? last)
    {
        node.Parent = parent;
        node.Next = null;
        if (last is null)
            parent.FirstChild = node;
        else
            last.Next = node;
        last = node;
    }

    private bool NestsUnder(MenuNode node, MenuNode above)
    {
        var symbol = above.Symbol!;
        var condition = node.PromptProperty is { } prompt ? prompt.Condition : node.Dependencies;
        if (condition is null || !Mentions(condition, symbol))
            return false;
        if (Requires(condition, symbol))
            return true;
        if (!dialect.SimplifiesConditions)
            return false;
        // Merely mentioning the symbol is enough for an entry that cannot show without it showing too.
        var aboveCondition = above.PromptProperty?.Condition;
        return aboveCondition is null || HasTerms(NotN(condition), NotN(aboveCondition));
    }

    private bool HasTerms(Expr condition, Expr terms)
    {
        if (terms is BinaryExpr { Kind: ExprKind.And } both)
            return HasTerms(condition, both.Left) && HasTerms(condition, both.Right);
        return terms == tree.Table.Y || Simplifier.HasOperand(condition, ExprKind.And, terms);
    }

    private Expr NotN(Expr condition)
    {
        var tests = Simplifier.AgainstN(tree, condition, ExprKind.NotEqual);
        return simplifier.Finish(simplifier.Normalize(tests))!;
    }

    private static bool Mentions(Expr expr, Symbol symbol) => expr switch
    {
        BinaryExpr binary => Mentions(binary.Right, symbol) || Mentions(binary.Left, symbol),
        NotExpr not => Mentions(not.Operand, symbol),
        Comparison comparison => comparison.Left == symbol || comparison.Right == symbol,
        _ => expr == symbol,
    };

    private bool Requires(Expr expr, Symbol symbol)
    {
        if (expr is BinaryExpr { Kind: ExprKind.And } both)
            return Requires(both.Right, symbol) || Requires(both.Left, symbol);
        if (expr is not Comparison { Kind: ExprKind.Equal or ExprKind.NotEqual } test)
            return expr == symbol;
        // Without tidying, the symbol may stand on either side, and any test against y counts.
        bool loose = !dialect.SimplifiesConditions;
        if (test.Left != symbol && !(loose && test.Right == symbol))
            return false;
        var other = test.Left == symbol ? test.Right : test.Left;
        if (test.Kind == ExprKind.Equal)
            return other == tree.Table.Y || other == tree.Table.M;
        return other == tree.Table.N || (loose && other == tree.Table.Y);
    }
}
