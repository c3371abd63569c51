using Kconfig.Analysis;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// Has the solver find the lines that a dropped line needs. They are offered only if the file, read again with them,
/// gives that line's value.
/// </summary>
internal sealed class ConfigFixes(Snapshot snapshot, Document document, CancellationToken cancellation)
{
    private const int MostNamed = 4;

    private readonly ConfigProblems problems = new(snapshot, document);
    private readonly KconfigTree tree = snapshot.Loaded.Tree;

    public IEnumerable<QuickFix> For(Problem problem)
    {
        if (snapshot.Loaded.Workspace is not { } workspace || problems.WhyNotJudged(workspace) is not null)
            return [];
        var session = snapshot.Read(workspace, document);
        var request = problems.Unmet(session).FirstOrDefault(each => each.Location.Line - 1 == problem.Span.Start.Line);
        if (request is not { IsUsable: true, Symbol: { } symbol })
            return [];
        var solution = Fixer.Solve(session.Configuration, [(symbol, request.Value)], cancellation: cancellation);
        return from fix in solution.Fixes
               where fix.Needed.Count > 0 && fix.Needed.All(change => change.To is not null)
               let changes = ChangesFor(fix, request, session)
               where Takes(workspace, document.With(changes), request)
               select new QuickFix(Title(fix), problem, changes);
    }

    private static string Title(Fix fix)
    {
        var needed = fix.Needed.Select(change => change.Symbol.Assignment(change.To));
        var lost = fix.Losses.Select(change => change.Symbol.Name);
        string loss = fix.Losses.Count > 0 ? $" (loses {Wording.List(lost, most: MostNamed)})" : "";
        return RawText.Printable($"Set {Wording.List(needed, most: MostNamed)}{loss}");
    }

    // A symbol that has a line keeps it. The others go above the line that needs them.
    private List<TextChange> ChangesFor(Fix fix, Request request, ConfSession session)
    {
        List<TextChange> changes = [];
        string added = "";
        foreach (var change in fix.Needed)
        {
            string line = Line(change);
            var present = session.Requests.Where(each => each.Symbol == change.Symbol && problems.IsOwn(each.Location));
            if (present.LastOrDefault() is { } last)
                changes.Add(new TextChange(document.Path, document.ContentOf(last.Location.Line - 1), line));
            else
                added += line + document.LineEnd;
        }
        if (added.Length > 0)
            changes.Add(new TextChange(document.Path, TextSpan.InLine(request.Location.Line - 1, 0, 0), added));
        return changes;
    }

    private string Line(Change change)
    {
        string name = tree.Prefix + change.Symbol.Name;
        if (change.GoesOff)
            return $"# {name} is not set";
        bool isString = change.Symbol.Type == SymbolType.String;
        string value = isString ? ConfigLine.Quote(change.To!, tree.Dialect) : change.To!;
        return RawText.Unicode($"{name}={value}");
    }

    private bool Takes(Workspace workspace, Document mended, Request request) =>
        DroppedValues.Holds(snapshot.Read(workspace, mended).Configuration, request.Symbol!, request.Value);
}
