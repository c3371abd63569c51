using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Evaluation;

/// <summary>One line of a symbol's description.</summary>
/// <param name="Label">Such as "depends on" or "selected by".</param>
/// <param name="Text">The expression or text, with present values.</param>
/// <param name="Location">Where it is written.</param>
/// <param name="Holds">Whether it applies now; null where that is no question.</param>
/// <param name="Symbols">The defined symbols that it names.</param>
internal sealed record SymbolFact(string Label, string Text, Location? Location, bool? Holds, IReadOnlyList<Symbol> Symbols);

/// <summary>Describes a symbol as it stands in a configuration, for any front end.</summary>
internal static class SymbolFacts
{
    public const string DependsOn = "depends on";

    private const int MostIdleSelectors = 8;

    /// <summary>Whether the user can change it, in a word or two.</summary>
    public static string Standing(Configuration configuration, Symbol symbol) =>
        configuration.IsChangeable(symbol) ? "changeable"
        : configuration.SelectionOf(symbol) != Tristate.N ? "selected" : symbol.HasPrompt ? "hidden" : "no prompt";

    public static IEnumerable<SymbolFact> Of(Configuration configuration, Symbol symbol)
    {
        string Values(Expr expr) => Blockers.WithValues(configuration, expr);
        bool Holds(Expr? expr) => configuration.Evaluate(expr) != Tristate.N;
        SymbolFact Fact(string label, string text, Property line, bool holds, params Expr?[] named)
        {
            var condition = line.Kind == PropertyKind.DependsOn ? null : line.OwnCondition;
            var symbols = named.Append(condition).OfType<Expr>().SelectMany(expr => expr.Symbols()).Where(s => s.IsDefined);
            return new(label, condition is null ? text : $"{text} if {Values(condition)}".TrimStart(), line.Location, holds, [.. symbols]);
        }

        foreach (var node in symbol.Nodes)
        {
            yield return new("defined at", node.Location.ToString(), null, null, []);
            if (node.PromptProperty is { } prompt)
            {
                yield return Fact("prompt", $"\"{node.Prompt}\"", prompt, Holds(prompt.Condition)) with { Location = null };
                yield return new("menu", string.Join(" > ", node.Path().DefaultIfEmpty("(top)")), null, null, []);
            }
            var dependencies = Blockers.DependencyLines(node).SelectMany(line => line.Condition!.Operands(ExprKind.And), (line, part) => (line, part));
            foreach (var (line, part) in dependencies.DistinctBy(dependency => dependency.part))
                yield return Fact(DependsOn, Values(part), line, Holds(part), part);
            for (var block = node.Block; block is not null && node.PromptProperty is not null; block = block.Block)
            {
                foreach (var line in block.Properties.Where(line => line is { Kind: PropertyKind.VisibleIf, OwnCondition: not null }))
                    yield return Fact("visible", "", line, Holds(line.OwnCondition));
            }
        }
        if (symbol.Choice is { } choice)
            yield return new("choice", Wording.List(choice.Members.Select(Values), "or", MostIdleSelectors), choice.Location, null, choice.Members);
        foreach (var line in symbol.Defaults)
            yield return Fact("default", Values(line.Value!), line, line == configuration.ActiveDefault(symbol), line.Value);
        foreach (var line in symbol.Ranges.Cast<RangeProperty>())
            yield return Fact("range", $"{Values(line.Low)} to {Values(line.High)}", line, line == configuration.ActiveRange(symbol), line.Low, line.High);
        foreach (var line in symbol.Properties.Where(line => line.Kind is PropertyKind.Select or PropertyKind.Imply).OrderBy(line => line.Kind))
            yield return Fact(line.Kind == PropertyKind.Select ? "selects" : "implies", Values(line.Value!), line, Holds(line.OwnCondition), line.Value);
        foreach (var (label, lines) in new[] { ("selected by", symbol.SelectedBy), ("implied by", symbol.ImpliedBy) })
        {
            var byEffect = lines.ToLookup(line => configuration.StrengthOf(line) != Tristate.N);
            foreach (var line in byEffect[true].Concat(byEffect[false].Take(MostIdleSelectors)))
                yield return Fact(label, Values(line.Node.Symbol!), line, configuration.StrengthOf(line) != Tristate.N, line.Node.Symbol);
            if (byEffect[false].Count() - MostIdleSelectors is > 0 and var more)
                yield return new(label, $"and {more} more that are off", null, false, []);
        }
    }
}
