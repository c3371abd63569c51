using Kconfig.Analysis.Logic;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

internal sealed partial class Formula
{
    /// <summary>
    /// With <see cref="FormulaOptions.NamesRules"/>, the circuit is the tree's only while all of these hold.
    /// </summary>
    public List<Rule> Rules { get; } = [];

    private Level CutLogical(Symbol symbol, Level value, Level unselected, Level selection)
    {
        var cut = FreeLevel(symbol);
        AddRule(RuleKind.Ceiling, symbol, Circuit.AtMost(cut, value));
        // The floor takes in what the select rules leave out: the rounding of m.
        var atLeastUnselected = Circuit.AtMost(unselected, cut);
        var isYesUnselected = Circuit.And(value.Yes, !selection.Yes);
        var roundsUp = Circuit.Implies(cut.On, Circuit.Implies(isYesUnselected, cut.Yes));
        AddRule(RuleKind.Floor, symbol, Circuit.And(atLeastUnselected, roundsUp));
        AddRule(RuleKind.Modules, symbol, Circuit.AtMost(Rounded(symbol, cut), cut));
        if (!symbol.IsTransitional)
        {
            foreach (var line in symbol.SelectedBy)
                AddRule(RuleKind.Select, symbol, Circuit.AtMost(Unbarred(symbol, StrengthOf(line)), cut), line);
        }
        AddDependencyRules(symbol, cut, selection);
        return cut;
    }

    private Level CutMember(Symbol member, Level value)
    {
        var cut = FreeLevel(member);
        var agrees = Circuit.And(Circuit.AtMost(cut, value), Circuit.AtMost(value, cut));
        AddRule(RuleKind.Choice, member, agrees);
        AddDependencyRules(member, cut, Level.N);
        return cut;
    }

    private TextCase[] CutText(Symbol symbol, TextCase[] cases)
    {
        // The cut lists the texts of the cases first, so the two line up by index.
        var cut = AnyOf([.. cases.Select(c => c.Text).Union(DomainOf(symbol))]);
        var agrees = Circuit.And(cases.Select((c, i) => Circuit.Implies(c.Holds, cut[i].Holds)));
        AddRule(RuleKind.Text, symbol, agrees);
        return cut;
    }

    // These follow from the ceiling, but name the one part of a long dependency that matters.
    private void AddDependencyRules(Symbol symbol, Level cut, Level selection)
    {
        if (symbol.Nodes.ToList() is not [var node])
            return;
        bool isOlderMember = symbol.Choice is not null && dialect.Choices == ChoiceAlgorithm.Modes;
        if (isOlderMember && node.PromptProperty is null)
            return;
        bool capsY = dialect.ConditionCapsDefault && (dialect.ImplyCappedByDependencies || symbol.ImpliedBy.IsEmpty);
        foreach (var line in Blockers.DependencyLines(node))
        {
            foreach (var part in line.Condition!.Operands(ExprKind.And))
            {
                var limit = Rounded(symbol, Circuit.Max(Of(part), selection));
                // A member of an older choice sees its choice's dependencies only through the mode.
                bool exact = capsY && (symbol.Choice is null || line.Node == node);
                var holds = exact ? Circuit.AtMost(cut, limit) : Circuit.Implies(cut.On, limit.On);
                AddRule(RuleKind.Dependency, symbol, holds, line, part);
            }
        }
    }

    private void AddRule(RuleKind kind, Symbol symbol, Literal holds, Property? line = null, Expr? part = null)
    {
        if (holds != Literal.True)
            Rules.Add(new Rule(kind, symbol, holds, line, part));
    }
}
