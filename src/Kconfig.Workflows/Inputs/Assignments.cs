using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Inputs;

/// <summary>Reads the values that a user asks for.</summary>
public static class Assignments
{
    /// <summary>Reads <c>SYMBOL=VALUE</c>. A bare bool or tristate means y, and a string may have quotes.</summary>
    /// <exception cref="KconfigException">There is no such symbol, or it needs a value.</exception>
    public static (Symbol Symbol, string Value) Parse(KconfigTree tree, string text)
    {
        string[] parts = text.Split('=', 2);
        var symbol = tree[parts[0]];
        string value = parts.ElementAtOrDefault(1) switch
        {
            null when symbol.IsLogical => "y",
            null => throw NeedsValue(symbol),
            [_] letter when symbol.IsLogical => letter.ToLowerInvariant(),
            ['"', .. var quoted, '"'] when symbol.Type == SymbolType.String => quoted,
            var plain => plain,
        };
        return (symbol, value);
    }

    private static KconfigException NeedsValue(Symbol symbol) =>
        new("usage", $"{symbol} is {symbol.Type.Spelling()}, so give it a value: {symbol}=VALUE");
}
