using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Evaluation;

/// <summary>A part of a condition that is too low, and the line that imposes it.</summary>
internal sealed record Blocker(Expr Part, Property Line);

/// <summary>Reduces a condition that fails to the parts that make it fail.</summary>
internal static class Blockers
{
    /// <summary>The <c>depends on</c> and <c>if</c> lines that govern an entry, innermost first.</summary>
    public static IEnumerable<Property> DependencyLines(MenuNode entry) =>
        Lines(entry).Where(line => line.Kind == PropertyKind.DependsOn);

    /// <summary>
    /// One line of an entry, with the <c>depends on</c>, <c>if</c> and <c>visible if</c> lines that bear on it.
    /// </summary>
    public static IEnumerable<Property> Governing(MenuNode entry, Property? own) =>
        Lines(entry).Where(line => line == own || line.Kind is PropertyKind.DependsOn or PropertyKind.VisibleIf);

    /// <summary>
    /// What keeps the symbol's prompt below <paramref name="needed"/>. Of several prompts, the one that lacks least.
    /// </summary>
    public static IReadOnlyList<Blocker> OfPrompt(Configuration configuration, Symbol symbol, Tristate needed) =>
        Fewest(symbol.Prompts.Select(prompt => Of(configuration, prompt, needed)));

    /// <summary>
    /// What keeps the symbol's dependencies below <paramref name="needed"/>. Of several definitions, the one that
    /// lacks least.
    /// </summary>
    public static IReadOnlyList<Blocker> OfDependencies(Configuration configuration, Symbol symbol, Tristate needed)
    {
        var definitions = symbol.Nodes.Where(node => node.Dependencies is not null);
        return Fewest(definitions.Select(node => Of(configuration, node.Dependencies, node, own: null, needed)));
    }

    /// <summary>What keeps one attribute line from applying.</summary>
    public static IReadOnlyList<Blocker> Of(Configuration configuration, Property line, Tristate needed) =>
        Of(configuration, line.Condition, line.Node, line, needed);

    /// <summary>Such as "PCI [=n] (drivers/Kconfig:12) and !X86 [=y] (arch/Kconfig:3)".</summary>
    public static string Describe(
        Configuration configuration, IEnumerable<Blocker> blockers, Tristate needed, bool places = true)
    {
        return Wording.List(blockers.GroupBy(blocker => blocker.Line).Select(DescribeLine));

        string DescribeLine(IGrouping<Property, Blocker> line)
        {
            bool insideAnd = line.Count() > 1;
            var parts = line.Select(blocker => Describe(configuration, blocker, needed, insideAnd)).Distinct();
            string condition = string.Join(" && ", parts);
            return places ? $"{condition} ({line.Key.Location})" : condition;
        }
    }

    /// <summary>
    /// An expression with the present value after each symbol, as in <c>PCI [=y] &amp;&amp; !UML [=n]</c>.
    /// </summary>
    public static string WithValues(Configuration configuration, Expr expr) =>
        ExprPrinter.Print(expr, symbol => WithValue(configuration, symbol));

    /// <summary>The warning for a symbol that a <c>select</c> forces past its dependencies.</summary>
    public static Diagnostic UnmetSelect(Configuration configuration, Symbol symbol)
    {
        var allowed = configuration.DependenciesOf(symbol);
        var needed = symbol.Type == SymbolType.Tristate && allowed == Tristate.M ? Tristate.Y : Tristate.M;
        var tooStrong = symbol.SelectedBy.Where(line => configuration.StrengthOf(line) > allowed);
        Property[] selects = [.. tooStrong.DefaultIfEmpty(symbol.SelectedBy.First())];
        string unmet = Describe(configuration, OfDependencies(configuration, symbol, needed), needed);
        string message = $"{selects[0].Node.Symbol} selects {symbol}, which depends on {unmet}";
        return Diagnostic.Warning("unmet-select", message, selects[0].Location) with
        {
            Notes = [.. selects.Skip(1).Select(line => $"{line.Location}: {line.Node.Symbol} selects it too")],
        };
    }

