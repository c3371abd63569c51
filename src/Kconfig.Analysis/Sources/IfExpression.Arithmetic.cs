using Kconfig.Analysis.Presence;
using Kconfig.Model;

namespace Kconfig.Analysis.Sources;

// C's operators, on values that may depend on the configuration.
internal sealed partial class IfExpression
{
    private const int BitsInNumber = 64;

    // Beside an unsigned operand, C wraps a negative number around, which is not followed here.
    private static Value AsUnsigned(Value value)
    {
        bool mayBeNegative = value.Number < 0 || value.Symbol?.Type == SymbolType.Int;
        return mayBeNegative ? Value.Unknown : value with { IsUnsigned = true };
    }

    private Value Apply(string sign, Value left, Value right)
    {
        if (!left.IsUnsigned && !right.IsUnsigned)
            return Combine(sign, left, right);
        var result = Combine(sign, AsUnsigned(left), AsUnsigned(right));
        return AsUnsigned(result);
    }

    private Value Combine(string sign, Value left, Value right)
    {
        if (left.Number is { } a && right.Number is { } b)
            return new Value(Compute(sign, a, b));
        if (left.Symbol is { } symbol && right.Number is { } limit)
            return new Value(Flag: Compare(symbol, sign, limit));
        if (left.Number is not null && right.Symbol is not null && Mirrored(sign) is { } mirrored)
            return Combine(mirrored, right, left);
        return CombineFlags(sign, left, right);
    }

    // The comparison that says the same with its operands swapped. Null for any other operator.
    private static string? Mirrored(string sign) => sign switch
    {
        "==" or "!=" => sign,
        "<" => ">",
        "<=" => ">=",
        ">" => "<",
        ">=" => "<=",
        _ => null,
    };

    // Flags are 0 or 1, so try each. The result is known only if it is a flag again.
    private Value CombineFlags(string sign, Value left, Value right)
    {
        List<(Int128? Result, Condition When)> outcomes =
        [
            .. from x in Options(left)
               from y in Options(right)
               select (Compute(sign, x.Number, y.Number), conditions.And(x.When, y.When)),
        ];
        if (outcomes.Count == 0 || !outcomes.TrueForAll(outcome => outcome.Result == 0 || outcome.Result == 1))
            return Value.Unknown;
        var ones = outcomes.Where(outcome => outcome.Result == 1);
        return new Value(Flag: conditions.Any(ones.Select(outcome => outcome.When)));
    }

    private (Int128 Number, Condition When)[] Options(Value value) => value switch
    {
        { Number: { } number } => [(number, Condition.Always)],
        { Flag: { } flag } => [(1, flag), (0, conditions.Not(flag))],
        _ => [],
    };

    // Null where the operator is no comparison.
    private Condition? Compare(Symbol symbol, string sign, Int128 limit) => sign switch
    {
        ">=" => conditions.AtLeast(symbol, limit),
        "<" => conditions.Not(conditions.AtLeast(symbol, limit)),
        ">" => IsAbove(symbol, limit),
        "<=" => conditions.Not(IsAbove(symbol, limit)),
        "==" => IsEqual(symbol, limit),
        "!=" => conditions.Not(IsEqual(symbol, limit)),
        _ => null,
    };

    private Condition IsAbove(Symbol symbol, Int128 limit) => conditions.AtLeast(symbol, limit + 1);

    private Condition IsEqual(Symbol symbol, Int128 number) =>
        conditions.And(conditions.AtLeast(symbol, number), conditions.Not(IsAbove(symbol, number)));

    private static Int128? Compute(string sign, Int128 a, Int128 b)
    {
        // Past 63 bits, C's answer would hang on which operands are unsigned.
        if (Int128.Abs(a) > long.MaxValue || Int128.Abs(b) > long.MaxValue)
            return null;
        bool canShift = b >= 0 && b < BitsInNumber;
        return sign switch
        {
            "+" => a + b,
            "-" => a - b,
            "*" => a * b,
            "/" when b != 0 => a / b,
            "%" when b != 0 => a % b,
            "<<" when canShift => a << (int)b,
            ">>" when canShift => a >> (int)b,
            "&" => a & b,
            "|" => a | b,
            "^" => a ^ b,
            "==" => Bit(a == b),
            "!=" => Bit(a != b),
            "<" => Bit(a < b),
            "<=" => Bit(a <= b),
            ">" => Bit(a > b),
            ">=" => Bit(a >= b),
            _ => null,
        };
    }

    private static Int128 Bit(bool truth) => truth ? 1 : 0;

    /// <summary>
    /// A constant, a condition that counts as 0 or 1, or a symbol's number. With none of them, it is unknown.
    /// </summary>
    private readonly record struct Value(
        Int128? Number = null, Condition? Flag = null, Symbol? Symbol = null, bool IsUnsigned = false)
    {
        public static Value Unknown => default;
    }
}
