using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Finds reversed ranges, and defaults outside their ranges. Plain numbers are at fault if they can meet at all. A
/// bound or default that is a symbol is there to move, and is at fault only if it never fits.
/// </summary>
internal sealed class RangeFaults
{
    private readonly Formula formula;
    private readonly Circuit circuit;
    private readonly LineLogic logic;
    private readonly List<Question> questions = [];

    public RangeFaults(Formula formula, LineLogic logic)
    {
        this.formula = formula;
        this.logic = logic;
        circuit = formula.Circuit;
        foreach (var symbol in formula.Tree.Symbols.Where(symbol => symbol.IsNumeric && !symbol.Ranges.IsEmpty))
            Ask(symbol);
    }

    /// <summary>What is worth deciding along with the other questions about the tree.</summary>
    public IEnumerable<Literal> Goals => questions.Select(question => question.Fits);

    /// <exception cref="OperationCanceledException">Time ran out.</exception>
    public IEnumerable<Finding> Find(Prover prover)
    {
        bool IsFault(Question question) =>
            IsFaultAsWritten(question) || (!prover.CanHold(question.Fits) && prover.CanHold(question.Misfits));

        var faults = questions.FindAll(IsFault);
        // No value fits a reversed range, which says nothing against the defaults.
        var reversed = faults.Where(fault => fault.Default is null).Select(fault => fault.Range).ToHashSet();
        return faults
            .Where(fault => fault.Default is null || !reversed.Contains(fault.Range))
            .DistinctBy(fault => fault.Default ?? fault.Range)
            .Select(Describe);
    }

    private void Ask(Symbol symbol)
    {
        var activeDefaults = formula.ActiveDefaults(symbol);
        var activeRanges = circuit.FirstOf(symbol.Ranges.Select(formula.Applies));
        foreach (var (range, isActive) in symbol.Ranges.Cast<RangeProperty>().Zip(activeRanges))
        {
            Add(range, null, isActive, Exceeds(symbol, range.Low, range.High));
            foreach (var (line, applies) in symbol.Defaults.Zip(activeDefaults))
            {
                if (line.Value is not Symbol value)
                    continue;
                var isOutside = circuit.Or(Exceeds(symbol, range.Low, value), Exceeds(symbol, value, range.High));
                Add(range, line, circuit.And(isActive, applies), isOutside);
            }
        }
    }

    private void Add(RangeProperty range, Property? line, Literal when, Literal isWrong)
    {
        if (isWrong != Literal.False)
            questions.Add(new Question(range, line, circuit.And(when, !isWrong), circuit.And(when, isWrong)));
    }

    private Literal Exceeds(Symbol owner, Symbol left, Symbol right)
    {
        var limits = NumbersOf(owner, right);
        Literal IsBelow(Int128 number) =>
            circuit.Or(limits.Where(limit => limit.Number < number).Select(limit => limit.Holds));
        return circuit.Or(NumbersOf(owner, left).Select(each => circuit.And(each.Holds, IsBelow(each.Number))));
    }

    // What is no number, or has no value, is left to the other rules.
    private List<(Int128 Number, Literal Holds)> NumbersOf(Symbol owner, Symbol operand)
    {
        if (!operand.IsNumeric)
            return PlainNumber(owner, operand) is { } number ? [(number, Literal.True)] : [];
        var hasValue = formula.HasText(operand);
        return formula.CasesOf(operand)
            .Select(each => (NumberIn(owner, operand, each.Text), circuit.And(each.Holds, hasValue)))
            .ToList();
    }

    private Int128? PlainNumber(Symbol owner, Symbol operand)
    {
        int radix = owner.Type == SymbolType.Hex ? 16 : 10;
        bool isNumber = !operand.IsDefined && CNumber.Parse(operand.Name, radix).IsWhole;
        return isNumber ? NumberIn(owner, operand, operand.Name) : null;
    }

    private Int128 NumberIn(Symbol owner, Symbol operand, string text) =>
        Numbers.BoundValue(owner.Type, (operand.Type, text), formula.Tree.Dialect);

    // This reaches the entries that are for other architectures too.
    private bool IsFaultAsWritten(Question question)
    {
        var (range, line, _, _) = question;
        var owner = range.Node.Symbol!;
        var low = PlainNumber(owner, range.Low);
        var high = PlainNumber(owner, range.High);
        if (line is null)
            return low > high;
        var value = PlainNumber(owner, (Symbol)line.Value!);
        if (!(value < low || value > high))
            return false;
        var applies = IsFirst(line, owner.Defaults);
        return logic.CanHold(applies) && !logic.CanHold(logic.Circuit.And(applies, !IsFirst(range, owner.Ranges)));
    }

    private Literal IsFirst(Property line, IEnumerable<Property> all)
    {
        var earlier = all.TakeWhile(other => other != line).Select(logic.Applies);
        return logic.Circuit.And(logic.Applies(line), !logic.Circuit.Or(earlier));
    }

    private static Finding Describe(Question fault)
    {
        var (range, line, _, _) = fault;
        var owner = range.Node.Symbol!;
        if (line is null)
        {
            string reversed = $"the range of {owner} is reversed: {range.Low} is above {range.High}";
            return new Finding(FindingRules.ReversedRange, owner.Name, range.Location, reversed);
        }
        string bounds = $"{range.Low} to {range.High} ({range.Location})";
        string message = $"the default {line.Value} of {owner} is outside the range {bounds}, so a bound replaces it";
        return new Finding(FindingRules.DefaultOutOfRange, owner.Name, line.Location, message);
    }

    /// <summary>About a default within a range, or, where there is no default, about the range's own bounds.</summary>
    private sealed record Question(RangeProperty Range, Property? Default, Literal Fits, Literal Misfits);
}
