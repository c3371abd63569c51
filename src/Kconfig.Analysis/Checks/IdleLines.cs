using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Finds what has no effect on any architecture: dependencies, conditions and selects that add nothing, which are
/// notes, and selects and ranges that never apply, which are faults.
/// </summary>
internal sealed class IdleLines(LineLogic logic)
{
    private readonly List<Remark> remarks = [];

    /// <exception cref="OperationCanceledException">Time ran out.</exception>
    public static List<Finding> Find(KconfigTree tree, LineLogic logic, CheckOptions options)
    {
        var finder = new IdleLines(logic);
        List<Property> lines = [.. UndefinedSymbols.Lines(tree)];
        var asked = lines.Where(line => options.Concerns(line.Location.File));
        foreach (var node in asked.Select(line => line.Node).Distinct())
            finder.Examine(node);
        return finder.Findings(lines);
    }

    private void Examine(MenuNode node)
    {
        // Anything follows from what cannot hold, and the entry is reported as dead.
        if (!logic.CanHold(logic.DependenciesOf(node).On))
            return;
        ExamineDependencies(node);
        foreach (var line in node.Properties.Where(line => line.Kind != PropertyKind.DependsOn))
        {
            if (line.OwnCondition is not null)
                ExamineCondition(line);
            if (line.Kind == PropertyKind.Range)
                ExamineRange((RangeProperty)line);
        }
        foreach (var same in node.Properties.Where(Raises).GroupBy(line => (line.Kind, line.Value)))
            ExamineRepeats([.. same]);
    }

    private void ExamineDependencies(MenuNode node)
    {
        List<Term> own = [.. logic.OwnTerms(node)];
        if (own.Count > 0)
            ExamineTerms(FindingRules.RedundantDependency, "the dependency", own, [.. logic.InheritedTerms(node)]);
    }

    private void ExamineCondition(Property line)
    {
        List<Term> own = [.. logic.TermsOf(line)];
        List<Term> given = [.. logic.OwnTerms(line.Node), .. logic.InheritedTerms(line.Node)];
        if (logic.CanHold(logic.Applies(line)))
        {
            ExamineTerms(FindingRules.ConstantCondition, "the condition", own, given);
            return;
        }
        // Prompts and defaults have rules of their own, and `if n` is meant.
        bool isRuledHere = Raises(line) || line.Kind == PropertyKind.Range;
        if (!isRuledHere || own.Exists(term => term.Part is Symbol { IsConstant: true }))
            return;
        string rule = Raises(line) ? FindingRules.DeadSelect : FindingRules.DeadRange;
        string reason = $"its condition {line.OwnCondition} never holds here";
        remarks.Add(new Remark(rule, line, $"{Describe(line)} can never apply: {reason}", Scope.Tree));
    }

    // From last to first, and without those already found, so that all that is reported can go at once.
    private void ExamineTerms(string rule, string noun, List<Term> own, List<Term> given)
    {
        List<Level> before = [logic.All(given)];
        foreach (var term in own)
            before.Add(logic.Circuit.Min(before[^1], term.Level));
        List<Term> kept = [];
        var after = Level.Y;
        for (int i = own.Count - 1; i >= 0; i--)
        {
            var term = own[i];
            if (logic.Implies(logic.Circuit.Min(before[i], after), term.Level))
            {
                string reason = WhyItHolds(term, [.. own.Take(i), .. kept, .. given]);
                remarks.Add(new Remark(rule, term.Line, $"{noun} {term.Part} {reason}", Scope.Note));
                continue;
            }
            kept.Add(term);
            after = logic.Circuit.Min(after, term.Level);
        }
    }

    private string WhyItHolds(Term term, List<Term> others)
    {
        if (others.Find(other => other.Part == term.Part) is { Line: { } same })
            return $"is already required ({same.Location})";
        if (logic.Implies(Level.Y, term.Level))
            return "always holds";
        if (others.Find(other => logic.Implies(other.Level, term.Level)) is { Line: not null } cause)
            return $"follows from {cause.Part} ({cause.Line.Location})";
        return "follows from the others together";
    }

    private void ExamineRange(RangeProperty range)
    {
        var earlier = ArchitectureNames.AlwaysBefore(range, range.Node.Symbol!.Ranges);
        if (!logic.IsOverruled(range, earlier))
            return;
        var winners = earlier
            .Cast<RangeProperty>()
            .Where(other => logic.CanHold(logic.Circuit.And(logic.Applies(other), logic.Applies(range))))
            .ToList();
        bool isRepeat = winners.TrueForAll(other => other.Low == range.Low && other.High == range.High);
        string places = Wording.List(winners.Select(other => other.Location.ToString()), "or", most: 3);
        string message = $"{Describe(range)} can never apply: an earlier one always wins ({places})";
        remarks.Add(new Remark(FindingRules.DeadRange, range, message, isRepeat ? Scope.Note : Scope.Tree));
    }

    // The lines by which one entry selects, or implies, one symbol.
    private void ExamineRepeats(List<Property> lines)
    {
        for (int i = lines.Count - 1; i >= 0 && lines.Count > 1; i--)
        {
            var line = lines[i];
            var strength = logic.ConditionOf(line);
            bool Covers(Property other) => other != line && logic.Implies(strength, logic.ConditionOf(other));
            if (!logic.CanHold(strength.On) || lines.Find(Covers) is not { } cover)
                continue;
            string message = $"{Describe(line)} adds nothing to the one at {cover.Location}";
            remarks.Add(new Remark(FindingRules.RedundantSelect, line, message, Scope.Note));
            lines.RemoveAt(i);
        }
    }

    // One finding for each rule and line. In a file that is read several times, it must hold each time.
    private List<Finding> Findings(List<Property> lines)
    {
        static (string, int) PlaceOf(Property line) => (line.Location.File.Name, line.Location.Offset);
        var places = remarks.Select(remark => PlaceOf(remark.Line)).ToHashSet();
        var readings = lines.Select(PlaceOf).Where(places.Contains).CountBy(place => place).ToDictionary();
        return remarks
            .Where(remark => !LineLogic.HasMacro(remark.Line))
            .GroupBy(remark => (remark.Rule, Place: PlaceOf(remark.Line)))
            .Where(same => same.DistinctBy(remark => remark.Line).Count() == readings[same.Key.Place])
            .Select(same => Merge([.. same]))
            .ToList();
    }

    private static Finding Merge(List<Remark> same)
    {
        var (rule, line, _, scope) = same[0];
        var messages = same.Where(remark => remark.Line == line).Select(remark => remark.Message).Reverse();
        string? name = line.Node.Symbol is null or Choice ? null : line.Node.Symbol.Name;
        return new Finding(rule, name, line.Location, string.Join("; ", messages)) { Scope = scope };
    }

    private static bool Raises(Property line) => line.Kind is PropertyKind.Select or PropertyKind.Imply;

    private static string Describe(Property line) => line.Kind switch
    {
        PropertyKind.Select => $"this select of {line.Value}",
        PropertyKind.Imply => $"this imply of {line.Value}",
        _ => $"this range of {line.Node.Symbol}",
    };

    private sealed record Remark(string Rule, Property Line, string Message, Scope Scope);
}
