using Kconfig.Model;

namespace Kconfig.Loading;

/// <summary>
/// Turns conditions as written into the form that is evaluated. The C tools' tidying shows in which entries nest, in which loops are
/// found and in the help that they print, so the same terms are merged here, and no others.
/// </summary>
internal sealed class Simplifier(KconfigTree tree, bool boolNotEqualYIsTrue)
{
    private readonly ExprPool pool = tree.Pool;
    private readonly Symbol n = tree.Table.N, m = tree.Table.M, y = tree.Table.Y;
    private readonly bool tidies = tree.Dialect.SimplifiesConditions;

    /// <summary>Rewrites "<paramref name="expr"/> = n" or "!= n" as tests on single symbols. As in the C tools, <c>!T</c> counts as <c>T = n</c>.</summary>
    public static Expr AgainstN(KconfigTree tree, Expr expr, ExprKind test) => expr switch
    {
        Symbol symbol => tree.Pool.Compare(test, symbol, tree.Table.N),
        NotExpr not => AgainstN(tree, not.Operand, Opposite(test)),
        BinaryExpr binary => tree.Pool.Join(test == ExprKind.Equal ? Opposite(binary.Kind) : binary.Kind,
            AgainstN(tree, binary.Left, test), AgainstN(tree, binary.Right, test)),
        _ => test == ExprKind.Equal ? tree.Pool.Not(expr) : expr,
    };

    /// <summary>The same but for the order of operands.</summary>
    public static bool Equivalent(Expr a, Expr b) =>
        a == b || (a.Kind == b.Kind && a is BinaryExpr && CountOperands(a, a.Kind) == CountOperands(b, a.Kind) && HasOperands(b, a.Kind, a));

    /// <summary>Whether one of the parts that <paramref name="kind"/> joins is equivalent to <paramref name="wanted"/>.</summary>
    public static bool HasOperand(Expr expr, ExprKind kind, Expr wanted) => expr.Kind == kind && expr is BinaryExpr binary
        ? HasOperand(binary.Left, kind, wanted) || HasOperand(binary.Right, kind, wanted)
        : Equivalent(wanted, expr);

    /// <summary>Makes a bare m need the modules switch, moves each <c>!</c> inwards, and merges repeated terms.</summary>
    public Expr? Normalize(Expr? expr) => expr is null ? null : Normalize(expr, negated: false);

    /// <summary>Joins two normalized conditions.</summary>
    public Expr? And(Expr? left, Expr? right) => left is null ? right : right is null ? left : Join(ExprKind.And, left, right);

    /// <summary>Replaces each <c>T != n</c> on a tristate with <c>T</c>.</summary>
    public Expr? KeepingM(Expr? expr) => expr switch
    {
        Comparison { Kind: ExprKind.NotEqual, Left.Type: SymbolType.Tristate } test when test.Right == n => test.Left,
        BinaryExpr binary when (KeepingM(binary.Left), KeepingM(binary.Right)) is var (left, right) && (left != binary.Left || right != binary.Right) =>
            pool.Join(binary.Kind, left, right),
        _ => expr,
    };

    private static int CountOperands(Expr expr, ExprKind kind) =>
        expr.Kind == kind && expr is BinaryExpr binary ? CountOperands(binary.Left, kind) + CountOperands(binary.Right, kind) : 1;

