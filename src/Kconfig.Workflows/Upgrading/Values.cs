using System.Globalization;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Workflows.Upgrading;

/// <summary>Compares values across two trees.</summary>
internal static class Values
{
    /// <summary>What means the same in the type of <paramref name="to"/>. Null where nothing does.</summary>
    public static string? Convert(string value, Symbol from, Symbol to)
    {
        if (from.IsLogical && to.IsLogical)
            return value == "m" && to.Type == SymbolType.Bool ? "y" : value;
        if (from.IsLogical)
            return null;
        if (from.Type == to.Type || to.Type == SymbolType.String)
            return value;
        int radix = from.Type switch
        {
            SymbolType.Hex => 16,
            SymbolType.Int => 10,
            _ => 0,
        };
        if (value.Length == 0 || CNumber.Parse(value, radix) is not { IsWhole: true, Value: var number })
            return null;
        return to.Type switch
        {
            SymbolType.Int => number.ToString(CultureInfo.InvariantCulture),
            SymbolType.Hex when number >= 0 => $"0x{number:x}",
            SymbolType.Bool or SymbolType.Tristate => number == 0 ? "n" : "y",
            _ => null,
        };
    }

    /// <summary>
    /// What the symbol's own defaults give it, with y for m as well. Null for a string or number that has none.
    /// </summary>
    public static string? DefaultOf(Configuration configuration, Symbol symbol)
    {
        if (symbol.Choice is { } choice)
            return DefaultPick(configuration, choice) == symbol ? "y" : "n";
        var value = configuration.ActiveDefault(symbol)?.Value;
        if (symbol.IsLogical)
            return value is null || configuration.Evaluate(value) == Tristate.N ? "n" : "y";
        return value is Symbol source ? configuration.TextOf(source) : null;
    }

    private static Symbol? DefaultPick(Configuration configuration, Choice choice)
    {
        var applying = choice.Defaults.Where(line => configuration.Evaluate(line.Condition) != Tristate.N);
        var candidates = applying.Select(line => line.Value).OfType<Symbol>().Concat(choice.Members);
        return candidates.FirstOrDefault(member => configuration.VisibilityOf(member) != Tristate.N);
    }
}
