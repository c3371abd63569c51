using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// Edits that mend an unmet select or a loop. Each is tried on the whole tree first, and offered only if it works.
/// </summary>
internal sealed class KconfigFixes(Snapshot snapshot, Document document, CancellationToken cancellation)
{
    // Each trial is a load.
    private const int MostTrials = 6;

    private readonly LoadedTree loaded = snapshot.Loaded;

    public IEnumerable<QuickFix> ForLoop(Problem problem)
    {
        bool IsHere(LoopLink link) => IsAt(link.Location, problem);

        if (loaded.Tree.Loops.FirstOrDefault(loop => loop.Links.Any(IsHere)) is not { } loop)
            return [];
        var lines = loop.Links.OrderByDescending(IsHere).Select(link => link.Property).OfType<Property>().Distinct();
        return lines.SelectMany(line => Reversals(line).Concat(Removals(line)))
            .Take(MostTrials)
            .Where(edit => Try(edit) is { } tree && tree.Loops.Count < loaded.Tree.Loops.Count)
            .Select(edit => new QuickFix(edit.Title, problem, [edit.Change]));
    }

    public IEnumerable<QuickFix> ForUnmetSelect(Problem problem)
    {
        var selects = loaded.Tree.Symbols.SelectMany(symbol => symbol.SelectedBy);
        if (selects.FirstOrDefault(line => IsAt(line.Location, problem)) is not { } select)
            return [];
        return Guards(select).Concat(Reversals(select))
            .Where(edit => Try(edit) is { } tree && tree.Loops.Count <= loaded.Tree.Loops.Count && IsMet(select, tree))
            .Select(edit => new QuickFix(edit.Title, problem, [edit.Change]));
    }

    private static string AsOperand(Expr part, Symbol selector) => part switch
    {
        // A bool that depends on an m can still be y, and would select past it.
        Symbol { Type: SymbolType.Tristate } when selector.Type == SymbolType.Bool => $"{part}=y",
        { Kind: ExprKind.Or } => $"({part})",
        _ => part.ToString(),
    };

    private bool IsAt(Location location, Problem problem) =>
        loaded.PathOf(location) == document.Path && location.Line - 1 == problem.Span.Start.Line;

    // The selector takes on the dependencies that it lacks, or its select does.
    private IEnumerable<Edit> Guards(Property select)
    {
        if (Written(select) is not var (text, statement) || select.Value is not Symbol { Dependencies: { } needed })
            yield break;
        var selector = select.Node.Symbol!;
        var present = select.Node.Dependencies?.Operands(ExprKind.And) ?? [];
        var lacking = needed.Operands(ExprKind.And)
            .Select(part => (Part: part, Text: AsOperand(part, selector)))
            .Where(each => !present.Contains(each.Part) || each.Text.EndsWith("=y", StringComparison.Ordinal));
        string parts = string.Join(" && ", lacking.Select(each => each.Text));
        if (parts.Length == 0)
            yield break;

        string? condition = statement.Condition is { } span ? text.Slice(span) : null;
        string dependency = $"depends on {parts}{Unless(condition)}";
        var start = statement.Span.Start;
        string inserted = dependency + text.LineEnd + text.IndentOf(start.Line);
        yield return new Edit($"Add `{dependency}` to {selector}", new(text.Path, new(start, start), inserted));

        string guarded = $"select {select.Value} if {(condition is null ? "" : $"({condition}) && ")}{parts}";
        yield return new Edit($"Change to `{guarded}`", new(text.Path, statement.Span, guarded));
    }

    private static string Unless(string? condition) => condition is null ? "" : $" || !({condition})";

    private IEnumerable<Edit> Reversals(Property line)
    {
        if (line.Node.Symbol is null or Choice || Written(line) is not var (text, statement))
            return [];
        string? condition = statement.Condition is { } span ? text.Slice(span) : null;
        string? reversed = statement switch
        {
            { Keyword: Keyword.Select, Tokens: [_, var target, ..] } => $"depends on {target.Text}{Unless(condition)}",
            { Keyword: Keyword.Depends, Tokens: [_, _, { Role: Role.Reference } needed] } => $"select {needed.Text}",
            _ => null,
        };
        if (reversed is null)
            return [];
        string title = $"In {line.Node.Symbol}, change `{text.Slice(statement.Span)}` to `{reversed}`";
        return [new Edit(title, new(text.Path, statement.Span, reversed))];
    }

    private IEnumerable<Edit> Removals(Property line)
    {
        if (line.Kind is not (PropertyKind.Select or PropertyKind.Imply) || Written(line) is not var (text, statement))
            return [];
        var lines = new TextSpan(new(statement.Span.Start.Line, 0), new(statement.Span.End.Line + 1, 0));
        return [new Edit($"In {line.Node.Symbol}, remove `{text.Slice(statement.Span)}`", new(text.Path, lines, ""))];
    }

    private (Document Text, Statement Statement)? Written(Property line)
    {
        var text = snapshot.TextOf(loaded.PathOf(line.Location), DocumentKind.Kconfig);
        return text?.Syntax(loaded.Tree.Dialect).StatementAt(line.Location.Line - 1) is { } statement
            ? (text, statement)
            : null;
    }

    // Null where the edit brings an error.
    private KconfigTree? Try(Edit edit)
    {
        cancellation.ThrowIfCancellationRequested();
        string path = edit.Change.Path;
        if (snapshot.TextOf(path, DocumentKind.Kconfig) is not { } text)
            return null;
        var unsaved = new Dictionary<string, Document>(loaded.Unsaved) { [path] = text.With([edit.Change]) };
        var trial = loaded.Reader.Read(unsaved);
        return trial.Workspace is not null && trial.ErrorCount <= loaded.ErrorCount ? trial.Tree : null;
    }

    private bool IsMet(Property select, KconfigTree tree)
    {
        var lines = tree.Defined(((Symbol)select.Value!).Name)!.SelectedBy
            .Where(line => line.Node.Symbol!.Name == select.Node.Symbol!.Name);
        var formula = new Formula(tree, new FormulaOptions());
        var isUnmet = formula.Circuit.Or(lines.Select(formula.IsUnmet));
        using var solver = new Solver(formula.Circuit, cancellation);
        return !solver.CanHold(isUnmet);
    }

    private sealed record Edit(string Title, TextChange Change);
}
