using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>Traces why something is fixed back to the architecture, the toolchain or a deliberate switch, if it leads to one.</summary>
internal sealed class Blame(Formula formula, Prover prover, ArchitectureNames architectures)
{
    private readonly Dictionary<Symbol, Scope> scopes = [];

    /// <summary>The excuse, if any, for an expression that can take only one value.</summary>
    public Scope Of(Expr? expr) => expr switch
    {
        null => Scope.Tree,
        Symbol { IsConstant: true, Name: "n" } => Scope.Deliberate,
        _ => Best(expr.Symbols().Where(symbol => !symbol.IsConstant && (!symbol.IsLogical || IsFixed(symbol))).Select(Of)),
    };

    /// <summary>The excuse for a symbol that can take only one value, or only some.</summary>
    public Scope Of(Symbol symbol)
    {
        if (symbol.IsConstant)
            return Of((Expr)symbol);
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
    public static Scope Best(IEnumerable<Scope> excuses) => excuses.Where(scope => scope != Scope.Tree).DefaultIfEmpty(Scope.Tree).Min();

    /// <summary>It is always n, or always y.</summary>
    public bool IsFixed(Symbol symbol) => !prover.CanHold(formula.ValueOf(symbol).On) || !prover.CanHold(!formula.ValueOf(symbol).Yes);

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
        bool isShared = symbol.Nodes.Any(node => !node.Location.File.Name.StartsWith("arch/", StringComparison.Ordinal));
        if (architectures.Set.Contains(symbol.Name) && (!symbol.HasPrompt || isShared))
            return Scope.OtherArchitecture;
        if (symbol.IsNeverWritten && !symbol.IsTransitional)
            return Scope.OtherToolchain;
        List<Expr> impossible = [.. symbol.Nodes.SelectMany(node => ImpossibleParts(node, node.PromptProperty)).Select(pair => pair.Part)];
        if (impossible.Count > 0)
            return Best(impossible.Concat(symbol.SelectedBy.Select(line => line.Node.Symbol!)).Select(Of));
        // Failing a dependency that is out of the question, look at all that could have given it another value.
        IEnumerable<Expr?> sources =
        [
            .. symbol.Defaults.SelectMany(line => (Expr?[])[line.Value is Symbol { IsConstant: true } ? null : line.Value, line.Condition]),
            .. symbol.SelectedBy.Concat(symbol.ImpliedBy).SelectMany(line => (Expr?[])[line.Node.Symbol, line.OwnCondition]),
        ];
        return Best(sources.Select(Of));
    }
}
