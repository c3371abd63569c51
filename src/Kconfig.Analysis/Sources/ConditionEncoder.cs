namespace Kconfig.Analysis.Sources;

/// <summary>Puts conditions into a formula. Of the result, <c>On</c> says that the condition may hold and <c>Yes</c> that it surely does.</summary>
/// <param name="formula">The tree.</param>
/// <param name="mayExist">Names that are absent here, and yet may be on.</param>
internal sealed class ConditionEncoder(Formula formula, Func<string, bool>? mayExist = null)
{
    private readonly Dictionary<Condition, Level> known = [];
    private readonly Circuit circuit = formula.Circuit;

    public Level Of(Condition condition) => known.TryGetValue(condition, out var level) ? level : known[condition] = Encode(condition);

    private Level Encode(Condition condition)
    {
        switch (condition.Kind)
        {
            case ConditionKind.Unknown:
                return Level.M;
            case ConditionKind.Constant or ConditionKind.Absent:
                return condition == Condition.Always ? Level.Y : condition.Text is { } name && mayExist?.Invoke(name) == true ? Level.M : Level.N;
            case ConditionKind.Values:
                var value = condition.Symbol!.IsLogical ? formula.ValueOf(condition.Symbol) : Level.Of(formula.HasText(condition.Symbol));
                int values = (int)condition.Number;
                // Two values out of three are best said by the one that is left out.
                bool byOmission = int.PopCount(values) == 2;
                var one = circuit.Is(value, (Tristate)int.TrailingZeroCount(byOmission ? ~values : values));
                return Level.Of(byOmission ? !one : one);
            case ConditionKind.Text or ConditionKind.AtLeast:
                return Level.Of(circuit.If(formula.HasText(condition.Symbol!),
                    circuit.Or(formula.CasesOf(condition.Symbol!).Where(c => condition.Accepts(c.Text)).Select(c => c.Holds)),
                        Literal.Of(condition.Accepts(""))));
            case ConditionKind.Not:
                return !Of(condition.Parts[0]);
            case ConditionKind.And:
                return !circuit.Max([.. condition.Parts.Select(part => !Of(part))]);
            default:
                return circuit.Max([.. condition.Parts.Select(Of)]);
        }
    }
}