    private static bool HasOperands(Expr expr, ExprKind kind, Expr wanted) => wanted.Kind == kind && wanted is BinaryExpr several
        ? HasOperands(expr, kind, several.Left) && HasOperands(expr, kind, several.Right)
        : HasOperand(expr, kind, wanted);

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
                return Join(negated ? Opposite(binary.Kind) : binary.Kind, Normalize(binary.Left, negated), Normalize(binary.Right, negated));
            case NotExpr not:
                return tidies ? Normalize(not.Operand, !negated) : pool.Not(Normalize(not.Operand, false));
            case Comparison { Kind: ExprKind.Equal or ExprKind.NotEqual, Left: { Type: SymbolType.Bool } symbol } test when tidies && test.Right.Id <= y.Id:
                if (boolNotEqualYIsTrue && test.Kind == ExprKind.NotEqual && test.Right == y)
                    return y;
                bool equal = test.Kind == ExprKind.Equal != negated;
                return test.Right == m ? (equal ? n : y) : Literal(symbol, negated: equal != (test.Right == y));
            case Comparison test:
                return negated ? pool.Compare(Opposite(test.Kind), test.Left, test.Right) : test;
            default:
                return expr == m ? Join(negated ? ExprKind.Or : ExprKind.And, m, Literal(tree.Modules ?? n, negated)) : Literal(expr, negated);
        }
    }

    private Expr Literal(Expr symbol, bool negated) => !negated ? symbol : symbol == y ? n : symbol == n ? y : pool.Not(symbol);

    private Expr Join(ExprKind kind, Expr left, Expr right, bool afterMerge = false)
    {
        var (neutral, dominant) = kind == ExprKind.And ? (y, n) : (n, y);
        bool folds = afterMerge || tree.Dialect.FoldsConstants;
        if (folds && (left == dominant || right == neutral))
            return left;
        if (folds && (right == dominant || left == neutral))
            return right;
        if (tidies && AnyMerge(kind, left, right))
            return Merged(kind, left, right);
        var joined = pool.Join(kind, left, right);
        return tree.Dialect.CancelsComplements && HasComplement(joined) ? dominant : joined;
    }

    // As in (A || B) && !A && !B, and likewise with the operators swapped.
    private bool HasComplement(Expr joined)
    {
        var terms = joined.Operands(joined.Kind);
        return terms.Exists(term => term.Kind == Opposite(joined.Kind)
            && term.Operands(term.Kind).TrueForAll(part => terms.Exists(other => Equivalent(other, Negation(part)))));
    }

    private Expr Negation(Expr expr) => expr switch
    {
        BinaryExpr binary => pool.Join(Opposite(binary.Kind), Negation(binary.Left), Negation(binary.Right)),
        NotExpr not => not.Operand,
        Comparison test => pool.Compare(Opposite(test.Kind), test.Left, test.Right),
        _ => expr == m ? m : Literal(expr, negated: true),
    };

    // Nearly always false, so it is asked first, without making any list.
    private bool AnyMerge(ExprKind kind, Expr left, Expr right)
    {
        if (right.Kind == kind)
            return AnyMerge(kind, left, ((BinaryExpr)right).Left) || AnyMerge(kind, left, ((BinaryExpr)right).Right);
        for (; left.Kind == kind; left = ((BinaryExpr)left).Left)
        {
            if (AnyMerge(kind, ((BinaryExpr)left).Right, right))
                return true;
        }
        return Merge(kind, left, right) is not null;
    }

    // A merged term takes the place of the later of the two.
    private Expr Merged(ExprKind kind, Expr left, Expr right)
    {
        List<Expr> earlier = left.Operands(kind), later = right.Operands(kind);
        Expr all = kind == ExprKind.And ? y : n;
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
        if (a.Kind == b.Kind && a.Kind <= ExprKind.Or)
            return Equivalent(a, b) ? a : null;
        return a == b ? a : MergeOrdered(kind, a, b) ?? MergeOrdered(kind, b, a);
    }

    private Expr? MergeOrdered(ExprKind kind, Expr a, Expr b)
    {
        if (b is NotExpr not)
            return kind == ExprKind.Or && not.Operand == a && a is Symbol { Type: SymbolType.Bool } ? y : null;
        if (b is not Comparison { Kind: ExprKind.Equal or ExprKind.NotEqual, Left: { Type: SymbolType.Tristate } symbol } second || second.Right.Id > y.Id)
            return null;
        if (a == symbol && kind == ExprKind.And)
        {
            bool isY = second.Right == (second.Kind == ExprKind.Equal ? y : m);
            return isY ? pool.Compare(ExprKind.Equal, symbol, y) : second.Kind == ExprKind.NotEqual && second.Right == n ? symbol : null;
        }
        if (a is not Comparison first || first.Left != symbol || first.Right.Id > y.Id)
            return null;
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
