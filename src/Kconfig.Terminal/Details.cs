using System.Text.RegularExpressions;

namespace Kconfig.MenuConfig;

/// <summary>Words an entry as it now stands, with a link on each symbol that is named.</summary>
internal sealed partial class Details(Editor editor, int width)
{
    private const int LabelWidth = 12;

    private Symbol? subject;

    private Configuration Current => editor.Document.Current;

    /// <summary>The most useful lines come first, since a small pane shows few.</summary>
    public IEnumerable<Line> Of(MenuNode node) => node.Symbol is { } symbol and not Choice ? Of(symbol) : OfBlock(node);

    public IEnumerable<Line> Of(Cause cause, int depth = 0)
    {
        var line = new Line(depth == 0 ? "" : new string(' ', 2 * depth - 2) + "- ", Style.Faint).Add(Linked(cause.Text)).Add(Place(cause.Location));
        return line.Wrap(width, 2 * depth).Concat(cause.Because.SelectMany(reason => Of(reason, depth + 1)));
    }

    public IEnumerable<Line> Labelled(string label, Line text) =>
        new Line(label.PadRight(LabelWidth), Style.Accent).Add(text).Wrap(width, LabelWidth);

    public Line Linked(string text, Style style = Style.Plain, Func<string, bool>? accepts = null)
    {
        var (line, done) = (new Line(), 0);
        foreach (Match word in Name().Matches(text))
        {
            if (word.Value[0] == '"' || accepts?.Invoke(word.Value) == false || Current.Tree.Find(word.Value) is not { } symbol || symbol == subject)
                continue;
            line.Add(text[done..word.Index], style)
                .Add(word.Value, style | Style.Underline, () => editor.Open(new DetailsPage(editor, symbol.Nodes.First())), symbol);
            done = word.Index + word.Length;
        }
        return line.Add(text[done..], style);
    }

    private IEnumerable<Line> Of(Symbol symbol)
    {
        subject = symbol;
        var why = new Explainer(Current).Why(symbol);
        var heading = new Line(symbol.Assignment(Current.WrittenText(symbol)), Style.Bold)
            .Add($"  {symbol.Type.Spelling()}, {SymbolFacts.Standing(Current, symbol)}", Style.Faint);
        string reason = why.Text[(why.Text.IndexOf(": ", StringComparison.Ordinal) + 2)..];
        var help = Spaced([.. symbol.Nodes.Select(node => node.Help).Distinct().Select(Help)]);
        var facts = Facts(SymbolFacts.Of(Current, symbol));
        var causes = Of(why).Prepend(new Line("Why", Style.Accent));
        return Current.IsChangeable(symbol)
            ? Spaced(heading.Wrap(width), help, facts, causes)
            : Spaced([.. heading.Wrap(width), .. Linked(reason).Wrap(width)], facts, causes, help);
    }

    private IEnumerable<Line> OfBlock(MenuNode node)
    {
        var needs = Blockers.DependencyLines(node).SelectMany(line => line.Condition!.Operands(ExprKind.And).Select(part =>
            new SymbolFact(SymbolFacts.DependsOn, Blockers.WithValues(Current, part), line.Location, Current.Evaluate(part) != Tristate.N, [])));
        string kind = node.Kind.ToString().ToLowerInvariant() + (Current.IsVisible(node) ? "" : ", hidden");
        return Spaced(
            new Line(node.Prompt ?? "", Style.Bold).Add($"  {kind}", Style.Faint).Wrap(width),
            Help(node.Help),
            Facts(node.Symbol is { } choice ? SymbolFacts.Of(Current, choice) : [new("defined at", node.Location.ToString(), null, null, []), .. needs]));
    }

    private IEnumerable<Line> Facts(IEnumerable<SymbolFact> facts)
    {
        string? label = null;
        foreach (var fact in facts)
        {
            bool blocks = fact is { Holds: false, Label: SymbolFacts.DependsOn or "visible" };
            var style = blocks ? Style.Bad | Style.Bold : fact.Holds == false ? Style.Faint : Style.Plain;
            var text = fact.Holds is null && fact.Symbols.Count == 0 ? new Line(fact.Text) : Linked(fact.Text, style);
            foreach (var line in Labelled(fact.Label == label ? "" : fact.Label, new Line(blocks ? "✗ " : "", style).Add(text).Add(Place(fact.Location))))
                yield return line;
            label = fact.Label;
        }
    }

    // Help is wrapped for some 72 columns, so a narrower pane joins the lines of each plain paragraph and wraps them anew.
    private IEnumerable<Line> Help(string? help)
    {
        if (help is null)
            return [];
        help = help.Trim('\n').Replace("\t", "        ");
        if (help.Split('\n').Any(line => line.Length > width))
            help = SoftBreak().Replace(help, " ");
        return help.Split('\n').SelectMany(line => Linked(line, accepts: word => word.Contains('_')).Wrap(width, line.Length - line.TrimStart().Length));
    }

    private static IEnumerable<Line> Spaced(params IEnumerable<Line>[] sections) =>
        sections.SelectMany(section => section.SelectMany((line, index) => index == 0 ? [new Line(), line] : new[] { line })).Skip(1);

    private static Line Place(Location? location) => new(location is { } at ? $"  ({at})" : "", Style.Faint);

    // Quoted text is matched so that it is passed over.
    [GeneratedRegex("\"[^\"]*\"|[A-Za-z0-9_]+")]
    private static partial Regex Name();

    [GeneratedRegex(@"(?<=^\S.{39,})\n(?=[^\s*-])", RegexOptions.Multiline)]
    private static partial Regex SoftBreak();
}
