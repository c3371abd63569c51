using System.Text.RegularExpressions;
using Kconfig.Analysis;
using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>Words an entry as it now stands, with a link on each symbol that is named.</summary>
internal sealed partial class Details(Editor editor, int width)
{
    private const int LabelWidth = 12;

    private Symbol? subject;

    private Configuration Current => editor.Session.Current;

    private SymbolFacts Describer => new(Current);

    /// <summary>The most useful lines come first, since a small pane shows few.</summary>
    public IEnumerable<Line> Of(MenuNode node) => node.Symbol is { } symbol and not Choice ? Of(symbol) : OfBlock(node);

    public IEnumerable<Line> Of(Cause cause, int depth = 0)
    {
        string bullet = depth == 0 ? "" : "- ".PadLeft(2 * depth);
        var line = new Line(bullet, Style.Faint).Add(Linked(cause.Text)).Add(Place(cause.Location));
        return line.Wrap(width, 2 * depth).Concat(cause.Because.SelectMany(reason => Of(reason, depth + 1)));
    }

    public IEnumerable<Line> Labelled(string label, Line text) =>
        new Line(label.PadRight(LabelWidth), Style.Accent).Add(text).Wrap(width, LabelWidth);

    /// <summary>Text with a link on each name of a symbol that <paramref name="accepts"/> allows.</summary>
    public Line Linked(string text, Style style = Style.Plain, Func<string, bool>? accepts = null)
    {
        var line = new Line();
        int done = 0;
        foreach (Match word in Name().Matches(text))
        {
            if (word.Value[0] == '"' || accepts?.Invoke(word.Value) == false)
                continue;
            if (Current.Tree.Find(word.Value) is not { } symbol || symbol == subject)
                continue;
            line.Add(text[done..word.Index], style);
            void Follow() => editor.Open(new DetailsPage(editor, symbol.Nodes.First()));
            line.Add(word.Value, style | Style.Underline, Follow, symbol);
            done = word.Index + word.Length;
        }
        return line.Add(text[done..], style);
    }

    private IEnumerable<Line> Of(Symbol symbol)
    {
        subject = symbol;
        var why = new Explainer(Current).Why(symbol);
        var heading = new Line(symbol.Assignment(Current.WrittenText(symbol)), Style.Bold)
            .Add($"  {symbol.Type.Spelling()}, {Describer.Standing(symbol)}", Style.Faint);
        var help = Spaced([.. symbol.Nodes.Select(node => node.Help).Distinct().Select(Help)]);
        var facts = Facts(Describer.Of(symbol));
        var causes = Of(why).Prepend(new Line("Why", Style.Accent));
        if (Current.IsChangeable(symbol))
            return Spaced(heading.Wrap(width), help, facts, causes);
        // Where it cannot be changed, the reason matters more than the help.
        // The heading has given the "NAME=value: " already.
        string reason = why.Text[(why.Text.IndexOf(": ", StringComparison.Ordinal) + 2)..];
        return Spaced([.. heading.Wrap(width), .. Linked(reason).Wrap(width)], facts, causes, help);
    }

    // A menu, a comment or a choice.
    private IEnumerable<Line> OfBlock(MenuNode node)
    {
        string kind = node.Kind.ToString().ToLowerInvariant() + (Current.IsVisible(node) ? "" : ", hidden");
        var heading = new Line(node.Prompt ?? "", Style.Bold).Add($"  {kind}", Style.Faint);
        return Spaced(heading.Wrap(width), Help(node.Help), Facts(Describer.Of(node)));
    }

    private IEnumerable<Line> Facts(IEnumerable<SymbolFact> facts)
    {
        string? labelAbove = null;
        foreach (var fact in facts)
        {
            var text = TextOf(fact).Add(Place(fact.Location));
            foreach (var line in Labelled(fact.Label == labelAbove ? "" : fact.Label, text))
                yield return line;
            labelAbove = fact.Label;
        }
    }

    private Line TextOf(SymbolFact fact) => fact switch
    {
        { Holds: false, Label: SymbolFacts.DependsOn or "visible" } =>
            Linked($"✗ {fact.Text}", Style.Bad | Style.Bold),
        { Holds: false } => Linked(fact.Text, Style.Faint),
        { Holds: null, Symbols: [] } => new Line(fact.Text),
        _ => Linked(fact.Text),
    };

    // Help is wrapped for some 72 columns, so a narrower pane joins each plain paragraph and wraps it anew.
    private IEnumerable<Line> Help(string? help)
    {
        if (help is null)
            return [];
        help = help.Trim('\n').Replace("\t", "        ");
        if (help.Split('\n').Any(line => line.Length > width))
            help = SoftBreak().Replace(help, " ");
        // In prose, a word such as USB or PCI is seldom meant as the symbol.
        static bool LooksLikeSymbol(string word) => word.Contains('_');
        static int IndentOf(string line) => line.Length - line.TrimStart().Length;
        return help.Split('\n').SelectMany(line => Linked(line, accepts: LooksLikeSymbol).Wrap(width, IndentOf(line)));
    }

    // A blank line between the sections that are not empty. It is lazy, so a small pane words no more than it shows.
    private static IEnumerable<Line> Spaced(params IEnumerable<Line>[] sections)
    {
        bool isFirst = true;
        foreach (var (index, line) in sections.SelectMany(section => section.Index()))
        {
            if (index == 0 && !isFirst)
                yield return new Line();
            isFirst = false;
            yield return line;
        }
    }

    private static Line Place(Location? location) => new(location is { } at ? $"  ({at})" : "", Style.Faint);

    // Quoted text is matched so that it is passed over.
    [GeneratedRegex("\"[^\"]*\"|[A-Za-z0-9_]+")]
    private static partial Regex Name();

    [GeneratedRegex(@"(?<=^\S.{39,})\n(?=[^\s*-])", RegexOptions.Multiline)]
    private static partial Regex SoftBreak();
}
