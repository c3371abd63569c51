using System.Text.RegularExpressions;
using Kconfig.Analysis.Presence;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Turns the expression of an <c>#if</c> into a condition. Whatever it cannot follow is unknown.</summary>
internal sealed partial class IfExpression
{
    private const int MostDepth = 200;

    // Loosest first.
    private static readonly string[][] Levels =
        [["||"], ["&&"], ["|"], ["^"], ["&"], ["==", "!="], ["<", "<=", ">", ">="], ["<<", ">>"], ["+", "-"], ["*", "/", "%"]];

    private readonly Macros macros;
    private readonly Conditions conditions;
    private readonly string text;
    private readonly Match[] tokens;
    private int next, depth;
    private bool failed;

    private IfExpression(string text, Macros macros) =>
        (this.text, this.macros, conditions, tokens) = (text, macros, macros.Conditions, Token().Matches(text).ToArray());

    private string Current => next < tokens.Length ? tokens[next].Value : "";

    public static Condition Parse(string text, Macros macros)
    {
        var parser = new IfExpression(text, macros);
        var value = parser.tokens.Length < 10 * MostDepth ? parser.Conditional() : default;
        return parser.failed || parser.next < parser.tokens.Length ? Conditions.Unknown(text) : parser.Truth(value, 0);
    }

    [GeneratedRegex(@"\w+|&&|\|\||[<>=!]=|<<|>>|\S")]
    private static partial Regex Token();

    private bool Take(string token)
    {
        if (Current != token)
            return false;
        next++;
        return true;
    }

    private string TakeAny()
    {
        string token = Current;
        next++;
        return token;
    }

    private Value Conditional()
    {
        int start = next;
        var test = Binary(0);
        if (!Take("?"))
            return test;
        var holds = Truth(test, start, next - 1);
        var then = Conditional();
        failed |= !Take(":");
        var otherwise = Conditional();
        if (holds.Kind != ConditionKind.Constant)
            return default;
        var chosen = holds == Condition.Always ? then : otherwise;
        return then.IsUnsigned || otherwise.IsUnsigned ? AsUnsigned(chosen) : chosen;
    }

    private Value Binary(int level)
    {
        if (level == Levels.Length)
            return Unary();
        int start = next;
        var left = Binary(level + 1);
        while (Levels[level].Contains(Current))
        {
            string sign = TakeAny();
            int middle = next;
            var right = Binary(level + 1);
            left = sign switch
            {
                "&&" => new Value(Flag: conditions.And(Truth(left, start, middle - 1), Truth(right, middle))),
                "||" => new Value(Flag: conditions.Or(Truth(left, start, middle - 1), Truth(right, middle))),
                _ => Apply(sign, left, right),
            };
        }
        return left;
    }

    private Value Unary()
    {
        string token = TakeAny();
        int start = next;
        depth++;
        if (token.Length == 0 || depth > MostDepth)
        {
            (failed, next) = (true, tokens.Length);
            return default;
        }
        var value = token switch
        {
            "!" => new Value(Flag: conditions.Not(Truth(Unary(), start))),
            "-" or "+" => Apply(token, new Value(0), Unary()),
            "~" => Apply("^", new Value(-1), Unary()),
            "(" => Conditional(),
            [>= '0' and <= '9', ..] => Literal(token),
            _ => Name(token),
        };
        failed |= token == "(" && !Take(")");
        depth--;
        return value;
    }

    private static Value Literal(string token) => CNumber.Parse(token.TrimEnd('u', 'U', 'l', 'L'), 0) is { IsWhole: true } number
        ? new Value(number.Value, IsUnsigned: token.Contains('u', StringComparison.OrdinalIgnoreCase))
        : default;

    // Beside an unsigned operand, C wraps a negative number around, which is not followed here.
    private static Value AsUnsigned(Value value) =>
        value.Number < 0 || value.Symbol?.Type == SymbolType.Int ? default : value with { IsUnsigned = true };

    private Value Name(string name)
    {
        failed |= !char.IsAsciiLetter(name[0]) && name[0] != '_';
        if (name == "defined" && Current != "(")
            return new Value(Flag: macros.IsDefined(TakeAny()));
        if (!Take("("))
            return macros.IsFlag(name) ? new Value(Flag: macros.IsDefined(name)) : new Value(Symbol: macros.NumberOf(name));
        int start = next, open = 1;
        while (open > 0 && next < tokens.Length)
            open += TakeAny() switch { "(" => 1, ")" => -1, _ => 0 };
        failed |= open > 0;
        return next - start == 2 ? Call(name, tokens[start].Value) : default;
    }

