using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Presence;

/// <summary>
/// Puts conditions into a formula. Of the result, <c>On</c> says that the condition may hold and <c>Yes</c> that it
/// surely does.
/// </summary>
/// <param name="formula">The tree.</param>
/// <param name="mayExist">Names that are absent here, and yet may be on.</param>
internal sealed class ConditionEncoder(Formula formula, Func<string, bool>? mayExist = null)
{
    private readonly Dictionary<Condition, Level> known = [];
    private readonly Circuit circuit = formula.Circuit;

    public Level Of(Condition condition)
    {
        if (known.TryGetValue(condition, out var level))
            return level;
        level = Encode(condition);
        known[condition] = level;
        return level;
    }

    private Level Encode(Condition condition) => condition.Kind switch
    {
        ConditionKind.Constant => condition == Condition.Always ? Level.Y : Level.N,
        ConditionKind.Unknown => Level.M,
        ConditionKind.Absent => mayExist?.Invoke(condition.Text!) == true ? Level.M : Level.N,
        ConditionKind.Values => Level.Of(HasOneOf(condition.Symbol!, (int)condition.Number)),
        ConditionKind.Text or ConditionKind.AtLeast => Level.Of(IsAccepted(condition.Symbol!, condition)),
        ConditionKind.Not => !Of(condition.Parts[0]),
        ConditionKind.And => !circuit.Max([.. condition.Parts.Select(part => !Of(part))]),
        _ => circuit.Max([.. condition.Parts.Select(Of)]),
    };

    private Literal HasOneOf(Symbol symbol, int values)
    {
        var value = symbol.IsLogical ? formula.ValueOf(symbol) : Level.Of(formula.HasText(symbol));
        Literal Is(int bit) => circuit.Is(value, (Tristate)int.TrailingZeroCount(bit));
        // Two values out of three are best said by the one that is left out.
        return int.PopCount(values) == 2 ? !Is(~values) : Is(values);
    }

    private Literal IsAccepted(Symbol symbol, Condition condition)
    {
        var hasText = formula.HasText(symbol);
        var accepted = circuit.Any(formula.CasesOf(symbol).Where(c => condition.Accepts(c.Text)));
        return circuit.If(hasText, accepted, Literal.Of(condition.Accepts("")));
    }
}
