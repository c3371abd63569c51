namespace Kconfig.Model;

public enum ExprKind : byte
{
    Symbol, Not, And, Or,
    Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual,
}

/// <summary>
/// An expression. Within one tree, equal expressions are the same object. Where one is optional, null stands for y.
/// </summary>
public abstract class Expr
{
    private protected Expr(ExprKind kind, int id, int depth)
    {
        Kind = kind;
        Id = id;
        Depth = (ushort)Math.Min(depth, ushort.MaxValue);
    }

    public ExprKind Kind { get; }

    /// <summary>A dense index for tables: symbols count from 0, and so do all other expressions.</summary>
    internal int Id { get; }

    internal ushort Depth { get; }

    /// <summary>
    /// The parts that <c>&amp;&amp;</c> (or <c>||</c>) joins at the top of this expression, left to right.
    /// </summary>
    internal List<Expr> Operands(ExprKind kind)
    {
        List<Expr> operands = [];
        AddOperands(kind, operands);
        return operands;
    }

    /// <summary>Every symbol named, constants included, once each and left to right.</summary>
    public IEnumerable<Symbol> Symbols()
    {
        List<Symbol> symbols = [];
        AddSymbols(symbols);
        return symbols.Distinct();
    }

    public override string ToString() => ExprPrinter.Print(this);

    internal void AddOperands(ExprKind kind, List<Expr> operands)
    {
        if (Kind == kind && this is BinaryExpr binary)
        {
            binary.Left.AddOperands(kind, operands);
            binary.Right.AddOperands(kind, operands);
        }
        else
        {
            operands.Add(this);
        }
    }

    private void AddSymbols(List<Symbol> symbols)
    {
        switch (this)
        {
            case Symbol symbol:
                symbols.Add(symbol);
                break;
            case NotExpr not:
                not.Operand.AddSymbols(symbols);
                break;
            case BinaryExpr binary:
                binary.Left.AddSymbols(symbols);
                binary.Right.AddSymbols(symbols);
                break;
            case Comparison comparison:
                symbols.AddRange(comparison.Left, comparison.Right);
                break;
        }
    }
}

public sealed class NotExpr : Expr
{
    internal NotExpr(int id, Expr operand) : base(ExprKind.Not, id, operand.Depth + 1) => Operand = operand;

    public Expr Operand { get; }
}

/// <summary><c>&amp;&amp;</c> or <c>||</c>.</summary>
public sealed class BinaryExpr : Expr
{
    internal BinaryExpr(ExprKind kind, int id, Expr left, Expr right)
        : base(kind, id, Math.Max(left.Depth, right.Depth) + 1)
    {
        Left = left;
        Right = right;
    }

    public Expr Left { get; }

    public Expr Right { get; }
}

public sealed class Comparison : Expr
{
    internal Comparison(ExprKind kind, int id, Symbol left, Symbol right)
        : base(kind, id, depth: 1)
    {
        Left = left;
        Right = right;
    }

    public Symbol Left { get; }

    public Symbol Right { get; }

    /// <summary>Whether the comparison holds, given the sign of left minus right.</summary>
    internal bool HoldsFor(int order) => Kind switch
    {
        ExprKind.Equal => order == 0,
        ExprKind.NotEqual => order != 0,
        ExprKind.Less => order < 0,
        ExprKind.LessOrEqual => order <= 0,
        ExprKind.Greater => order > 0,
        _ => order >= 0,
    };
}
