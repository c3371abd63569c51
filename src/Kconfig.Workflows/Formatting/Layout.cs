using Kconfig.Dialects;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Workflows.Formatting;

/// <summary>Lays out the lines of a file. Each line that comes in gives one that goes out.</summary>
internal sealed class Layout(FormatStyle style, Dialect dialect)
{
    /// <exception cref="KconfigException">The statements are not clear.</exception>
    public List<Line> Of(SyntaxFile file)
    {
        Statement[] statements = [.. file.Statements.Select(tokens => new Statement(tokens))];
        int[] columns = Indenter.Columns(style, statements);
        List<Line> lines = [];
        foreach (var (statement, column) in statements.Zip(columns))
        {
            lines.AddRange(OwnLines(statement, column));
            lines.AddRange(HelpLines(statement.Help, column));
        }
        return lines;
    }

    // One space after the keyword. Blanks further along may line up columns, so they stay.
    private static string WithPlainKeyword(Statement statement)
    {
        var tokens = statement.Tokens;
        string content = statement.Lines[0].Content;
        if (statement.Role is Role.Aside or Role.Assignment || statement.Lines.Length > 1)
            return content;
        int keywords = statement.Word is "depends" or "visible" ? 2 : 1;
        string[] pieces = Array.ConvertAll(tokens, token => token.ToString());
        for (int i = 1; i <= keywords && i < tokens.Length; i++)
        {
            if (IsSpaced(tokens[i]))
                pieces[i] = $" {tokens[i].Text}";
        }
        return Line.Of(string.Concat(pieces).TrimEnd('\n')).Content;
    }

    private static bool IsSpaced(SyntaxToken token) =>
        token is { Kind: not SyntaxKind.EndOfLine, Before: [_, ..] } && Line.Of(token.Before).IsBlank;

    private Line[] OwnLines(Statement statement, int column)
    {
        if (statement.Role == Role.Blank)
            return [new Line("", "")];
        var first = statement.Lines[0];
        bool mayJoin = dialect.Has(Feature.JoinsAllLines);
        if (mayJoin && statement.Role == Role.Assignment && first.Content.EndsWith('\\'))
            throw Formatter.Unsure("this variable's value goes on in the next line", statement.Location);

        Line[] lines = [.. statement.Lines];
        lines[0] = new Line(style.Indent(column), WithPlainKeyword(statement));
        if (statement.BreaksInsideText)
            return lines;
        if (lines[0].Indent != first.Indent)
        {
            for (int i = 1; i < lines.Length; i++)
                lines[i] = Continued(lines[i], column - first.Width);
        }
        if (!statement.MayEndInText)
            lines[^1] = lines[^1].WithoutTrailingBlanks();
        return lines;
    }

    // Kconfiglib joins the lines with nothing between, so whether there is an indent must not change.
    private Line Continued(Line line, int shift) =>
        line.Width == 0 ? line : line with { Indent = style.Indent(Math.Max(line.Width + shift, 1)) };

    private IEnumerable<Line> HelpLines(Line[] text, int keywordColumn)
    {
        var first = Array.Find(text, line => !line.IsBlank);
        if (first.Content is null)
            return text.Select(_ => new Line("", ""));
        // The tools disagree on whether this is a help text at all.
        if (first.Width == 0)
            return text;
        int margin = HelpMargin(text, first.Width, keywordColumn);
        return text.Select(line => HelpLine(line, margin, margin - first.Width));
    }

    private int HelpMargin(Line[] text, int margin, int keywordColumn)
    {
        if (!text.Any(line => line.Content.AsSpan().TrimEnd(Line.Blanks).Contains('\t')))
            return keywordColumn + style.HelpStep;
        // Tabs inside the lines keep their widths only if the text moves by whole tab stops.
        while (margin <= keywordColumn)
            margin += FormatStyle.TabWidth;
        return margin;
    }

    private Line HelpLine(Line line, int margin, int shift)
    {
        if (line.IsBlank)
            return new Line("", "");
        // Kconfiglib takes the blanks at the end of a line for part of the text.
        if (!dialect.LastAttributeWins)
            line = line.WithoutTrailingBlanks();
        if (shift == 0 && style.Allows(line.Indent, margin))
            return line;
        return line with { Indent = style.Indent(margin) + new string(' ', line.Width + shift - margin) };
    }
}
