using System.Text.RegularExpressions;
using Kconfig.Analysis.Presence;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Turns the expression of an <c>#if</c> into a condition. Whatever it cannot follow is unknown.</summary>
internal sealed partial class IfExpression
{
    private const int MostDepth = 200;
    private const int MostTokens = 10 * MostDepth;

    // Loosest first.
    private static readonly string[][] Levels =
    [
        ["||"],
        ["&&"],
        ["|"],
        ["^"],
        ["&"],
        ["==", "!="],
        ["<", "<=", ">", ">="],
        ["<<", ">>"],
        ["+", "-"],
        ["*", "/", "%"],
    ];

    private readonly Macros macros;
    private readonly Conditions conditions;
    private readonly string text;
    private readonly Match[] tokens;
    private int next;
    private int depth;
    private bool failed;

    private IfExpression(string text, Macros macros)
    {
        this.text = text;
        this.macros = macros;
        conditions = macros.Conditions;
        tokens = Token().Matches(text).ToArray();
    }

    private string Current => next < tokens.Length ? tokens[next].Value : "";

    public static Condition Parse(string text, Macros macros)
    {
        var parser = new IfExpression(text, macros);
        if (parser.tokens.Length >= MostTokens)
            return Conditions.Unknown(text);
        var value = parser.Conditional();
        if (parser.failed || parser.next < parser.tokens.Length)
            return Conditions.Unknown(text);
        return parser.Truth(value, start: 0);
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

    private void Expect(string token)
    {
        if (!Take(token))
            failed = true;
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
        Expect(":");
        var otherwise = Conditional();
        if (holds.Kind != ConditionKind.Constant)
            return Value.Unknown;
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
            failed = true;
            next = tokens.Length;
            return Value.Unknown;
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
        if (token == "(")
            Expect(")");
        depth--;
        return value;
    }

    private static Value Literal(string token)
    {
        var number = CNumber.Parse(token.TrimEnd('u', 'U', 'l', 'L'), 0);
        if (!number.IsWhole)
            return Value.Unknown;
        return new Value(number.Value, IsUnsigned: token.Contains('u', StringComparison.OrdinalIgnoreCase));
    }

    private Value Name(string name)
    {
        failed |= !char.IsAsciiLetter(name[0]) && name[0] != '_';
        if (name == "defined" && Current != "(")
            return new Value(Flag: macros.IsDefined(TakeAny()));
        if (Take("("))
            return SoleArgument() is { } argument ? Call(name, argument) : Value.Unknown;
        if (macros.IsFlag(name))
            return new Value(Flag: macros.IsDefined(name));
        return new Value(Symbol: macros.NumberOf(name));
    }

    // Reads past the closing parenthesis. Null unless just one token stands before it.
    private string? SoleArgument()
    {
        int start = next;
        int open = 1;
        while (open > 0 && next < tokens.Length)
        {
            string token = TakeAny();
            if (token == "(")
                open++;
            else if (token == ")")
                open--;
        }
        failed |= open > 0;
        int count = next - start - 1;
        return count == 1 ? tokens[start].Value : null;
    }

    private Value Call(string macro, string name)
    {
        if (macro is "CONFIG_IS_ENABLED" or "CONFIG_VAL")
            name = $"CONFIG_{macros.Mode.Phase}{name}";
        if (macro == "CONFIG_VAL")
            return new Value(Symbol: macros.NumberOf(name));
        // These ask whether the name is 1, which for a number is another question than whether it is defined.
        if (macro != "defined" && !macros.IsFlag(name))
            return Value.Unknown;
        Condition BuiltIn() => macros.IsDefined(name);
        Condition Module() => macros.IsDefined(name + Macros.ModuleSuffix);
        var flag = macro switch
        {
            "defined" or "IS_BUILTIN" or "CONFIG_IS_ENABLED" => BuiltIn(),
            "IS_MODULE" => Module(),
            "IS_ENABLED" => conditions.Or(BuiltIn(), Module()),
            "IS_REACHABLE" => conditions.Or(BuiltIn(), conditions.And(Module(), macros.IsDefined("MODULE"))),
            _ => null,
        };
        return new Value(Flag: flag);
    }

    // The tokens from start to end name the value, should it be unknown.
    private Condition Truth(Value value, int start, int? end = null) => value switch
    {
        { Number: { } number } => Condition.Of(number != 0),
        { Flag: { } flag } => flag,
        { Symbol: { } symbol } => conditions.Not(IsEqual(symbol, 0)),
        _ => Conditions.Unknown(TextOf(start, end ?? next)),
    };

    private string TextOf(int start, int end)
    {
        int last = Math.Min(end, tokens.Length) - 1;
        if (start > last)
            return text;
        int from = tokens[start].Index;
        int to = tokens[last].Index + tokens[last].Length;
        return text[from..to];
    }
}
