namespace Kconfig.Loading;

/// <summary>Finds symbols whose values depend on themselves. A choice and its members count as one, since they are decided together.</summary>
internal sealed class LoopFinder(KconfigTree tree)
{
    private const int MostLoops = 100;

    private readonly Mark[] marks = new Mark[tree.Table.All.Count];
    private readonly bool[] cleanExpressions = new bool[tree.Pool.Count];
    private readonly List<Step> path = [];
    private readonly List<DependencyLoop> loops = [];
    private readonly HashSet<Symbol> reported = [];

    private enum Mark : byte
    {
        New,
        Open,
        Done,
    }

    public static Diagnostic Describe(DependencyLoop loop, Severity severity)
    {
        List<string> notes = [.. loop.Links.Select(link => $"{link.Location}: {link}")];
        notes.Add("to break the loop, remove a `select` or `depends on` that is not needed");
        if (loop.Links.Any(link => link.Kind is LinkKind.SelectedBy or LinkKind.SelectCondition))
            notes.Add("or use one kind of link for a symbol throughout: turn each `select` of it into `depends on`, or each `depends on` into `select`");
        return new Diagnostic(severity, "dependency-loop", $"{loop.Links[0].From} depends on itself", loop.Links[0].Location) { Notes = notes };
    }

    public List<DependencyLoop> Find()
    {
        foreach (var symbol in tree.SymbolList)
            Visit(symbol);
        foreach (var choice in tree.ChoiceList)
            Visit(choice);
        return loops;
    }

    private bool Visit(Symbol symbol)
    {
        var unit = symbol.Choice ?? symbol;
        if (marks[unit.Id] == Mark.Done)
            return true;
        if (marks[unit.Id] == Mark.Open)
        {
            // Under the older choices every member reads its own choice's mode, which is settled first.
            if (symbol is not Choice || path[^1].From.Choice != symbol)
                Record(symbol, unit);
            return false;
        }
        if (DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((this, symbol), static s => s.Item1.Visit(s.symbol));
        marks[unit.Id] = Mark.Open;
        VisitInputs(unit, symbol);
        if (unit is Choice choice)
        {
            foreach (var member in choice.MemberList)
                VisitInputs(member, symbol);
        }
        marks[unit.Id] = Mark.Done;
        return true;
    }

    private void VisitInputs(Symbol symbol, Symbol entry)
    {
        path.Add(default);
        Follow(LinkKind.DependsOn, null, symbol.Dependencies);
        foreach (var select in symbol.SelectedBy)
        {
            Follow(LinkKind.SelectedBy, select, select.Node.Symbol);
            Follow(LinkKind.SelectCondition, select, select.Condition);
        }
        foreach (var imply in tree.Dialect.LoopsThroughImply ? symbol.ImpliedBy : default)
        {
            Follow(LinkKind.ImpliedBy, imply, imply.Node.Symbol);
            Follow(LinkKind.ImplyCondition, imply, imply.Condition);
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
        path.RemoveAt(path.Count - 1);

        void Follow(LinkKind kind, Property? property, Expr? expr)
        {
            if (expr is null || (expr.Kind == ExprKind.Symbol ? marks[expr.Id] == Mark.Done : cleanExpressions[expr.Id]))
                return;
            path[^1] = new Step(entry, symbol, kind, property);
            VisitAll(expr);
        }
    }

    /// <summary>True once every symbol in the expression is done, after which it need never be walked again.</summary>
    private bool VisitAll(Expr expr)
    {
        if (expr is Symbol symbol)
            return Visit(symbol);
        if (cleanExpressions[expr.Id])
            return true;
        if (expr.Depth % 64 == 0 && DeepRecursion.StackIsLow)
            return DeepRecursion.Continue((this, expr), static s => s.Item1.VisitAll(s.expr));
        return cleanExpressions[expr.Id] = expr switch
        {
            BinaryExpr binary => VisitAll(binary.Left) & VisitAll(binary.Right),
            NotExpr not => VisitAll(not.Operand),
            _ => Visit(((Comparison)expr).Left) & Visit(((Comparison)expr).Right),
        };
    }

    private void Record(Symbol reached, Symbol unit)
    {
        // One fault makes many overlapping loops, and the first is enough to find it.
        if (loops.Count == MostLoops || reported.Contains(unit) || reported.Contains(path[^1].From.Choice ?? path[^1].From))
            return;
        int first = path.FindLastIndex(step => (step.From.Choice ?? step.From) == unit);
        List<LoopLink> links = [];
        for (int i = first; i < path.Count; i++)
        {
            var (entry, from, kind, property) = path[i];
            reported.Add(from.Choice ?? from);
            entry = i == first ? reached : entry;
            if (entry != from && entry.Choice is not null)
                links.Add(new LoopLink(entry, LinkKind.MemberOf, entry.Choice, null));
            if (entry != from && from.Choice is not null)
                links.Add(new LoopLink(from.Choice, LinkKind.HasMember, from, null));
            var to = i + 1 < path.Count ? path[i + 1].Entry : reached;
            links.Add(new LoopLink(from, kind, to, property ?? DependencyOn(from, to)));
        }
        loops.Add(new DependencyLoop(links));
    }

    private static Property? DependencyOn(Symbol from, Symbol to) =>
        from.Nodes.SelectMany(Blockers.DependencyLines).FirstOrDefault(line => line.Condition!.Symbols().Contains(to));

    /// <summary><c>Entry</c> is the symbol by which the search came in; in a choice, <c>From</c> may be another.</summary>
    private readonly record struct Step(Symbol Entry, Symbol From, LinkKind Kind, Property? Property);
}
