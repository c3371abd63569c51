using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>
/// Traces why something is fixed back to the architecture, the toolchain or a deliberate switch, if it leads to one.
/// </summary>
internal sealed class Blame(Formula formula, Prover prover, ArchitectureNames architectures)
{
    private readonly Dictionary<Symbol, Scope> scopes = [];

    /// <summary>The excuse, if any, for an expression that can take only one value.</summary>
    public Scope Of(Expr? expr) => expr switch
    {
        null => Scope.Tree,
        Symbol { IsConstant: true, Name: "n" } => Scope.Deliberate,
        _ => Best(expr.Symbols().Where(IsSuspect).Select(Of)),
    };

    /// <summary>The excuse for a symbol that can take only one value, or only some.</summary>
    public Scope Of(Symbol symbol)
    {
        if (symbol.IsConstant)
            return Of((Expr)symbol);
        // The entry goes in before the tracing, so that a loop finds no excuse and ends.
        if (scopes.TryAdd(symbol, Scope.Tree))
            scopes[symbol] = DeepRecursion.StackIsLow ? DeepRecursion.Continue(symbol, Trace) : Trace(symbol);
        return scopes[symbol];
    }

    /// <summary>The parts of the dependencies around an entry that can never hold.</summary>
    public IEnumerable<(Expr Part, Property Line)> ImpossibleParts(MenuNode node, Property? own)
    {
        var around = Blockers.DependencyLines(node).SelectMany(line => ImpossibleParts(line.Condition, line));
        return own is null ? around : around.Concat(ImpossibleParts(own.OwnCondition, own));
    }

    /// <summary>The first excuse in the order of <see cref="Scope"/>, where there is any.</summary>
    public static Scope Best(IEnumerable<Scope> excuses) =>
        excuses.Where(scope => scope != Scope.Tree).DefaultIfEmpty(Scope.Tree).Min();

    /// <summary>It is always n, or always y.</summary>
    public bool IsFixed(Symbol symbol) =>
        !prover.CanHold(formula.ValueOf(symbol).On) || !prover.CanHold(!formula.ValueOf(symbol).Yes);

    private bool IsSuspect(Symbol symbol) => !symbol.IsConstant && (!symbol.IsLogical || IsFixed(symbol));

    private IEnumerable<(Expr Part, Property Line)> ImpossibleParts(Expr? condition, Property line) =>
        from part in condition?.Operands(ExprKind.And) ?? []
        where !prover.CanHold(formula.Of(part).On)
        select (part, line);

    private Scope Trace(Symbol symbol)
    {
        if (symbol.IsProbe)
            return Scope.OtherToolchain;
        if (symbol.Name is "BROKEN" or "BR2_BROKEN")
            return Scope.Deliberate;
        bool isShared = !symbol.Nodes.All(IsInArchitecture);
        if (architectures.Set.Contains(symbol.Name) && (!symbol.HasPrompt || isShared))
            return Scope.OtherArchitecture;
        if (symbol.IsNeverWritten && !symbol.IsTransitional)
            return Scope.OtherToolchain;
        var impossible = symbol.Nodes
            .SelectMany(node => ImpossibleParts(node, node.PromptProperty))
            .Select(pair => pair.Part)
            .ToList();
        var selectors = symbol.SelectedBy.Select(line => line.Node.Symbol!);
        if (impossible.Count > 0)
            return Best(impossible.Concat(selectors).Select(Of));
        // Failing a dependency that is out of the question, look at all that could have given it another value.
        return Best(Sources(symbol).Select(Of));
    }

    private static bool IsInArchitecture(MenuNode node) =>
        node.Location.File.Name.StartsWith("arch/", StringComparison.Ordinal);

    private static IEnumerable<Expr?> Sources(Symbol symbol)
    {
        foreach (var line in symbol.Defaults)
        {
            if (line.Value is not Symbol { IsConstant: true })
                yield return line.Value;
            yield return line.Condition;
        }
        foreach (var line in symbol.SelectedBy.Concat(symbol.ImpliedBy))
        {
            yield return line.Node.Symbol;
            yield return line.OwnCondition;
        }
    }
}
