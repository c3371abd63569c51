using Kconfig.Model;

namespace Kconfig.Loading;

/// <summary>
/// Turns conditions as written into the form that is evaluated. The C tools' tidying shows in which entries nest, in
/// which loops are found and in the help that they print, so the same terms are merged here, and no others.
/// </summary>
internal sealed partial class Simplifier(KconfigTree tree, bool boolNotEqualYIsTrue)
{
    private readonly ExprPool pool = tree.Pool;
    private readonly Symbol n = tree.Table.N;
    private readonly Symbol m = tree.Table.M;
    private readonly Symbol y = tree.Table.Y;
    private readonly bool tidies = tree.Dialect.SimplifiesConditions;

    /// <summary>
    /// Rewrites "<paramref name="expr"/> = n" or "!= n" as tests on single symbols. As in the C tools, <c>!T</c> counts
    /// as <c>T = n</c>.
    /// </summary>
    public static Expr AgainstN(KconfigTree tree, Expr expr, ExprKind test)
    {
        switch (expr)
        {
            case Symbol symbol:
                return tree.Pool.Compare(test, symbol, tree.Table.N);
            case NotExpr not:
                return AgainstN(tree, not.Operand, Opposite(test));
            case BinaryExpr binary:
                var kind = test == ExprKind.Equal ? Opposite(binary.Kind) : binary.Kind;
                return tree.Pool.Join(kind, AgainstN(tree, binary.Left, test), AgainstN(tree, binary.Right, test));
            default:
                return test == ExprKind.Equal ? tree.Pool.Not(expr) : expr;
        }
    }

    /// <summary>The same but for the order of operands.</summary>
    public static bool Equivalent(Expr a, Expr b)
    {
        if (a == b)
            return true;
        if (a.Kind != b.Kind || a is not BinaryExpr)
            return false;
        return CountOperands(a, a.Kind) == CountOperands(b, a.Kind) && HasOperands(b, a.Kind, a);
    }

    /// <summary>
    /// Whether one of the parts that <paramref name="kind"/> joins is equivalent to <paramref name="wanted"/>.
    /// </summary>
    public static bool HasOperand(Expr expr, ExprKind kind, Expr wanted)
    {
        if (expr.Kind == kind && expr is BinaryExpr binary)
            return HasOperand(binary.Left, kind, wanted) || HasOperand(binary.Right, kind, wanted);
        return Equivalent(wanted, expr);
    }

    /// <summary>
    /// Makes a bare m need the modules switch, moves each <c>!</c> inwards, and merges repeated terms.
    /// </summary>
    public Expr? Normalize(Expr? expr) => expr is null ? null : Normalize(expr, negated: false);

    /// <summary>Joins two normalized conditions.</summary>
    public Expr? And(Expr? left, Expr? right)
    {
        if (left is null || right is null)
            return left ?? right;
        return Join(ExprKind.And, left, right);
    }

    /// <summary>Replaces each <c>T != n</c> on a tristate with <c>T</c>.</summary>
    public Expr? KeepingM(Expr? expr)
    {
        if (expr is Comparison { Kind: ExprKind.NotEqual, Left.Type: SymbolType.Tristate } test && test.Right == n)
            return test.Left;
        if (expr is not BinaryExpr binary)
            return expr;
        var left = KeepingM(binary.Left);
        var right = KeepingM(binary.Right);
        bool isUnchanged = left == binary.Left && right == binary.Right;
        return isUnchanged ? expr : pool.Join(binary.Kind, left, right);
    }

    private static int CountOperands(Expr expr, ExprKind kind)
    {
        if (expr.Kind == kind && expr is BinaryExpr binary)
            return CountOperands(binary.Left, kind) + CountOperands(binary.Right, kind);
        return 1;
    }

    private static bool HasOperands(Expr expr, ExprKind kind, Expr wanted)
    {
        if (wanted.Kind == kind && wanted is BinaryExpr several)
            return HasOperands(expr, kind, several.Left) && HasOperands(expr, kind, several.Right);
        return HasOperand(expr, kind, wanted);
    }

    private static ExprKind Opposite(ExprKind kind) => kind switch
    {
        ExprKind.And => ExprKind.Or,
        ExprKind.Or => ExprKind.And,
        ExprKind.Equal => ExprKind.NotEqual,
        ExprKind.NotEqual => ExprKind.Equal,
        ExprKind.Less => ExprKind.GreaterOrEqual,
        ExprKind.GreaterOrEqual => ExprKind.Less,
        ExprKind.Greater => ExprKind.LessOrEqual,
        _ => ExprKind.Greater,
    };

    private Expr Normalize(Expr expr, bool negated)
    {
        switch (expr)
        {
            case BinaryExpr binary:
                var kind = negated ? Opposite(binary.Kind) : binary.Kind;
                return Join(kind, Normalize(binary.Left, negated), Normalize(binary.Right, negated));
            case NotExpr not:
                return tidies ? Normalize(not.Operand, !negated) : pool.Not(Normalize(not.Operand, negated: false));
            case Comparison test when tidies && IsValueTest(test, SymbolType.Bool):
                return NormalizeBoolTest(test, negated);
            case Comparison test:
                return negated ? pool.Compare(Opposite(test.Kind), test.Left, test.Right) : test;
            case Symbol when expr == m:
                var modules = Literal(tree.Modules ?? n, negated);
                return Join(negated ? ExprKind.Or : ExprKind.And, m, modules);
            default:
                return Literal(expr, negated);
        }
    }

