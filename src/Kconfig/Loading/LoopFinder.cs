using System.Diagnostics.CodeAnalysis;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// Finds symbols whose values depend on themselves. A choice and its members count as one unit, since they are decided
/// together.
/// </summary>
internal sealed class LoopFinder(KconfigTree tree)
{
    private const int MostLoops = 100;

    private readonly Mark[] marks = new Mark[tree.Table.All.Count];
    private readonly bool[] cleanExpressions = new bool[tree.Pool.Count];
    private readonly List<Visit> pending = [];
    private readonly List<Step> path = [];
    private readonly List<DependencyLoop> loops = [];
    private readonly HashSet<Symbol> reported = [];

    private enum Mark : byte
    {
        New,
        Open,
        Done,
    }

    public static Diagnostic Describe(DependencyLoop loop, Severity severity, Dialect dialect)
    {
        List<string> notes = [.. loop.Links.Select(link => $"{link.Location}: {link}")];
        notes.Add("to break the loop, remove a `select` or `depends on` that is not needed");
        if (loop.Links.Any(link => link.Kind is LinkKind.SelectedBy or LinkKind.SelectCondition))
        {
            notes.Add("or use one kind of link for a symbol throughout: "
                + "turn each `select` of it into `depends on`, or each `depends on` into `select`");
        }
        var first = loop.Links[0];
        string message = $"{first.From} depends on itself";
        return new Diagnostic(severity, "dependency-loop", message, first.Location)
        {
            Notes = notes,
            Conf = ConfLoopText.Of(loop, new ConfWording(dialect)),
        };
    }

    public List<DependencyLoop> Find()
    {
        foreach (var symbol in tree.SymbolList)
            Search(symbol);
        foreach (var choice in tree.ChoiceList)
            Search(choice);
        return loops;
    }

    // Depth first, on a stack of our own: a garbage collection would walk every frame of a recursion, and that is slow
    // down a long chain.
    private void Search(Symbol start)
    {
        Enter(start);
        while (pending.Count > 0)
        {
            var next = pending[^1];
            pending.RemoveAt(pending.Count - 1);
            if (next.IsLeaving)
            {
                Leave(next.Expr);
                continue;
            }
            if (next.From is not null)
                path[^1] = new Step(path[^1].Entry, next.From, next.Kind, next.Property);
            if (next.Expr is Symbol symbol)
                Enter(symbol);
            else if (!cleanExpressions[next.Expr.Id])
                EnterOperands(next.Expr);
        }
    }

    private void Enter(Symbol symbol)
    {
        var unit = UnitOf(symbol);
        if (marks[unit.Id] == Mark.Open && !IsModeOfOwnChoice(symbol))
            Record(symbol, unit);
        if (marks[unit.Id] != Mark.New)
            return;
        marks[unit.Id] = Mark.Open;
        path.Add(new Step(symbol, unit, default, null));
        pending.Add(new Visit(unit, IsLeaving: true));
        int first = pending.Count;
        AddInputs(unit);
        if (unit is Choice choice)
            choice.MemberList.ForEach(AddInputs);
        pending.Reverse(first, pending.Count - first);
    }

    // Under the older choices every member reads its own choice's mode, which is settled first.
    private bool IsModeOfOwnChoice(Symbol reached) => reached is Choice && path[^1].From.Choice == reached;

    private static Symbol UnitOf(Symbol symbol) => symbol.Choice ?? symbol;

