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
        bool ReadsLoop(Expr part) => part.Symbols().Any(symbol => loop.Links.Any(link => link.To == symbol));
        var conditions = loop.Links.SelectMany(ConditionsOf).Where(part => !ReadsLoop(part));
        var live = formula.Circuit.And(conditions.Select(part => formula.Of(part).On));
        string verdict = prover.CanHold(live)
            ? "the conditions of its links can all hold at once"
            : "it is a loop on paper only, as the conditions of its links never hold at once";
        var links = loop.Links.Select(link => $"{link.Location}: {link}");
        var edits = loop.Links.Select(link => Edit(link, formula, prover)).OfType<string>().Distinct();
        return finding with
        {
            Message = $"{loop.Links[0].From} depends on itself; {verdict}",
            Notes = [.. links, .. edits.Select(edit => $"to break it: {edit}")],
        };
    }

    private static IEnumerable<Expr> ConditionsOf(LoopLink link)
    {
        if (link.Property is not { } line)
            return [];
        return Conjuncts(line.Kind == PropertyKind.DependsOn ? line.Node.Dependencies : line.Condition);
    }

    private static List<Expr> Conjuncts(Expr? condition) => condition?.Operands(ExprKind.And) ?? [];

    private static string? Edit(LoopLink link, Formula formula, Prover prover)
    {
        if (link.Property is not { } line)
            return null;
        string? edit = line.Kind switch
        {
            PropertyKind.Select => SelectEdit(line, formula, prover),
            PropertyKind.DependsOn => DependencyEdit(line, link.From),
            _ => null,
        };
        return edit is null ? null : $"at {line.Location}, {edit}";
    }

    private static string? DependencyEdit(Property line, Symbol dependent)
    {
        if (line.OwnCondition is not Symbol { IsLogical: true, Choice: null } needed)
            return null;
        bool canSelect = line.Node.Symbol == dependent && dependent.IsLogical;
        if (!canSelect || Reaches(dependent, needed, without: line))
            return null;
        return $"turn `depends on {needed}` into `select {needed}`";
    }

    private static string? SelectEdit(Property select, Formula formula, Prover prover)
    {
        if (select is not { Value: Symbol target, Node.Symbol: { } selector })
            return null;
        var required = Edges.Reach([selector], symbol => Conjuncts(symbol.Dependencies).OfType<Symbol>());
        if (required.Contains(target))
            return $"drop `select {target}`, which is redundant: {selector} already depends on it";
        if (!prover.CanHold(formula.StrengthOf(select).On))
            return $"drop `select {target}`, which is redundant: it never applies";
        if (Reaches(target, selector, without: select))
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
