using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// The values that <c>$SYMBOL</c> has while the tree is still being read: defaults alone, under their own conditions.
/// </summary>
internal static class EarlyValues
{
    private const int MostSteps = 32;

    public static string Expand(string text, KconfigTree tree, Host host) =>
        DollarNames.Replace(text, braces: false, name => ValueOf(name, tree, host));

    private static string ValueOf(string name, KconfigTree tree, Host host)
    {
        if (BuiltIns.ValueOf(name, tree, host) is { } builtIn)
            return builtIn;
        return tree.Table.Find(name) is { } symbol ? ValueOf(symbol, open: []) : "";
    }

    private static string ValueOf(Symbol symbol, HashSet<Symbol> open)
    {
        if (symbol.Type == SymbolType.Unknown || symbol.IsConstant)
            return symbol.Name;
        if (open.Count == MostSteps || !open.Add(symbol))
            return "";
        string text = DefaultOf(symbol, open);
        open.Remove(symbol);
        return text;
    }

    private static string DefaultOf(Symbol symbol, HashSet<Symbol> open)
    {
        var defaults = symbol.Properties.Where(line => line.Kind == PropertyKind.Default);
        var value = defaults.FirstOrDefault(line => Holds(line.OwnCondition, open))?.Value;
        if (symbol.IsLogical)
            return value is not null && Holds(value, open) ? "y" : "n";
        return value is Symbol source ? ValueOf(source, open) : "";
    }

    private static bool Holds(Expr? expr, HashSet<Symbol> open) => expr switch
    {
        Symbol symbol => (symbol.IsLogical || symbol.IsConstant) && ValueOf(symbol, open) is "y" or "m",
        NotExpr not => !Holds(not.Operand, open),
        BinaryExpr { Kind: ExprKind.And } both => Holds(both.Left, open) && Holds(both.Right, open),
        BinaryExpr either => Holds(either.Left, open) || Holds(either.Right, open),
        Comparison test => test.HoldsFor(RawText.Compare(ValueOf(test.Left, open), ValueOf(test.Right, open))),
        _ => true,
    };
}
