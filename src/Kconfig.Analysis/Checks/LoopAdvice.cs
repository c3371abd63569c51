namespace Kconfig.Analysis.Checks;

/// <summary>Says whether a dependency loop is real, and which one-line edits break it.</summary>
internal static class LoopAdvice
{
    public static Finding Complete(Finding finding, DependencyLoop loop, Formula formula, Prover prover)
    {
        var circuit = formula.Circuit;
        // A link is live when the line that makes it applies, but for the very symbol that the link reads.
        var live = circuit.And(loop.Links.Where(link => link.Property is not null).SelectMany(link =>
            (link.Property!.Kind == PropertyKind.DependsOn ? link.Property.Node.Dependencies : link.Property.Condition)?.Operands(ExprKind.And) ?? [])
            .Where(part => !part.Symbols().Any(symbol => loop.Links.Any(link => link.To == symbol))).Select(part => formula.Of(part).On));
        string verdict = prover.CanHold(live)
            ? "the conditions of its links can all hold at once"
            : "it is a loop on paper only, as the conditions of its links never hold at once";
        return finding with
        {
            Message = $"{loop.Links[0].From} depends on itself; {verdict}",
            Notes = [.. loop.Links.Select(link => $"{link.Location}: {link}"),
                .. loop.Links.SelectMany(link => Edits(link, formula, prover)).Distinct().Select(edit => $"to break it: {edit}")],
        };
    }

    private static IEnumerable<string> Edits(LoopLink link, Formula formula, Prover prover)
    {
        if (link.Property is not { } line)
            yield break;
        if (line is { Kind: PropertyKind.Select, Value: Symbol target, Node.Symbol: { } selector })
        {
            bool needsTarget = Edges.Reach([selector], symbol => symbol.Dependencies?.Operands(ExprKind.And).OfType<Symbol>() ?? []).Contains(target);
            if (needsTarget || !prover.CanHold(formula.StrengthOf(line).On))
                yield return $"at {line.Location}, drop `select {target}`, which is redundant: {(needsTarget ? $"{selector} already depends on it" : "it never applies")}";
            else if (!Reaches(target, selector, line))
                yield return $"at {line.Location}, turn `select {target}` into `depends on {target}{(line.OwnCondition is { } condition ? $" || !({condition})" : "")}`";
        }
        else if (line is { Kind: PropertyKind.DependsOn, OwnCondition: Symbol { IsLogical: true, Choice: null } needed }
            && line.Node.Symbol == link.From && link.From.IsLogical
            && !Reaches(link.From, needed, line))
        {
            yield return $"at {line.Location}, turn `depends on {needed}` into `select {needed}`";
        }
    }

    // Turning a link round helps only if nothing else leads the same way.
    private static bool Reaches(Symbol from, Symbol to, Property without) =>
        Edges.Reach([from], symbol => Edges.Needs(symbol).Concat(Edges.Raisers(symbol)).Where(edge => edge.Line != without)
            .Select(edge => edge.To).Concat(symbol.Choice?.Members ?? [])).Contains(to);
}