    private Value Call(string macro, string name)
    {
        if (macro is "CONFIG_IS_ENABLED" or "CONFIG_VAL")
            name = $"CONFIG_{macros.Mode.Phase}{name}";
        if (macro == "CONFIG_VAL")
            return new Value(Symbol: macros.NumberOf(name));
        // These ask whether the name is 1, which for a number is another question than whether it is defined.
        if (macro != "defined" && !macros.IsFlag(name))
            return default;
        Condition Module() => macros.IsDefined(name + Macros.ModuleSuffix);
        return new Value(Flag: macro switch
        {
            "defined" or "IS_BUILTIN" or "CONFIG_IS_ENABLED" => macros.IsDefined(name),
            "IS_MODULE" => Module(),
            "IS_ENABLED" => conditions.Or(macros.IsDefined(name), Module()),
            "IS_REACHABLE" => conditions.Or(macros.IsDefined(name), conditions.And(Module(), macros.IsDefined("MODULE"))),
            _ => null,
        });
    }

    private Value Apply(string sign, Value left, Value right) =>
        left.IsUnsigned || right.IsUnsigned ? AsUnsigned(Combine(sign, AsUnsigned(left), AsUnsigned(right))) : Combine(sign, left, right);

    private Value Combine(string sign, Value left, Value right)
    {
        if (left.Number is { } a && right.Number is { } b)
            return new Value(Compute(sign, a, b));
        if (left.Symbol is { } symbol && right.Number is { } limit)
            return new Value(Flag: Compare(symbol, sign, limit));
        if (left.Number is not null && right.Symbol is not null && sign is "==" or "!=" or "<" or "<=" or ">" or ">=")
            return Combine(sign[0] switch { '<' => sign.Replace('<', '>'), '>' => sign.Replace('>', '<'), _ => sign }, right, left);
        // Flags are 0 or 1, so try each.
        List<(Int128? Result, Condition When)> outcomes =
            [.. from x in Options(left) from y in Options(right) select (Compute(sign, x.Number, y.Number), conditions.And(x.When, y.When))];
        return outcomes.Count > 0 && outcomes.TrueForAll(outcome => outcome.Result == 0 || outcome.Result == 1)
            ? new Value(Flag: conditions.Any(outcomes.Where(outcome => outcome.Result == 1).Select(outcome => outcome.When)))
            : default;
    }

    private (Int128 Number, Condition When)[] Options(Value value) => value switch
    {
        { Number: { } number } => [(number, Condition.Always)],
        { Flag: { } flag } => [(1, flag), (0, conditions.Not(flag))],
        _ => [],
    };

    private Condition? Compare(Symbol symbol, string sign, Int128 limit) => sign switch
    {
        ">=" => conditions.AtLeast(symbol, limit),
        ">" => conditions.AtLeast(symbol, limit + 1),
        "==" => conditions.And(Compare(symbol, ">=", limit)!, Compare(symbol, "<=", limit)!),
        "<" or "<=" or "!=" => conditions.Not(Compare(symbol, sign switch { "<" => ">=", "<=" => ">", _ => "==" }, limit)!),
        _ => null,
    };

    // Past 63 bits, C's answer would hang on which operands are unsigned.
    private static Int128? Compute(string sign, Int128 a, Int128 b) => Int128.Abs(a) > long.MaxValue || Int128.Abs(b) > long.MaxValue ? null : sign switch
    {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" or "%" when b != 0 => sign == "/" ? a / b : a % b,
        "<<" or ">>" when b >= 0 && b < 64 => sign == "<<" ? a << (int)b : a >> (int)b,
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

    private static Int128 Bit(bool truth) => truth ? 1 : 0;

    // The tokens from start to end name the value, should it be unknown.
    private Condition Truth(Value value, int start, int? end = null) => value switch
    {
        { Number: { } number } => Condition.Of(number != 0),
        { Flag: { } flag } => flag,
        { Symbol: { } symbol } => Compare(symbol, "!=", 0)!,
        _ => Conditions.Unknown(TextOf(start, end ?? next)),
    };

    private string TextOf(int start, int end)
    {
        int last = Math.Min(end, tokens.Length) - 1;
        return start <= last ? text[tokens[start].Index..(tokens[last].Index + tokens[last].Length)] : text;
    }

    /// <summary>A constant, a condition that counts as 0 or 1, or a symbol's number. With none of them, it is unknown.</summary>
    private readonly record struct Value(Int128? Number = null, Condition? Flag = null, Symbol? Symbol = null, bool IsUnsigned = false);
}
