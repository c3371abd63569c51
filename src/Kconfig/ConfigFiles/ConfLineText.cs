using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>What the reference <c>conf</c> says of a line of a configuration.</summary>
internal static class ConfLineText
{
    /// <summary>For a line that is not in the usual form. Null where the reference is silent.</summary>
    public static ConfText? Of(Location at, KconfigTree tree) =>
        Complaint(at.LineText, tree) is { } text ? ConfText.Warning(at, text) : null;

    public static ConfText Reassigning(Request request, Dialect dialect)
    {
        if (dialect.FirstLineWins)
            return ConfText.Warning(request.Location, $"trying to reassign symbol {request.Name}");
        string label = dialect.HonoursNegatives ? "notice" : "warning";
        return new ConfText($"{request.Location}:{label}: override: reassigning to symbol {request.Name}");
    }

    private static string? Complaint(string text, KconfigTree tree)
    {
        bool wantsValues = new ConfWording(tree.Dialect).WarnsOfMissingValues;
        if (ConfigLine.Parse(text, tree.Prefix, tree.Dialect) is not { IsExact: true } line)
        {
            bool hasPrefix = text.StartsWith(tree.Prefix, StringComparison.Ordinal);
            bool isUnexpected = text is not ['#', ..] && (!hasPrefix || (wantsValues && !text.Contains('=')));
            return isUnexpected ? $"unexpected data: {text}" : null;
        }
        if (tree.Defined(line.Name) is not { } symbol)
            return $"unknown symbol: {line.Name}";
        if (ValueSpellings.Exact(symbol, line.Value, tree.Dialect) is not null)
            return null;
        if (symbol.Type == SymbolType.String)
            return line.Value is ['"', ..] ? "invalid string found" : null;
        if (symbol.Type == SymbolType.Unknown || (line.Value is null && !wantsValues))
            return null;
        return $"symbol value '{line.Value ?? "n"}' invalid for {symbol}";
    }
}
