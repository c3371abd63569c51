using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>The values that <c>$SYMBOL</c> has while the tree is still being read: defaults alone, under their own conditions.</summary>
internal static class EarlyValues
{
    private const int MostSteps = 32;

    public static string Expand(string text, KconfigTree tree, Host host) =>
        DollarNames.Replace(text, braces: false, name =>
            tree.Table.Find(name) is { } symbol && (symbol.IsDefined || name != "UNAME_RELEASE") ? ValueOf(symbol, [])
            : name == "UNAME_RELEASE" ? DollarNames.KernelRelease(host) : "");

    private static string ValueOf(Symbol symbol, HashSet<Symbol> open)
    {
        if (symbol.Type == SymbolType.Unknown || symbol.IsConstant)
            return symbol.Name;
        if (open.Count == MostSteps || !open.Add(symbol))
            return "";
        var value = symbol.Properties.FirstOrDefault(p => p.Kind == PropertyKind.Default && Holds(p.OwnCondition, open))?.Value;
        string text = symbol.IsLogical ? TristateLogic.From(value is not null && Holds(value, open)).Spelling()
            : value is Symbol source ? ValueOf(source, open) : "";
        open.Remove(symbol);
        return text;
    }

    private static bool Holds(Expr? expr, HashSet<Symbol> open) => expr switch
    {
        Symbol symbol => (symbol.IsLogical || symbol.IsConstant) && ValueOf(symbol, open) is "y" or "m",
        NotExpr not => !Holds(not.Operand, open),
        BinaryExpr { Kind: ExprKind.And } both => Holds(both.Left, open) && Holds(both.Right, open),
        BinaryExpr either => Holds(either.Left, open) || Holds(either.Right, open),
        Comparison comparison => comparison.HoldsFor(RawText.Compare(ValueOf(comparison.Left, open), ValueOf(comparison.Right, open))),
        _ => true,
    };
}
