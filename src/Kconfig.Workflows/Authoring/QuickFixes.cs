using Kconfig.Analysis.Checks;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Picks the fixes for a problem by its kind.</summary>
internal sealed class QuickFixes(Snapshot snapshot, Document document, CancellationToken cancellation)
{
    public IEnumerable<QuickFix> For(Problem problem) => problem.Id switch
    {
        FindingRules.UndefinedSymbol or FindingRules.UndefinedConfig => Names(problem),
        "unknown-statement" => Respell(problem, problem.Span, KeywordsNear(document.Slice(problem.Span))),
        FindingRules.DependencyLoop => new KconfigFixes(snapshot, document, cancellation).ForLoop(problem),
        FindingRules.UnmetSelect => new KconfigFixes(snapshot, document, cancellation).ForUnmetSelect(problem),
        ConfigProblems.Id => Names(problem).Concat(new ConfigFixes(snapshot, document, cancellation).For(problem)),
        _ => [],
    };

    private static IReadOnlyList<string> KeywordsNear(string word) => NearestNames.Find(word, Keywords.All);

    private IEnumerable<QuickFix> Names(Problem problem)
    {
        var loaded = snapshot.Loaded;
        var mention = document.HoldsValues
            ? Mentions.InLine(document, problem.Span.Start.Line, loaded.Tree).FirstOrDefault()
            : Mentions.At(document, problem.Span.Start, loaded.Tree);
        if (mention is null || loaded.IsKnown(mention.Name))
            return [];
        // In a Kconfig file, the prefix is the commonest slip.
        var near = loaded.Tree.Find(mention.Name) is { } meant ? [meant.Name] : loaded.NamesNear(mention.Name);
        return Respell(problem, mention.Span, near);
    }

    private IEnumerable<QuickFix> Respell(Problem problem, TextSpan span, IEnumerable<string> words) =>
        words.Select(word => new QuickFix($"Change to {word}", problem, [new TextChange(document.Path, span, word)]));
}
