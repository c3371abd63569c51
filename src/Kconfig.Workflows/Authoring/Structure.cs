using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;

namespace Kconfig.Workflows.Authoring;

/// <summary>The shape of one Kconfig file as it is written: its outline, what can be folded, and its colours.</summary>
internal sealed class Structure(Document document, KconfigText syntax)
{
    // Deeper blocks are listed side by side, since an editor reads the outline recursively.
    private const int MostDepth = 20;

    private int next;

    public IReadOnlyList<OutlineEntry> Outline()
    {
        next = 0;
        return ReadEntries(depth: 0);
    }

    public IReadOnlyList<TextSpan> Folds()
    {
        static IEnumerable<TextSpan> Spans(OutlineEntry entry) => entry.Children.SelectMany(Spans).Prepend(entry.Span);

        var helps = from statement in syntax.Statements
                    where statement.Help is not null
                    select statement.Span with { End = statement.End };
        return [.. Outline().SelectMany(Spans).Concat(helps).Where(span => span.End.Line > span.Start.Line)];
    }

    public IReadOnlyList<Highlight> Highlights(Configuration? values)
    {
        var tokens = syntax.Statements.Where(IsUnderstood).SelectMany(statement => statement.Tokens);
        var helps = syntax.Statements.Select(statement => statement.Help).OfType<TextSpan>();
        return tokens.Select(token => new Highlight(KindOf(token, values), token.Span))
            .Concat(helps.Select(span => new Highlight(HighlightKind.Help, span)))
            .Concat(syntax.Comments.Select(span => new Highlight(HighlightKind.Comment, span)))
            .SelectMany(ByLine)
            .OrderBy(highlight => (highlight.Span.Start.Line, highlight.Span.Start.Column))
            .ToList();
    }

    private static bool IsUnderstood(Statement statement) => statement.Tokens[0].Role is Role.Keyword or Role.Macro;

    private static bool OpensBlock(Keyword keyword) => keyword is Keyword.Menu or Keyword.Choice or Keyword.If;

    private static bool ClosesBlock(Keyword keyword) =>
        keyword is Keyword.Endmenu or Keyword.Endchoice or Keyword.Endif;

    private static bool OpensEntry(Keyword keyword) =>
        OpensBlock(keyword) || keyword is Keyword.Config or Keyword.Menuconfig or Keyword.Comment;

    private static bool IsAttribute(Statement line) =>
        !OpensEntry(line.Keyword) && !ClosesBlock(line.Keyword) && !KconfigText.IsSource(line.Keyword)
        && line.Tokens[0].Role != Role.Macro;

    private static HighlightKind KindOf(Token token, Configuration? values) => token.Role switch
    {
        Role.Keyword => HighlightKind.Keyword,
        Role.Definition => HighlightKind.Definition,
        Role.Reference => IsOff(token.Text, values) ? HighlightKind.SymbolOff : HighlightKind.Symbol,
        Role.Constant => HighlightKind.Constant,
        Role.Macro => HighlightKind.Macro,
        Role.Operator => HighlightKind.Operator,
        _ => HighlightKind.Text,
    };

    private static bool IsOff(string name, Configuration? values) =>
        values?.Tree.Defined(name) is { IsLogical: true } symbol && values.ValueOf(symbol) == Tristate.N;

    private IEnumerable<Highlight> ByLine(Highlight highlight)
    {
        var (start, end) = highlight.Span;
        for (int line = start.Line; line <= end.Line; line++)
        {
            int from = line == start.Line ? start.Column : 0;
            int to = line == end.Line ? end.Column : document.Line(line).Length;
            if (to > from)
                yield return highlight with { Span = TextSpan.InLine(line, from, to) };
        }
    }

    private List<OutlineEntry> ReadEntries(int depth)
    {
        List<OutlineEntry> entries = [];
        while (next < syntax.Statements.Count)
        {
            var statement = syntax.Statements[next++];
            if (depth > 0 && ClosesBlock(statement.Keyword))
                break;
            if (OpensEntry(statement.Keyword))
                entries.Add(ReadEntry(statement, depth));
        }
        return entries;
    }

    private OutlineEntry ReadEntry(Statement first, int depth)
    {
        var attributes = syntax.Statements.Skip(next).TakeWhile(IsAttribute).ToList();
        next += attributes.Count;
        var children = OpensBlock(first.Keyword) && depth < MostDepth ? ReadEntries(depth + 1) : [];
        var whole = first.Span with { End = syntax.Statements[next - 1].End };
        var heading = first.Tokens.Count > 1 ? first.Span with { Start = first.Tokens[1].Span.Start } : first.Span;
        var prompt = first.Keyword == Keyword.Choice ? attributes.Find(HasPrompt)?.Tokens[1] : null;
        string name = (prompt?.Text ?? document.Slice(heading)).Trim('"').ReplaceLineEndings(" ").Trim();
        string keyword = first.Keyword.Spelling();
        return new OutlineEntry(name.Length > 0 ? name : keyword, keyword, heading, whole, children);
    }

    private static bool HasPrompt(Statement line) =>
        line is { Keyword: Keyword.Prompt or Keyword.Bool or Keyword.Tristate, Tokens: [_, { Role: Role.Text }, ..] };
}
