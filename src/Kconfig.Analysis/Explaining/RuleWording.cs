using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>Words the rules of a conflict in terms of the Kconfig lines behind them.</summary>
internal static class RuleWording
{
    private const int MostNames = 4;

    public static List<Cause> Describe(IEnumerable<Rule> rules) =>
        [.. rules.Select(Describe).DistinctBy(cause => cause.ToString())];

    public static Cause Describe(RuleKind kind, Symbol symbol) => Describe(new Rule(kind, symbol, Literal.True));

    /// <summary>An expression, with a word on each name in it that is not a symbol.</summary>
    public static string Print(Expr expr) =>
        ExprPrinter.Print(expr, symbol => Edges.IsUndefinedName(symbol) ? $"{symbol} [undefined]" : symbol.ToString());

    private static Cause Describe(Rule rule)
    {
        var symbol = rule.Symbol;
        string text = rule.Kind switch
        {
            _ when symbol.IsProbe => Probe(symbol),
            RuleKind.Select => $"{rule.Line!.Node.Symbol} selects {symbol}{If(rule.Line)}",
            RuleKind.Dependency => Dependency(symbol, rule.Part!),
            RuleKind.Modules => $"{symbol} can be m only with modules on",
            RuleKind.Choice => $"the choice among {Members(symbol.Choice!)} takes one member that is visible",
            RuleKind.Floor => Floor(symbol),
            RuleKind.Text => Text(symbol),
            _ => Ceiling(symbol),
        };
        var owner = rule.Kind == RuleKind.Choice ? symbol.Choice! : symbol;
        return new Cause(text, symbol, rule.Line?.Location ?? owner.Location);
    }

    private static string Probe(Symbol symbol)
    {
        var answer = (Symbol)symbol.Defaults.First().Value!;
        return $"{symbol} is {answer.Name} with this toolchain";
    }

    private static string Dependency(Symbol symbol, Expr part)
    {
        bool canBeSelected = !symbol.SelectedBy.IsEmpty && symbol.Choice is null;
        string unless = canBeSelected ? $", unless selected by {Raisers(symbol.SelectedBy)}" : "";
        return $"{symbol} depends on {Print(part)}{unless}";
    }

    private static string Floor(Symbol symbol)
    {
        string hidden = symbol.HasPrompt ? $"is hidden unless {PromptNeeds(symbol)}, and then" : "has no prompt, and";
        return $"{symbol} {hidden} takes {Sources(symbol, withSelects: false)}";
    }

    private static string Ceiling(Symbol symbol)
    {
        string sources = Sources(symbol, withSelects: true);
        return (symbol.HasPrompt, sources) switch
        {
            (true, "") => $"{symbol} can be switched on only if {PromptNeeds(symbol)}",
            (true, _) => $"{symbol} can be switched on only if {PromptNeeds(symbol)}, or by {sources}",
            (false, "") => $"{symbol} has no prompt, and nothing sets it",
            (false, _) => $"{symbol} has no prompt, and is set only by {sources}",
        };
    }

    private static string Text(Symbol symbol)
    {
        List<string> facts = [];
        if (!symbol.HasPrompt)
            facts.Add("has no prompt");
        else if (symbol.Prompts.All(prompt => prompt.Condition is not null))
            facts.Add($"is hidden unless {PromptNeeds(symbol)}");
        if (!symbol.Ranges.IsEmpty)
            facts.Add($"has the range {AnyOf(symbol.Ranges.Cast<RangeProperty>().Select(Range))}");
        if (!symbol.Defaults.IsEmpty)
            facts.Add($"takes {Sources(symbol, withSelects: false)}");
        return $"{symbol} {Wording.List(facts)}";
    }

    private static string Sources(Symbol symbol, bool withSelects)
    {
        List<string> sources = [];
        if (!symbol.Defaults.IsEmpty)
            sources.Add($"its default {AnyOf(symbol.Defaults.Select(Default))}");
        if (withSelects && !symbol.SelectedBy.IsEmpty)
            sources.Add($"a select from {Raisers(symbol.SelectedBy)}");
        if (!symbol.ImpliedBy.IsEmpty)
            sources.Add($"an imply from {Raisers(symbol.ImpliedBy)}");
        return AnyOf(sources);
    }

    private static string Range(RangeProperty range) => $"{range.Low} to {range.High}{If(range)}";

    private static string Default(Property line) => Print(line.Value!) + If(line);

    private static string PromptNeeds(Symbol symbol)
    {
        var conditions = symbol.Prompts.Select(prompt => prompt.Condition is { } condition ? Print(condition) : "y");
        return string.Join(" || ", conditions.Distinct());
    }

    private static string Members(Choice choice) =>
        Wording.List(choice.Members.Select(member => member.Name), most: MostNames);

    private static string Raisers(PropertyChain lines) =>
        AnyOf(lines.Select(line => line.Node.Symbol + If(line)).Distinct());

    private static string AnyOf(IEnumerable<string> items) => Wording.List(items, "or", MostNames);

    private static string If(Property line) => line.OwnCondition is { } condition ? $" if {Print(condition)}" : "";
}