    private void AddInputs(Symbol symbol)
    {
        Follow(LinkKind.DependsOn, null, symbol.Dependencies);
        foreach (var (selector, select) in tree.Selects[symbol])
        {
            Follow(LinkKind.SelectedBy, select, selector);
            Follow(LinkKind.SelectCondition, select, select.Condition);
        }
        if (tree.Dialect.LoopsThroughImply)
        {
            foreach (var imply in symbol.ImpliedBy)
            {
                Follow(LinkKind.ImpliedBy, imply, imply.Node.Symbol);
                Follow(LinkKind.ImplyCondition, imply, imply.Condition);
            }
        }
        foreach (var prompt in symbol.Prompts)
            Follow(LinkKind.PromptCondition, prompt, prompt.Condition);
        foreach (var fallback in symbol.Defaults)
        {
            Follow(LinkKind.DefaultCondition, fallback, fallback.Condition);
            Follow(LinkKind.DefaultValue, fallback, symbol is Choice ? null : fallback.Value);
        }
        foreach (var range in symbol.Ranges)
            Follow(LinkKind.RangeCondition, range, range.Condition);

        void Follow(LinkKind kind, Property? property, Expr? expr)
        {
            if (!IsClean(expr))
                pending.Add(new Visit(expr, From: symbol, Kind: kind, Property: property));
        }
    }

    private void EnterOperands(Expr expr)
    {
        var (left, right) = OperandsOf(expr);
        pending.Add(new Visit(expr, IsLeaving: true));
        if (!IsClean(right))
            pending.Add(new Visit(right));
        if (!IsClean(left))
            pending.Add(new Visit(left));
    }

    private void Leave(Expr expr)
    {
        if (expr is Symbol unit)
        {
            marks[unit.Id] = Mark.Done;
            path.RemoveAt(path.Count - 1);
            return;
        }
        var (left, right) = OperandsOf(expr);
        cleanExpressions[expr.Id] = IsClean(left) && IsClean(right);
    }

    /// <summary>Every symbol in it is done, so it need never be walked again.</summary>
    private bool IsClean([NotNullWhen(false)] Expr? expr) => expr switch
    {
        null => true,
        Symbol symbol => marks[UnitOf(symbol).Id] == Mark.Done,
        _ => cleanExpressions[expr.Id],
    };

    private static (Expr Left, Expr? Right) OperandsOf(Expr expr) => expr switch
    {
        BinaryExpr binary => (binary.Left, binary.Right),
        NotExpr not => (not.Operand, null),
        _ => (((Comparison)expr).Left, ((Comparison)expr).Right),
    };

    private void Record(Symbol reached, Symbol unit)
    {
        // One fault makes many overlapping loops, and the first is enough to find it.
        if (loops.Count == MostLoops || reported.Contains(unit) || reported.Contains(UnitOf(path[^1].From)))
            return;
        int first = path.FindLastIndex(step => UnitOf(step.From) == unit);
        List<LoopLink> links = [];
        for (int i = first; i < path.Count; i++)
        {
            var step = path[i];
            reported.Add(UnitOf(step.From));
            var entry = i == first ? reached : step.Entry;
            if (entry != step.From)
                AddLinksThroughChoice(links, entry, step.From);
            var to = i + 1 < path.Count ? path[i + 1].Entry : reached;
            links.Add(new LoopLink(step.From, step.Kind, to, step.Property ?? DependencyOn(step.From, to)));
        }
        loops.Add(new DependencyLoop(links));
    }

    // The way in and the way out are each a member, or the choice itself.
    private static void AddLinksThroughChoice(List<LoopLink> links, Symbol entry, Symbol exit)
    {
        if (entry.Choice is not null)
            links.Add(new LoopLink(entry, LinkKind.MemberOf, entry.Choice, null));
        if (exit.Choice is not null)
            links.Add(new LoopLink(exit.Choice, LinkKind.HasMember, exit, null));
    }

    private static Property? DependencyOn(Symbol from, Symbol to) =>
        from.Nodes.SelectMany(Blockers.DependencyLines).FirstOrDefault(line => line.Condition!.Symbols().Contains(to));

    /// <summary>
    /// <c>Entry</c> is the symbol by which the search came in; in a choice, <c>From</c> may be another.
    /// </summary>
    private readonly record struct Step(Symbol Entry, Symbol From, LinkKind Kind, Property? Property);

    /// <summary>
    /// An expression to enter or leave. <c>From</c> is null for an operand, which shares the link of its whole
    /// expression.
    /// </summary>
    private readonly record struct Visit(
        Expr Expr, bool IsLeaving = false, Symbol? From = null, LinkKind Kind = default, Property? Property = null);
}
