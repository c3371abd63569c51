using System.Text;

namespace Kconfig.Model;

/// <summary>Prints expressions with only the brackets that they need.</summary>
internal static class ExprPrinter
{
    /// <summary><paramref name="name"/> can spell each symbol another way, such as with its value.</summary>
    public static string Print(Expr expr, Func<Symbol, string>? name = null)
    {
        var text = new StringBuilder();
        Append(text, expr, ExprKind.Or, name ?? (symbol => symbol.ToString()));
        return text.ToString();
    }

    private static void Append(StringBuilder text, Expr expr, ExprKind outer, Func<Symbol, string> name)
    {
        bool bracketed = NeedsBrackets(expr.Kind, outer);
        if (bracketed)
            text.Append('(');
        switch (expr)
        {
            case Symbol symbol:
                text.Append(name(symbol));
                break;
            case NotExpr not:
                text.Append('!');
                Append(text, not.Operand, ExprKind.Not, name);
                break;
            case BinaryExpr binary:
                Append(text, binary.Left, expr.Kind, name);
                text.Append(expr.Kind == ExprKind.And ? " && " : " || ");
                Append(text, binary.Right, expr.Kind, name);
                break;
            case Comparison comparison:
                text.Append(name(comparison.Left)).Append(Operator(expr.Kind)).Append(name(comparison.Right));
                break;
        }
        if (bracketed)
            text.Append(')');
    }

    private static bool NeedsBrackets(ExprKind inner, ExprKind outer) => outer switch
    {
        ExprKind.Not => inner is not (ExprKind.Symbol or ExprKind.Not),
        ExprKind.And => inner == ExprKind.Or,
        _ => false,
    };

    private static string Operator(ExprKind kind) => kind switch
    {
        ExprKind.Equal => "=",
        ExprKind.NotEqual => "!=",
        ExprKind.Less => "<",
        ExprKind.LessOrEqual => "<=",
        ExprKind.Greater => ">",
        _ => ">=",
    };
}
