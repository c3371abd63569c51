namespace Kconfig.Model;

/// <summary>
/// The expressions that hold a probe or a variable, with each of these still in its place as an
/// <see cref="Expansion"/>. The tree itself has only their answers, and "depends on n" explains nothing.
/// </summary>
internal sealed class WrittenExpressions
{
    public const int NoId = -1;

    private readonly Dictionary<MenuNode, List<Entry>> byNode = [];

    /// <param name="node">The entry or block whose line is being read.</param>
    /// <param name="expr">As parsed, and not yet simplified.</param>
    /// <param name="followsIf">It is the condition at the end of its line.</param>
    /// <param name="expansions">By the number of the operand, counting from 0 at the left.</param>
    public void Add(MenuNode node, Expr expr, bool followsIf, Dictionary<int, Expansion> expansions)
    {
        int operands = 0;
        var written = Replace(expr, symbol => expansions.GetValueOrDefault(operands++) ?? symbol);
        byNode.TryAdd(node, []);
        byNode[node].Add(new Entry(expansions.Values.First().Place.Offset, followsIf, expr, written));
    }

    public Expr? ValueOf(Property line) => Find(line, line.Value, followsIf: false);

    public Expr? ConditionOf(Property line) =>
        Find(line, line.OwnCondition, followsIf: line.Kind != PropertyKind.DependsOn);

    /// <summary>What the line says in the place of one part of its simplified condition.</summary>
    public Expr PartOf(Property line, Expr part)
    {
        if (ConditionOf(line) is not { } written || written == line.OwnCondition)
            return part;
        var pairs = line.OwnCondition!.Operands(ExprKind.And).Zip(written.Operands(ExprKind.And)).ToList();
        var sources = pairs.FindAll(pair => pair.First == part);
        if (sources.Count == 0)
            sources = pairs.FindAll(pair => MayHaveBecome(pair.First, part));
        var parts = sources.ConvertAll(pair => pair.Second);
        return parts.Exists(source => ExpansionsIn(source).Any()) ? parts.Aggregate(And) : part;
    }

    public static Expr And(Expr left, Expr right) => new BinaryExpr(ExprKind.And, NoId, left, right);

    public static IEnumerable<Expansion> ExpansionsIn(Expr? written) => written?.Symbols().OfType<Expansion>() ?? [];

    // Simplifying drops constants, so the part is known by the symbols that are left.
    private static bool MayHaveBecome(Expr parsed, Expr part)
    {
        var named = part.Symbols().Where(symbol => !symbol.IsConstant);
        return parsed is not Symbol && !named.Except(parsed.Symbols()).Any();
    }

    private static Expr Replace(Expr expr, Func<Symbol, Symbol> operand) => expr switch
    {
        NotExpr not => new NotExpr(NoId, Replace(not.Operand, operand)),
        BinaryExpr both => new BinaryExpr(both.Kind, NoId, Replace(both.Left, operand), Replace(both.Right, operand)),
        Comparison test => new Comparison(test.Kind, NoId, operand(test.Left), operand(test.Right)),
        _ => operand((Symbol)expr),
    };

    private Expr? Find(Property line, Expr? parsed, bool followsIf)
    {
        if (parsed is null || !byNode.TryGetValue(line.Node, out var entries))
            return parsed;
        int start = line.Location.Offset;
        int end = line.NextInNode?.Location.Offset ?? int.MaxValue;
        var onLine = entries.Where(entry => entry.Offset > start && entry.Offset < end);
        var found = onLine.FirstOrDefault(entry => entry.Parsed == parsed && entry.FollowsIf == followsIf);
        return found?.Written ?? parsed;
    }

    private sealed record Entry(int Offset, bool FollowsIf, Expr Parsed, Expr Written);
}
