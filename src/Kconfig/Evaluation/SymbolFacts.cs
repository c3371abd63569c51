using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Evaluation;

/// <summary>One line of a symbol's description.</summary>
/// <param name="Label">Such as "depends on" or "selected by".</param>
/// <param name="Text">The expression or text, with present values.</param>
/// <param name="Location">Where it is written.</param>
/// <param name="Holds">Whether it applies now; null where that is no question.</param>
/// <param name="Symbols">The defined symbols that it names.</param>
public sealed record SymbolFact(
    string Label,
    string Text,
    Location? Location,
    bool? Holds,
    IReadOnlyList<Symbol> Symbols);

/// <summary>Describes symbols and menus as they stand in a configuration, for any front end.</summary>
public sealed class SymbolFacts(Configuration configuration)
{
    /// <summary>The label of each part of the dependencies.</summary>
    public const string DependsOn = "depends on";

    private const int MostIdleSelectors = 8;

    private WrittenExpressions Written => configuration.Tree.Written;

    /// <summary>Whether the user can change it, in a word or two.</summary>
    public string Standing(Symbol symbol)
    {
        if (configuration.IsChangeable(symbol))
            return "changeable";
        if (configuration.SelectionOf(symbol) != Tristate.N)
            return "selected";
        return symbol.HasPrompt ? "hidden" : "no prompt";
    }

    /// <summary>Its definitions, defaults, ranges and selects, and who selects it.</summary>
    public IEnumerable<SymbolFact> Of(Symbol symbol) =>
        symbol.Nodes.SelectMany(OfDefinition)
            .Concat(OfValue(symbol))
            .Concat(OfTargets(symbol))
            .Concat(OfRaisers("selected by", symbol.SelectedBy))
            .Concat(OfRaisers("implied by", symbol.ImpliedBy));

    /// <summary>Those of the entry's symbol; for a menu or a comment, its place and its dependencies.</summary>
    public IEnumerable<SymbolFact> Of(MenuNode entry) => entry.Symbol is { } symbol ? Of(symbol) : OfMenu(entry);

    /// <summary>The warning about a symbol that a <c>select</c> forces past its dependencies; otherwise null.</summary>
    public Diagnostic? UnmetSelect(Symbol symbol) =>
        configuration.HasUnmetDependencies(symbol) ? Blockers.UnmetSelect(configuration, symbol) : null;

    private IEnumerable<SymbolFact> OfMenu(MenuNode menu)
    {
        yield return Plain("defined at", menu.Location.ToString());
        foreach (var (line, part) in DependenciesOf(menu))
            yield return new SymbolFact(DependsOn, Values(line, part), line.Location, Holds(part), Symbols: []);
    }

    private IEnumerable<SymbolFact> OfDefinition(MenuNode node)
    {
        yield return Plain("defined at", node.Location.ToString());
        if (node.PromptProperty is { } prompt)
        {
            yield return Fact("prompt", $"\"{node.Prompt}\"", prompt, Holds(prompt.Condition)) with { Location = null };
            yield return Plain("menu", string.Join(" > ", node.Path().DefaultIfEmpty("(top)")));
        }
        foreach (var (line, part) in DependenciesOf(node).DistinctBy(dependency => dependency.Part))
            yield return Fact(DependsOn, Values(line, part), line, Holds(part), part);
        if (node.PromptProperty is null)
            yield break;

        for (var block = node.Block; block is not null; block = block.Block)
        {
            foreach (var line in block.Properties)
            {
                if (line is { Kind: PropertyKind.VisibleIf, OwnCondition: not null })
                    yield return Fact("visible", "", line, Holds(line.OwnCondition));
            }
        }
    }

    private IEnumerable<SymbolFact> OfValue(Symbol symbol)
    {
        if (symbol.Choice is { } choice)
        {
            string members = Wording.List(choice.Members.Select(Values), "or", MostIdleSelectors);
            yield return new SymbolFact("choice", members, choice.Location, Holds: null, choice.Members);
        }
        foreach (var line in symbol.Defaults)
        {
            bool applies = line == configuration.ActiveDefault(symbol);
            yield return Fact("default", Values(Written.ValueOf(line)!), line, applies, line.Value);
        }
        foreach (var line in symbol.Ranges.Cast<RangeProperty>())
        {
            bool applies = line == configuration.ActiveRange(symbol);
            string bounds = $"{Values(line.Low)} to {Values(line.High)}";
            yield return Fact("range", bounds, line, applies, line.Low, line.High);
        }
    }

    private IEnumerable<SymbolFact> OfTargets(Symbol symbol)
    {
        var lines = symbol.Properties.Where(line => line.Kind is PropertyKind.Select or PropertyKind.Imply);
        foreach (var line in lines.OrderBy(line => line.Kind))
        {
            string label = line.Kind == PropertyKind.Select ? "selects" : "implies";
            yield return Fact(label, Values(line.Value!), line, Holds(line.OwnCondition), line.Value);
        }
    }

    private IEnumerable<SymbolFact> OfRaisers(string label, PropertyChain lines)
    {
        bool IsActive(Property line) => configuration.StrengthOf(line) != Tristate.N;

        var idle = lines.Where(line => !IsActive(line)).ToList();
        foreach (var line in lines.Where(IsActive).Concat(idle.Take(MostIdleSelectors)))
            yield return Fact(label, Values(line.Node.Symbol!), line, IsActive(line), line.Node.Symbol);
        if (idle.Count > MostIdleSelectors)
            yield return Plain(label, $"and {idle.Count - MostIdleSelectors} more that are off") with { Holds = false };
    }

    private static IEnumerable<(Property Line, Expr Part)> DependenciesOf(MenuNode node) =>
        from line in Blockers.DependencyLines(node)
        from part in line.Condition!.Operands(ExprKind.And)
        select (line, part);

    private static SymbolFact Plain(string label, string text) =>
        new(label, text, Location: null, Holds: null, Symbols: []);

    private SymbolFact Fact(string label, string text, Property line, bool holds, params Expr?[] named)
    {
        var condition = line.Kind == PropertyKind.DependsOn ? null : Written.ConditionOf(line);
        if (condition is not null)
            text = $"{text} if {Values(condition)}".TrimStart();
        var symbols = named.Append(condition).OfType<Expr>().SelectMany(expr => expr.Symbols());
        return new SymbolFact(label, text, line.Location, holds, [.. symbols.Where(symbol => symbol.IsDefined)]);
    }

    private string Values(Expr expr) => Blockers.WithValues(configuration, expr);

    private string Values(Property line, Expr part) => Values(Written.PartOf(line, part));

    private bool Holds(Expr? expr) => configuration.Evaluate(expr) != Tristate.N;
}
