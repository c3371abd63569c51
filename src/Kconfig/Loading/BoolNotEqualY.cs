using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// From Linux 6.12 the C tools mishandle <c>B != y</c> on a bool in a condition. As part of a larger condition on a
/// symbol's prompt it crashes them, and there we follow the rules. Anywhere else it silently counts as true, negated
/// or not; that is then the project's real configuration, so we give it too, with a warning.
/// </summary>
internal static class BoolNotEqualY
{
    public static bool CountsAsTrue(KconfigTree tree, List<MenuNode> nodes, DiagnosticBag diagnostics)
    {
        if (!tree.Dialect.MisreadsBoolNotEqualY || !tree.Pool.All.Any(expr => IsTest(expr, tree)))
            return false;
        if (nodes.Exists(node => Crashes(node, tree)))
            return false;
        foreach (var line in nodes.SelectMany(node => node.Properties))
        {
            if (Find(line.OwnCondition, tree) is not { } test)
                continue;
            string message =
                $"the {tree.Dialect} tools take `{test}` to be true whatever {test.Left} is; write !{test.Left}";
            diagnostics.Warning("bool-not-equal-y", message, line.Location);
        }
        return true;
    }

    private static bool Crashes(MenuNode entry, KconfigTree tree)
    {
        if (entry is not { Kind: NodeKind.Config or NodeKind.MenuConfig, Block.Kind: not NodeKind.Choice })
            return false;
        if (entry.PromptProperty is not { } prompt)
            return false;
        var lines = Blockers.Governing(entry, prompt);
        List<Expr> conditions = [.. lines.Select(line => line.OwnCondition).OfType<Expr>()];
        bool standsAlone = conditions is [Comparison or NotExpr { Operand: Comparison }];
        return !standsAlone && conditions.Exists(condition => Find(condition, tree) is not null);
    }

    private static bool IsTest(Expr expr, KconfigTree tree) =>
        expr is Comparison { Kind: ExprKind.NotEqual, Left.Type: SymbolType.Bool } test && test.Right == tree.Table.Y;

    private static Comparison? Find(Expr? expr, KconfigTree tree) => expr switch
    {
        BinaryExpr binary => Find(binary.Left, tree) ?? Find(binary.Right, tree),
        NotExpr not => Find(not.Operand, tree),
        Comparison test when IsTest(test, tree) => test,
        _ => null,
    };
}
