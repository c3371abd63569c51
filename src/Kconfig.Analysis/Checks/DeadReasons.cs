using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>Completes the finding of a dead symbol, prompt or default: why it is dead, and whose fault it is.</summary>
internal sealed class DeadReasons(Formula formula, FormulaOptions formulaOptions, Prover prover, CheckOptions options)
    : IDisposable
{
    private const int MostNotes = 6;
    private const int MostPlaces = 3;

    private readonly Blame blame = new(formula, prover, options.Architectures);

    // This is a second formula with its own solver, and most findings do without it.
    private Conflicts? conflicts;

    public Finding OfSymbol(Finding finding, Symbol symbol)
    {
        string what = symbol switch
        {
            { Choice: not null } => $"the choice member {symbol} can never show",
            { IsLogical: true } => $"{symbol} can never be on",
            _ => $"{symbol} never has a value",
        };
        var firstParts = symbol.Nodes
            .Select(node => blame.ImpossibleParts(node, node.PromptProperty).FirstOrDefault())
            .ToList();
        var scope = blame.Of(symbol);
        bool isEveryDefinitionBlocked = firstParts.TrueForAll(part => part.Line is not null);
        if (isEveryDefinitionBlocked)
        {
            var (part, source) = firstParts[0];
            return Complete(finding, what, NeedsInVain(part, source), scope);
        }
        bool nothingSetsIt = symbol.SelectedBy.IsEmpty && symbol.Defaults.IsEmpty;
        if (!symbol.HasPrompt && (scope != Scope.Tree || nothingSetsIt))
        {
            string reason = RuleWording.Describe(RuleKind.Ceiling, symbol).Text.Replace($"{symbol} has", "it has");
            return Complete(finding, what, reason, scope);
        }
        return ByConflict(finding, what, other => other.IsOn(symbol), scope);
    }

    public Finding OfPrompt(Finding finding, Property line) =>
        OfLine(finding, $"\"{line.Node.Prompt}\" can never show", line);

    public Finding OfDefault(Finding finding, Property line) =>
        OfLine(finding, $"this default of {line.Node.Symbol} can never apply", line);

    public void Dispose() => conflicts?.Dispose();

    private Finding OfLine(Finding finding, string what, Property line)
    {
        var parts = blame.ImpossibleParts(line.Node, line).ToList();
        if (parts.Count > 0)
        {
            var (part, source) = parts[0];
            var scope = Blame.Best(parts.Select(pair => blame.Of(pair.Part)));
            return Complete(finding, what, NeedsInVain(part, source), scope);
        }
        if (!prover.CanHold(formula.Applies(line)))
            return ByConflict(finding, what, other => other.Applies(line), Scope.Tree);
        if (line is { Node.Symbol: Choice, Value: Symbol member } && !prover.CanHold(formula.CanPick(line)))
            return Complete(finding, what, $"{member} is hidden whenever its condition holds", blame.Of(member));
        return ByEarlierDefaults(finding, what, line);
    }

    private Finding ByEarlierDefaults(Finding finding, string what, Property line)
    {
        var owner = line.Node.Symbol!;
        bool Overlaps(Property other) =>
            prover.CanHold(formula.Circuit.And(formula.Applies(other), formula.Applies(line)));
        var earlier = owner.Defaults.TakeWhile(other => other != line).Where(Overlaps).ToList();
        string places = Wording.List(earlier.Select(other => other.Location.ToString()), "or", MostPlaces);
        string reason = $"an earlier one always wins ({places})";

        bool losesToOtherDefinition = earlier.Exists(other => other.Node != line.Node);
        if (losesToOtherDefinition && options.Architectures.Defined.Contains(owner.Name))
            return Complete(finding, what, reason, Scope.OtherArchitecture);
        var excuses = earlier.Select(other => blame.Of(other.Condition)).Append(blame.Of(line.OwnCondition));
        return Complete(finding, what, reason, Blame.Best(excuses));
    }

    private Finding ByConflict(Finding finding, string what, Func<Formula, Literal> goal, Scope scope)
    {
        options.Progress?.Invoke($"explaining {finding.Symbol}");
        var rules = RulesAgainst(goal);
        var causes = RuleWording.Describe(rules);
        string reason = causes switch
        {
            [] => "its conditions contradict each other",
            [var only] => only.ToString(),
            [var first, ..] => $"{first}, but:",
        };
        List<string> notes = [.. causes.Skip(1).Select(cause => cause.ToString())];
        if (notes.Count > MostNotes)
            notes = [.. notes.Take(MostNotes), $"and {notes.Count - MostNotes} more rules"];

        Scope Excuse(Rule rule)
        {
            bool isOtherAndFixed = rule.Symbol.Name != finding.Symbol && blame.IsFixed(rule.Symbol);
            return isOtherAndFixed ? blame.Of(rule.Symbol) : blame.Of(rule.Part);
        }
        var excuse = Blame.Best(rules.Select(Excuse).Append(scope));
        return Complete(finding, what, reason, excuse) with { Notes = notes };
    }

    private List<Rule> RulesAgainst(Func<Formula, Literal> goal)
    {
        conflicts ??= new Conflicts(formula.Tree, formulaOptions, options.Cancellation);
        return conflicts.Find(other => [goal(other)])?.Rules ?? [];
    }

    private static Finding Complete(Finding finding, string what, string reason, Scope scope) =>
        finding with { Message = $"{what}: {reason}", Scope = scope };

    private static string NeedsInVain(Expr part, Property line) =>
        $"it needs {RuleWording.Print(part)} ({line.Location}), which never holds";
}
