using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>Words the rules of a conflict in terms of the Kconfig lines behind them.</summary>
/// <param name="tree">
/// Without it, nothing is said of probes, variables and other architectures: the checks weigh those themselves.
/// </param>
internal sealed class RuleWording(KconfigTree? tree)
{
    private const int MostNames = 4;

    // The probes and variables in the rule that is being worded.
    private readonly List<Expansion> mentioned = [];

    public static List<Cause> Describe(IEnumerable<Rule> rules) => new RuleWording(tree: null).CausesOf(rules);

    public static Cause Describe(RuleKind kind, Symbol symbol) => Describe([new Rule(kind, symbol, Literal.True)])[0];

    /// <summary>An expression, with a word on each name in it that is not a symbol.</summary>
    public static string Print(Expr expr) => new RuleWording(tree: null).Spell(expr);

    /// <summary>A cause for each rule, followed by one for each probe or variable in it.</summary>
    public List<Cause> CausesOf(IEnumerable<Rule> rules)
    {
        List<Cause> causes = [];
        foreach (var rule in rules)
        {
            mentioned.Clear();
            causes.Add(CauseOf(rule));
            causes.AddRange(mentioned.Distinct().Take(MostNames).Select(Cause.Of));
        }
        return [.. causes.DistinctBy(cause => cause.ToString())];
    }

    private string Spell(Expr expr) => ExprPrinter.Print(expr, Name);

    private string Name(Symbol symbol)
    {
        if (symbol is Expansion expansion)
            mentioned.Add(expansion);
        else if (Edges.IsUndefinedName(symbol))
            return tree?.MarkUndefined(symbol) ?? $"{symbol} [undefined]";
        return symbol.ToString();
    }

    private Expr? ConditionOf(Property line) => tree?.Written.ConditionOf(line) ?? line.OwnCondition;

    private Cause CauseOf(Rule rule)
    {
        var symbol = rule.Symbol;
        string text = rule.Kind switch
        {
            _ when symbol.IsProbe => Probe(symbol),
            RuleKind.Select => $"{rule.Line!.Node.Symbol} selects {symbol}{If(rule.Line)}",
            RuleKind.Dependency => Dependency(symbol, rule.Line, rule.Part!),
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

    private string Dependency(Symbol symbol, Property? line, Expr part)
    {
        string needed = Spell(tree is null || line is null ? part : tree.Written.PartOf(line, part));
        bool canBeSelected = !symbol.SelectedBy.IsEmpty && symbol.Choice is null;
        string unless = canBeSelected ? $", unless selected by {Raisers(symbol.SelectedBy)}" : "";
        return $"{symbol} depends on {needed}{unless}";
    }

    private string Floor(Symbol symbol)
    {
        string hidden = symbol.HasPrompt ? $"is hidden unless {PromptNeeds(symbol)}, and then" : "has no prompt, and";
        return $"{symbol} {hidden} takes {Sources(symbol, withSelects: false)}";
    }

    private string Ceiling(Symbol symbol)
    {
        string needs = PromptNeeds(symbol);
        string sources = Sources(symbol, withSelects: true);
        string here = (symbol.HasPrompt, sources) switch
        {
            (true, "") => $"{symbol} can be switched on only if {needs}",
            (true, _) => $"{symbol} can be switched on only if {needs}, or by {sources}",
            (false, "") => $"{symbol} has no prompt, and nothing sets it",
            (false, _) => $"{symbol} has no prompt, and is set only by {sources}",
        };
        return here + tree?.SelectedElsewhere(symbol);
    }

    private string Text(Symbol symbol)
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

    private string Sources(Symbol symbol, bool withSelects)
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

    private string Range(RangeProperty range) => $"{range.Low} to {range.High}{If(range)}";

    private string Default(Property line) => Spell(tree?.Written.ValueOf(line) ?? line.Value!) + If(line);

    private string PromptNeeds(Symbol symbol) => string.Join(" || ", symbol.Prompts.Select(Needs).Distinct());

    // The joined condition is the shorter, but it has lost the probes and variables of its lines.
    private string Needs(Property prompt)
    {
        var written = Blockers.Governing(prompt.Node, prompt).Select(ConditionOf).OfType<Expr>().ToList();
        if (written.Exists(condition => WrittenExpressions.ExpansionsIn(condition).Any()))
            return Spell(written.Aggregate(WrittenExpressions.And));
        return prompt.Condition is { } joined ? Spell(joined) : "y";
    }

    private static string Members(Choice choice) =>
        Wording.List(choice.Members.Select(member => member.Name), most: MostNames);

    private string Raisers(PropertyChain lines) =>
        AnyOf(lines.Select(line => line.Node.Symbol + If(line)).Distinct());

    private static string AnyOf(IEnumerable<string> items) => Wording.List(items, "or", MostNames);

    private string If(Property line) => ConditionOf(line) is { } condition ? $" if {Spell(condition)}" : "";
}