    private static string Describe(Configuration configuration, Blocker blocker, Tristate needed, bool insideAnd)
    {
        var written = configuration.Tree.Written.PartOf(blocker.Line, blocker.Part);
        if (written == blocker.Part)
            return Reduce(configuration, written, needed, insideAnd);
        string text = WithValues(configuration, written);
        return insideAnd && written.Kind == ExprKind.Or ? $"({text})" : text;
    }

    private static IReadOnlyList<Blocker> Fewest(IEnumerable<IReadOnlyList<Blocker>> alternatives) =>
        alternatives.MinBy(blockers => blockers.Count) ?? [];

    private static string WithValue(Configuration configuration, Symbol symbol) => symbol switch
    {
        Expansion expansion => $"{expansion} [={expansion.Value}]",
        { IsConstant: true } => symbol.ToString(),
        { Type: SymbolType.String } => $"{symbol} [=\"{configuration.TextOf(symbol)}\"]",
        { Type: SymbolType.Unknown } when CNumber.Parse(symbol.Name, 0).IsWhole => symbol.Name,
        { Type: SymbolType.Unknown } => configuration.Tree.MarkUndefined(symbol),
        _ => $"{symbol} [={configuration.TextOf(symbol)}]",
    };

    private static List<Blocker> Of(
        Configuration configuration, Expr? condition, MenuNode entry, Property? own, Tristate needed)
    {
        if (condition is null)
            return [];
        List<Blocker> found = [];
        foreach (var part in condition.Operands(ExprKind.And))
        {
            if (configuration.Evaluate(part) >= needed)
                continue;
            if (part.Symbols().First() is not Choice choice)
            {
                found.Add(new Blocker(part, LineOf(part, entry, own)));
                continue;
            }
            // A member of an older choice depends on the choice, where the user wrote the real cause.
            var level = part == choice ? needed : Tristate.Y;
            var outer = configuration.VisibilityOf(choice) < level ? OfPrompt(configuration, choice, level) : [];
            if (outer.Count > 0)
                found.AddRange(outer);
            else
                found.Add(new Blocker(part, choice.FirstPrompt ?? own ?? Lines(entry).First()));
        }
        return [.. found.Distinct()];
    }

    // Simplifying may have reshaped the part, so failing an exact match, any line that names its symbols will do.
    private static Property LineOf(Expr part, MenuNode entry, Property? own)
    {
        Property[] lines = [.. Governing(entry, own)];
        return lines.FirstOrDefault(line => HasPart(line, part))
            ?? lines.FirstOrDefault(line => NamesSymbolsOf(line, part))
            ?? lines[0];
    }

    private static bool HasPart(Property line, Expr part)
    {
        var condition = line.Kind == PropertyKind.DependsOn ? line.Condition : line.OwnCondition;
        return condition is not null && condition.Operands(ExprKind.And).Contains(part);
    }

    private static bool NamesSymbolsOf(Property line, Expr part)
    {
        if (line.OwnCondition is not { } written)
            return false;
        var wanted = part.Symbols().Where(symbol => !symbol.IsConstant);
        return !wanted.Except(written.Symbols()).Any();
    }

    // The attribute lines of an entry, and then those of each block around it.
    private static IEnumerable<Property> Lines(MenuNode? entry)
    {
        for (; entry is not null; entry = entry.Block)
        {
            foreach (var line in entry.Properties)
                yield return line;
        }
    }

    // Prints only the operands that are too low.
    private static string Reduce(Configuration configuration, Expr expr, Tristate needed, bool insideAnd)
    {
        if (expr is not BinaryExpr)
            return WithValues(configuration, expr);
        Expr[] failing = [.. expr.Operands(expr.Kind).Where(part => configuration.Evaluate(part) < needed)];
        bool isAnd = expr.Kind == ExprKind.And;
        bool partsInsideAnd = isAnd && (insideAnd || failing.Length > 1);
        string[] parts = [.. failing.Select(part => Reduce(configuration, part, needed, partsInsideAnd)).Distinct()];
        if (isAnd)
            return string.Join(" && ", parts);
        string alternatives = string.Join(" || ", parts);
        return insideAnd && parts.Length > 1 ? $"({alternatives})" : alternatives;
    }
}