    // An = or != between a symbol of this type and n, m or y.
    private bool IsValueTest(Comparison test, SymbolType type) =>
        test.Kind is ExprKind.Equal or ExprKind.NotEqual && test.Left.Type == type && IsTristateConstant(test.Right);

    // The first three symbols of a tree are n, m and y.
    private bool IsTristateConstant(Symbol symbol) => symbol.Id <= y.Id;

    private Expr NormalizeBoolTest(Comparison test, bool negated)
    {
        if (boolNotEqualYIsTrue && test.Kind == ExprKind.NotEqual && test.Right == y)
            return y;
        var kind = negated ? Opposite(test.Kind) : test.Kind;
        bool isEqual = kind == ExprKind.Equal;
        // A bool is never m.
        if (test.Right == m)
            return isEqual ? n : y;
        bool holdsWhenOn = test.Right == (isEqual ? y : n);
        return holdsWhenOn ? test.Left : Negate(test.Left);
    }

    private Expr Literal(Expr symbol, bool negated) => negated ? Negate(symbol) : symbol;

    private Expr Negate(Expr symbol)
    {
        if (symbol == y)
            return n;
        return symbol == n ? y : pool.Not(symbol);
    }

    private Expr Join(ExprKind kind, Expr left, Expr right, bool afterMerge = false)
    {
        bool folds = afterMerge || tree.Dialect.FoldsConstants;
        if (folds && WithoutConstant(kind, left, right) is { } folded)
            return folded;
        if (tidies && !worksInRounds && AnyMerge(kind, left, right))
            return Merged(kind, left, right);
        return pool.Join(kind, left, right);
    }

    // Null where neither side is y or n.
    private Expr? WithoutConstant(ExprKind kind, Expr left, Expr right)
    {
        var neutral = Neutral(kind);
        var dominant = Negate(neutral);
        if (left == dominant || right == neutral)
            return left;
        return right == dominant || left == neutral ? right : null;
    }

    private Symbol Neutral(ExprKind kind) => kind == ExprKind.And ? y : n;

    // Nearly always false, so it is asked first, without making any list.
    private bool AnyMerge(ExprKind kind, Expr left, Expr right)
    {
        if (right.Kind == kind && right is BinaryExpr later)
            return AnyMerge(kind, left, later.Left) || AnyMerge(kind, left, later.Right);
        while (left.Kind == kind && left is BinaryExpr earlier)
        {
            if (AnyMerge(kind, earlier.Right, right))
                return true;
            left = earlier.Left;
        }
        return Merge(kind, left, right) is not null;
    }

    // A merged term takes the place of the later of the two.
    private Expr Merged(ExprKind kind, Expr left, Expr right)
    {
        var earlier = left.Operands(kind);
        var later = right.Operands(kind);
        Expr all = Neutral(kind);
        foreach (var term in earlier)
        {
            if (!MergeInto(later, kind, term))
                all = Join(kind, all, term, afterMerge: true);
        }
        foreach (var term in later)
            all = Join(kind, all, term, afterMerge: true);
        return all;
    }

    private bool MergeInto(List<Expr> terms, ExprKind kind, Expr term)
    {
        for (int i = 0; i < terms.Count; i++)
        {
            if (Merge(kind, term, terms[i]) is { } merged)
            {
                terms[i] = merged;
                return true;
            }
        }
        return false;
    }

    private Expr? Merge(ExprKind kind, Expr a, Expr b)
    {
        if (a == b)
            return a;
        if (a.Kind == b.Kind && a is not Comparison)
            return (worksInRounds ? IsSameTerm(a, b) : Equivalent(a, b)) ? a : null;
        return MergeOrdered(kind, a, b) ?? MergeOrdered(kind, b, a);
    }

    private Expr? MergeOrdered(ExprKind kind, Expr a, Expr b)
    {
        if (b is NotExpr not)
        {
            bool isBoolOrItsNegation = kind == ExprKind.Or && not.Operand == a && a is Symbol { Type: SymbolType.Bool };
            return isBoolOrItsNegation ? y : null;
        }
        if (b is not Comparison second || !IsValueTest(second, SymbolType.Tristate))
            return null;
        if (a == second.Left && kind == ExprKind.And)
            return MergeSymbolAndTest(second);
        if (a is Comparison first && first.Left == second.Left && IsTristateConstant(first.Right))
            return MergeTests(kind, first, second);
        return null;
    }

    // T && T = y and T && T != m are both T = y, and T && T != n is T.
    private Expr? MergeSymbolAndTest(Comparison test)
    {
        bool leavesOnlyY = test.Right == (test.Kind == ExprKind.Equal ? y : m);
        if (leavesOnlyY)
            return pool.Compare(ExprKind.Equal, test.Left, y);
        return test.Kind == ExprKind.NotEqual && test.Right == n ? test.Left : null;
    }

    // Two tests of the same tristate.
    private Expr? MergeTests(ExprKind kind, Comparison first, Comparison second)
    {
        var symbol = first.Left;
        // The ids of n, m and y add up to 3, so two of them name the third.
        Symbol Third() => tree.Table.All[3 - first.Right.Id - second.Right.Id];
        return (kind, first.Kind, second.Kind) switch
        {
            (ExprKind.Or, ExprKind.Equal, ExprKind.Equal) => pool.Compare(ExprKind.NotEqual, symbol, Third()),
            (ExprKind.And, ExprKind.NotEqual, ExprKind.NotEqual) => pool.Compare(ExprKind.Equal, symbol, Third()),
            (ExprKind.And, ExprKind.Equal, ExprKind.NotEqual) => first.Right == second.Right ? n : first,
            _ => null,
        };
    }
}
