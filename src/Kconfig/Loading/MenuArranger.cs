using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// Gives the menus their shown shape: an entry moves under the symbol before it if it depends on that symbol, and <c>if</c> blocks
/// dissolve. The order of entries never changes, but under the older choices a nested entry is no member.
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
        block.HasEntries &= block.FirstChild is not null || !dialect.LastAttributeWins;
    }

    /// <summary>Puts an entry, with the followers that nest under it, at the end of <paramref name="parent"/>. Returns the first that does not.</summary>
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
        {
            for (var child = node.FirstChild; child is not null;)
            {
                var following = child.Next;
                Append(child, parent, ref last);
                child = following;
            }
            node.FirstChild = null;
        }
        return next;
    }

    private static void Append(MenuNode node, MenuNode parent, ref MenuNode? last)
    {
        (node.Parent, node.Next) = (parent, null);
        if (last is null)
            parent.FirstChild = node;
        else
            last.Next = node;
        last = node;
    }

    private bool NestsUnder(MenuNode node, MenuNode above)
    {
        var symbol = above.Symbol!;
        if ((node.PromptProperty is { } prompt ? prompt.Condition : node.Dependencies) is not { } condition || !Mentions(condition, symbol))
            return false;
        if (Requires(condition, symbol))
            return true;
        if (!dialect.SimplifiesConditions)
            return false;
        // Merely mentioning the symbol is enough for an entry that cannot show without it showing too.
        return above.PromptProperty?.Condition is not { } aboveCondition || HasTerms(AboveN(condition), AboveN(aboveCondition));
    }

    private bool HasTerms(Expr condition, Expr terms) => terms is BinaryExpr { Kind: ExprKind.And } both
        ? HasTerms(condition, both.Left) && HasTerms(condition, both.Right)
        : terms == tree.Table.Y || Simplifier.HasOperand(condition, ExprKind.And, terms);

    private Expr AboveN(Expr condition) => simplifier.Normalize(Simplifier.AgainstN(tree, condition, ExprKind.NotEqual))!;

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
        var other = test.Left == symbol ? test.Right : loose && test.Right == symbol ? test.Left : null;
        return test.Kind == ExprKind.Equal ? other == tree.Table.Y || other == tree.Table.M : other == tree.Table.N || (loose && other == tree.Table.Y);
    }
}
