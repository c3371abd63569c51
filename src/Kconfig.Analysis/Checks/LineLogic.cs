using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>One of the terms that <c>&amp;&amp;</c> joins in a dependency or a condition.</summary>
internal readonly record struct Term(Expr Part, Property Line, Level Level);

/// <summary>
/// What follows from the lines as they are written, on any architecture and with any toolchain. A symbol may have any
/// value, except that one which nothing selects stays within its dependencies, and a plain <c>def_bool y</c> is on
/// wherever they hold. So a no is a proof, and a yes is not.
/// </summary>
internal sealed class LineLogic : IDisposable
{
    private readonly ArchitectureNames architectures;
    private readonly EagerProver prover;
    private readonly Dictionary<Expr, Level> levels = [];
    private readonly Dictionary<MenuNode, Level> dependencies = [];
    private readonly Dictionary<(Symbol, Symbol), Literal> equalities = [];

    public LineLogic(CheckOptions options)
    {
        architectures = options.Architectures;
        prover = new EagerProver(Circuit, options.Cancellation);
    }

    public Circuit Circuit { get; } = new();

    public bool CanHold(Literal goal) => prover.CanHold(goal);

    /// <summary>The first is never above the second.</summary>
    public bool Implies(Level given, Level wanted) => !CanHold(!Circuit.AtMost(given, wanted));

    public Level Of(Expr? expr)
    {
        if (expr is null)
            return Level.Y;
        if (levels.TryGetValue(expr, out var known))
            return known;
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue(expr, Of);
        var level = expr switch
        {
            Symbol symbol => Encode(symbol),
            NotExpr not => !Of(not.Operand),
            BinaryExpr { Kind: ExprKind.And } and => Circuit.Min(Of(and.Left), Of(and.Right)),
            BinaryExpr or => Circuit.Max(Of(or.Left), Of(or.Right)),
            _ => Level.Of(Compare((Comparison)expr)),
        };
        levels[expr] = level;
        return level;
    }

    /// <summary>The line's own condition, with the dependencies around it.</summary>
    public Level ConditionOf(Property line) => Circuit.Min(DependenciesOf(line.Node), Of(line.OwnCondition));

    public Literal Applies(Property line) => ConditionOf(line).On;

    /// <summary>The default or range can apply, but never without one that comes before it.</summary>
    public bool IsOverruled(Property line, IEnumerable<Property> earlier)
    {
        var isFirst = Circuit.And(Applies(line), !Circuit.Or(earlier.Select(Applies)));
        return CanHold(Applies(line)) && !CanHold(isFirst);
    }

    public Level DependenciesOf(MenuNode node)
    {
        if (dependencies.TryGetValue(node, out var known))
            return known;
        var level = All(InheritedTerms(node).Concat(OwnTerms(node)));
        dependencies[node] = level;
        return level;
    }

    public Level All(IEnumerable<Term> terms) => terms.Aggregate(Level.Y, (all, term) => Circuit.Min(all, term.Level));

    public IEnumerable<Term> TermsOf(Property line) =>
        from part in line.OwnCondition?.Operands(ExprKind.And) ?? []
        select new Term(part, line, Of(part));

    public IEnumerable<Term> OwnTerms(MenuNode node) =>
        node.Properties.Where(line => line.Kind == PropertyKind.DependsOn).SelectMany(TermsOf);

    /// <summary>The dependencies of the blocks around an entry, the nearest first.</summary>
    public IEnumerable<Term> InheritedTerms(MenuNode node)
    {
        bool isPastChoice = false;
        for (var block = node.Block; block is not null; block = block.Block)
        {
            // A choice may hand an m down as y.
            isPastChoice |= block.Kind == NodeKind.Choice;
            if (!ArchitectureNames.IsAlwaysReadWith(block, node))
                continue;
            foreach (var term in OwnTerms(block))
                yield return isPastChoice ? term with { Level = Level.Of(term.Level.On) } : term;
        }
    }

    public void Dispose() => prover.Dispose();

    /// <summary>What a macro stands for may be something else in the next build.</summary>
    public static bool HasMacro(Property line) => line.Location.LineText.Contains('$');

    private Level Encode(Symbol symbol)
    {
        if (symbol.IsConstant)
            return EncodeConstant(symbol);
        var on = Circuit.NewInput();
        var free = symbol.Type == SymbolType.Bool ? Level.Of(on) : new Level(on, Circuit.And(on, Circuit.NewInput()));
        if (!StaysWithinDependencies(symbol))
            return free;
        // A loop finds this, and ends.
        levels[symbol] = free;
        var ceiling = Circuit.Max([.. symbol.Nodes.Select(DependenciesOf)]);
        if (symbol.Type == SymbolType.Bool)
            ceiling = Level.Of(ceiling.On);
        return IsOnWherePossible(symbol) ? ceiling : Circuit.Min(free, ceiling);
    }

    // In a condition, m is n while modules are off.
    private Level EncodeConstant(Symbol constant) => TristateLogic.Parse(constant.Name) switch
    {
        Tristate.Y => Level.Y,
        Tristate.M => new Level(Circuit.NewInput(), Literal.False),
        _ => Level.N,
    };

    private bool StaysWithinDependencies(Symbol symbol) =>
        symbol is { IsLogical: true, IsNeverWritten: false, Choice: null }
        && symbol.SelectedBy.IsEmpty
        && symbol.ImpliedBy.IsEmpty
        && symbol.Nodes.All(ArchitectureNames.IsShared)
        && !architectures.Set.Contains(symbol.Name);

    private static bool IsOnWherePossible(Symbol symbol) =>
        symbol is { Type: SymbolType.Bool, HasPrompt: false }
        && symbol.Nodes.Count() == 1
        && symbol.Defaults.FirstOrDefault() is { Value: Symbol { Name: "y" }, OwnCondition: null } line
        && !HasMacro(line);

    private Literal Compare(Comparison test) => test.Kind switch
    {
        ExprKind.Equal => AreEqual(test.Left, test.Right),
        ExprKind.NotEqual => !AreEqual(test.Left, test.Right),
        _ => Circuit.NewInput(),
    };

    private Literal AreEqual(Symbol left, Symbol right)
    {
        bool testsLevel = left is { IsLogical: true, IsConstant: false } && right.IsConstant;
        if (testsLevel && TristateLogic.Parse(right.Name) is { } value)
            return Circuit.Is(Of(left), value);
        if (!equalities.TryGetValue((left, right), out var unknown))
        {
            unknown = Circuit.NewInput();
            equalities[(left, right)] = unknown;
        }
        return unknown;
    }
}
