using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Checks;

/// <summary>Says whether a dependency loop is real, and which one-line edits break it.</summary>
internal static class LoopAdvice
{
    public static Finding Complete(Finding finding, DependencyLoop loop, Formula formula, Prover prover)
    {
        // A link is live when the line that makes it applies, but for the very symbol that the link reads.
        var conditions = loop.Links.SelectMany(ConditionsOf).Where(part => !part.Symbols().Any(symbol => loop.Links.Any(link => link.To == symbol)));
        var live = formula.Circuit.And(conditions.Select(part => formula.Of(part).On));
        string verdict = prover.CanHold(live)
            ? "the conditions of its links can all hold at once"
            : "it is a loop on paper only, as the conditions of its links never hold at once";
        var edits = loop.Links.Select(link => Edit(link, formula, prover)).OfType<string>().Distinct();
        return finding with
        {
            Message = $"{loop.Links[0].From} depends on itself; {verdict}",
            Notes = [.. loop.Links.Select(link => $"{link.Location}: {link}"), .. edits.Select(edit => $"to break it: {edit}")],
        };
    }

    private static IEnumerable<Expr> ConditionsOf(LoopLink link)
    {
        var condition = link.Property is { Kind: PropertyKind.DependsOn } line ? line.Node.Dependencies : link.Property?.Condition;
        return condition?.Operands(ExprKind.And) ?? [];
    }

    private static string? Edit(LoopLink link, Formula formula, Prover prover)
    {
        string? edit = link.Property switch
        {
            { Kind: PropertyKind.Select, Value: Symbol target, Node.Symbol: { } selector } line => SelectEdit(line, selector, target, formula, prover),
            { Kind: PropertyKind.DependsOn, OwnCondition: Symbol { IsLogical: true, Choice: null } needed } line
                when line.Node.Symbol == link.From && link.From.IsLogical && !Reaches(link.From, needed, line)
                => $"turn `depends on {needed}` into `select {needed}`",
            _ => null,
        };
        return edit is null ? null : $"at {link.Property!.Location}, {edit}";
    }

    private static string? SelectEdit(Property select, Symbol selector, Symbol target, Formula formula, Prover prover)
    {
        if (Edges.Reach([selector], symbol => symbol.Dependencies?.Operands(ExprKind.And).OfType<Symbol>() ?? []).Contains(target))
            return $"drop `select {target}`, which is redundant: {selector} already depends on it";
        if (!prover.CanHold(formula.StrengthOf(select).On))
            return $"drop `select {target}`, which is redundant: it never applies";
        if (Reaches(target, selector, select))
            return null;
        string unless = select.OwnCondition is { } condition ? $" || !({condition})" : "";
        return $"turn `select {target}` into `depends on {target}{unless}`";
    }

    // Turning a link round helps only if nothing else leads the same way.
    private static bool Reaches(Symbol from, Symbol to, Property without)
    {
        IEnumerable<Symbol> Next(Symbol symbol)
        {
            var edges = Edges.Needs(symbol).Concat(Edges.Raisers(symbol)).Where(edge => edge.Line != without);
            return edges.Select(edge => edge.To).Concat(symbol.Choice?.Members ?? []);
        }
        return Edges.Reach([from], Next).Contains(to);
    }
}
