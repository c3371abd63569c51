using Kconfig.Model;

namespace Kconfig.Loading;

// The tools that cancel complements change values as they tidy, so there the order of the steps matters. They work on
// a whole condition in rounds: merge, cancel, and only then drop the constants that those two have left.
internal sealed partial class Simplifier
{
    private readonly bool worksInRounds = tree.Dialect.CancelsComplements;

    /// <summary>Finishes a condition once all its parts are joined.</summary>
    public Expr? Finish(Expr? condition)
    {
        if (!worksInRounds)
            return condition;
        while (condition is BinaryExpr)
        {
            var tidied = CancelTerms(MergeTerms(condition));
            if (tidied == condition)
                break;
            condition = Folded(tidied);
        }
        return condition;
    }

    // Of two terms that merge, one gives way to a constant, so that `A || A` is still an alternative in this round.
    private Expr MergeTerms(Expr expr)
    {
        if (expr is not BinaryExpr)
            return expr;
        var terms = expr.Operands(expr.Kind);
        for (int i = 0; i < terms.Count; i++)
        {
            terms[i] = MergeTerms(terms[i]);
            for (int other = 0; other < terms.Count; other++)
            {
                if (other == i || Merge(expr.Kind, terms[i], terms[other]) is not { } merged)
                    continue;
                terms[i] = Neutral(expr.Kind);
                terms[other] = merged;
            }
        }
        return Rejoined(expr, terms);
    }

    // (A || B) && !A && !B becomes n, and likewise with the operators swapped.
    private Expr CancelTerms(Expr expr)
    {
        if (expr is not BinaryExpr)
            return expr;
        var terms = expr.Operands(expr.Kind);
        for (int i = 0; i < terms.Count; i++)
        {
            terms[i] = CancelTerms(terms[i]);
            if (terms[i] is BinaryExpr inner && IsDenied(inner, terms))
                terms[i] = Neutral(inner.Kind);
        }
        return Rejoined(expr, terms);
    }

    private bool IsDenied(BinaryExpr inner, List<Expr> terms)
    {
        var denials = inner.Operands(inner.Kind).ConvertAll(Negation);
        int matched = denials.RemoveAll(denial => terms.Exists(term => IsSameTerm(term, denial)));
        return matched > 0 && denials.TrueForAll(denial => Folded(denial) == Neutral(Opposite(inner.Kind)));
    }

    private bool IsSameTerm(Expr a, Expr b) => a.Kind == b.Kind && Equivalent(Folded(a), Folded(b));

    private Expr Negation(Expr expr) => expr switch
    {
        BinaryExpr binary => pool.Join(Opposite(binary.Kind), Negation(binary.Left), Negation(binary.Right)),
        NotExpr not => not.Operand,
        Comparison test => pool.Compare(Opposite(test.Kind), test.Left, test.Right),
        _ => expr == m ? m : Negate(expr),
    };

    private Expr Folded(Expr expr)
    {
        if (expr is not BinaryExpr binary)
            return expr;
        var left = Folded(binary.Left);
        var right = Folded(binary.Right);
        return WithoutConstant(binary.Kind, left, right) ?? pool.Join(binary.Kind, left, right);
    }

    private Expr Rejoined(Expr original, List<Expr> terms)
    {
        if (terms.SequenceEqual(original.Operands(original.Kind)))
            return original;
        return terms.Aggregate((left, right) => pool.Join(original.Kind, left, right));
    }
}
