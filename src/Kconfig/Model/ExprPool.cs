using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace Kconfig.Model;

/// <summary>
/// Makes each distinct expression once, so that equality is identity and shared conditions cost nothing.
/// </summary>
internal sealed class ExprPool
{
    // A hash table with linear probing. Its length is a power of two.
    private Expr?[] slots = new Expr?[1 << 11];

    public int Count { get; private set; }

    public IEnumerable<Expr> All => slots.OfType<Expr>();

    public Expr Not(Expr operand) => Intern(ExprKind.Not, operand, operand);

    [return: NotNullIfNotNull(nameof(left))]
    [return: NotNullIfNotNull(nameof(right))]
    public Expr? And(Expr? left, Expr? right) => Join(ExprKind.And, left, right);

    /// <summary>A missing side gives the other side.</summary>
    [return: NotNullIfNotNull(nameof(left))]
    [return: NotNullIfNotNull(nameof(right))]
    public Expr? Join(ExprKind kind, Expr? left, Expr? right)
    {
        if (left is null)
            return right;
        return right is null ? left : Intern(kind, left, right);
    }

    public Expr Compare(ExprKind kind, Symbol left, Symbol right) => Intern(kind, left, right);

    private static (Expr Left, Expr Right) Parts(Expr expr) => expr switch
    {
        BinaryExpr binary => (binary.Left, binary.Right),
        NotExpr not => (not.Operand, not.Operand),
        _ => (((Comparison)expr).Left, ((Comparison)expr).Right),
    };

    private static int Hash(ExprKind kind, Expr left, Expr right)
    {
        uint kinds = (uint)kind | (uint)left.Kind << 8 | (uint)right.Kind << 16;
        ulong ids = (ulong)left.Id << 32 | (uint)right.Id;
        return (int)BitOperations.Crc32C(kinds, ids);
    }

    private static bool HasParts(Expr expr, Expr left, Expr right)
    {
        var parts = Parts(expr);
        return parts.Left == left && parts.Right == right;
    }

    private Expr Intern(ExprKind kind, Expr left, Expr right)
    {
        int mask = slots.Length - 1;
        int slot = Hash(kind, left, right) & mask;
        while (slots[slot] is { } known)
        {
            if (known.Kind == kind && HasParts(known, left, right))
                return known;
            slot = (slot + 1) & mask;
        }
        Expr expr = kind switch
        {
            ExprKind.Not => new NotExpr(Count, left),
            ExprKind.And or ExprKind.Or => new BinaryExpr(kind, Count, left, right),
            _ => new Comparison(kind, Count, (Symbol)left, (Symbol)right),
        };
        slots[slot] = expr;
        Count++;
        if (Count > slots.Length / 3 * 2)
            Grow();
        return expr;
    }

    private void Grow()
    {
        var old = slots;
        slots = new Expr?[old.Length * 4];
        int mask = slots.Length - 1;
        foreach (var expr in old)
        {
            if (expr is null)
                continue;
            var (left, right) = Parts(expr);
            int slot = Hash(expr.Kind, left, right) & mask;
            while (slots[slot] is not null)
                slot = (slot + 1) & mask;
            slots[slot] = expr;
        }
    }
}
