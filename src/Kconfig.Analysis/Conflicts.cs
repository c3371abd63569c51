namespace Kconfig.Analysis;

/// <summary>One statement in an explanation, with the statements that it rests on.</summary>
public sealed record Cause(string Text, Symbol? Symbol, Location? Location)
{
    public IReadOnlyList<Cause> Because { get; init; } = [];

    public override string ToString() => Location is { } at ? $"{Text} ({at})" : Text;
}

/// <summary>Finds the few rules that make something impossible, and words them.</summary>
internal sealed class Conflicts : IDisposable
{
    private const int MostNames = 4;

    private readonly Formula formula;
    private readonly Solver solver;

    public Conflicts(KconfigTree tree, FormulaOptions options, CancellationToken cancellation)
    {
        formula = new Formula(tree, options with { NamesRules = true, Baseline = null });
        solver = new Solver(formula.Circuit, cancellation);
    }

    /// <summary>The demands that clash, by index, and the rules that make them clash. Null where they can all be met.</summary>
    public (List<int> Demands, List<Rule> Rules)? Find(Func<Formula, IEnumerable<Literal>> demand)
    {
        List<Literal> demands = [.. demand(formula)];
        // Symbols are encoded after those that they need, so backwards is outwards from the question.
        List<Rule> rules = [.. Enumerable.Reverse(formula.Rules).OrderByDescending(rule => rule.Kind)];
        if (solver.CanHold([.. demands, .. rules.Select(rule => rule.Holds)]))
            return null;
        List<Literal> suspects = [.. rules.Select(rule => rule.Holds).Where(solver.HadPart).Distinct().Reverse()];
        var needed = solver.Minimize(demands, suspects);
        var clashing = solver.Minimize(needed, demands);
        var order = formula.Encoded.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        return (clashing.ConvertAll(literal => demands.IndexOf(literal)),
            [.. rules.Where(rule => needed.Contains(rule.Holds)).DistinctBy(rule => rule.Holds).OrderByDescending(rule => order[rule.Symbol])]);
    }

    public static List<Cause> Describe(IEnumerable<Rule> rules) => [.. rules.Select(Describe).DistinctBy(cause => cause.ToString())];

    /// <summary>An expression, with a word on each name in it that is not a symbol.</summary>
    public static string Print(Expr expr) => ExprPrinter.Print(expr, symbol => Edges.IsUndefinedName(symbol) ? $"{symbol} [undefined]" : symbol.ToString());

    public void Dispose() => solver.Dispose();

    private static Cause Describe(Rule rule)
    {
        var symbol = rule.Symbol;
        string text = rule.Kind switch
        {
            _ when symbol.IsProbe => $"{symbol} is {((Symbol)symbol.Defaults.First().Value!).Name} with this toolchain",
            RuleKind.Select => $"{rule.Line!.Node.Symbol} selects {symbol}{If(rule.Line)}",
            RuleKind.Dependency => $"{symbol} depends on {Print(rule.Part!)}{(symbol.SelectedBy.IsEmpty || symbol.Choice is not null ? "" : $", unless selected by {Names(symbol.SelectedBy)}")}",
            RuleKind.Modules => $"{symbol} can be m only with modules on",
            RuleKind.Choice => $"the choice among {Wording.List(symbol.Choice!.Members.Select(member => member.Name), most: MostNames)} takes one member that is visible",
            RuleKind.Floor => $"{symbol} {(symbol.HasPrompt ? $"is hidden unless {PromptNeeds(symbol)}, and then" : "has no prompt, and")} takes {Sources(symbol, false)}",
            RuleKind.Text => $"{symbol} {TextSources(symbol)}",
            _ when symbol.HasPrompt =>
                $"{symbol} can be switched on only if {PromptNeeds(symbol)}{(Sources(symbol, true) is [_, ..] other ? $", or by {other}" : "")}",
            _ => $"{symbol} has no prompt, and {(Sources(symbol, true) is [_, ..] sources ? $"is set only by {sources}" : "nothing sets it")}",
        };
        return new Cause(text, symbol, rule.Line?.Location ?? (rule.Kind == RuleKind.Choice ? symbol.Choice! : symbol).Location);
    }

    private static string TextSources(Symbol symbol) => Wording.List(((string[])
    [
        !symbol.HasPrompt ? "has no prompt" : symbol.Prompts.Any(prompt => prompt.Condition is null) ? "" : $"is hidden unless {PromptNeeds(symbol)}",
        symbol.Ranges.IsEmpty
            ? ""
            : $"has the range {Wording.List(symbol.Ranges.Cast<RangeProperty>().Select(range => $"{range.Low} to {range.High}{If(range)}"), "or", MostNames)}",
        symbol.Defaults.IsEmpty ? "" : $"takes {Sources(symbol, false)}",
    ]).Where(part => part.Length > 0));

    private static string PromptNeeds(Symbol symbol) =>
        string.Join(" || ", symbol.Prompts.Select(prompt => prompt.Condition is { } condition ? Print(condition) : "y").Distinct());

    private static string Sources(Symbol symbol, bool withSelects) => Wording.List(((string[])
    [
        symbol.Defaults.IsEmpty ? "" : $"its default {Wording.List(symbol.Defaults.Select(line => Print(line.Value!) + If(line)), "or", MostNames)}",
        !withSelects || symbol.SelectedBy.IsEmpty ? "" : $"a select from {Names(symbol.SelectedBy)}",
        symbol.ImpliedBy.IsEmpty ? "" : $"an imply from {Names(symbol.ImpliedBy)}",
    ]).Where(part => part.Length > 0), "or");

    private static string Names(PropertyChain lines) => Wording.List(lines.Select(line => line.Node.Symbol + If(line)).Distinct(), "or", MostNames);

    private static string If(Property line) => line.OwnCondition is { } condition ? $" if {Print(condition)}" : "";
}
