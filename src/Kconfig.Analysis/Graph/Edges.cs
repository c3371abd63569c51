using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Graph;

/// <summary>The tree as a graph: which symbols each one reads, and by which line.</summary>
internal static class Edges
{
    /// <summary>A name that nothing defines, and that is no number.</summary>
    public static bool IsUndefinedName(Symbol symbol) =>
        symbol is { IsDefined: false, IsConstant: false } && !IsNumber(symbol.Name);

    /// <summary>The symbols that its own definitions and the blocks around them name, as written.</summary>
    public static IEnumerable<(Symbol To, Property Line)> Needs(Symbol symbol) =>
        from node in symbol.Nodes
        from line in node.Properties.Where(ShapesOwnValue).Concat(Blockers.DependencyLines(node))
        from to in Named(line)
        select (to, line);

    /// <summary>The symbols that select or imply it, and those in the conditions of these lines.</summary>
    public static IEnumerable<(Symbol To, Property Line)> Raisers(Symbol symbol) =>
        from line in symbol.SelectedBy.Concat(symbol.ImpliedBy)
        from to in (line.OwnCondition?.Symbols() ?? []).Prepend(line.Node.Symbol!)
        select (to, line);

    /// <summary>Every symbol written on a line, but constants.</summary>
    public static IEnumerable<Symbol> Named(Property line)
    {
        Expr?[] written = [line.Value, (line as RangeProperty)?.High, line.OwnCondition];
        return written.OfType<Expr>().SelectMany(expr => expr.Symbols()).Where(symbol => !symbol.IsConstant);
    }

    /// <summary>The starts, and every symbol to which <paramref name="next"/> leads from them.</summary>
    public static HashSet<Symbol> Reach(IEnumerable<Symbol> starts, Func<Symbol, IEnumerable<Symbol>> next)
    {
        HashSet<Symbol> seen = [.. starts];
        Queue<Symbol> open = new(seen);
        while (open.TryDequeue(out var symbol))
        {
            foreach (var other in next(symbol))
            {
                if (seen.Add(other))
                    open.Enqueue(other);
            }
        }
        return seen;
    }

    private static bool IsNumber(string text) => CNumber.Parse(text, 0).IsWhole || CNumber.Parse(text, 10).IsWhole;

    private static bool ShapesOwnValue(Property line) =>
        line.Kind is PropertyKind.Prompt or PropertyKind.Default or PropertyKind.Range;
}
