using Kconfig.Text;

namespace Kconfig.Workflows.Formatting;

/// <summary>Works out the column at which each statement of a file starts.</summary>
internal sealed class Indenter
{
    private readonly FormatStyle style;
    private readonly Statement[] statements;
    private readonly int[] columns;
    private readonly Stack<Statement> blocks = [];

    // Where the statements of the innermost block start.
    private int margin;

    // Where the attributes of the last entry start.
    private int attributes;

    private Indenter(FormatStyle style, Statement[] statements)
    {
        this.style = style;
        this.statements = statements;
        columns = new int[statements.Length];
        attributes = style.Step;
    }

    /// <exception cref="KconfigException">The blocks do not nest.</exception>
    public static int[] Columns(FormatStyle style, Statement[] statements)
    {
        var indenter = new Indenter(style, statements);
        indenter.PlaceStatements();
        indenter.PlaceAsides();
        return indenter.columns;
    }

    private void PlaceStatements()
    {
        for (int i = 0; i < statements.Length; i++)
            columns[i] = Place(statements[i]);
        if (blocks.TryPeek(out var open))
            throw Formatter.Unsure($"this block has no 'end{open.Word}' in its file", open.Location);
    }

    private int Place(Statement statement)
    {
        int column = margin;
        switch (statement.Role)
        {
            case Role.Attribute:
                return attributes;
            case Role.Source when style.MayIndentSources && statement.Lines[0].Width > 0:
                return margin + style.Step;
            case Role.Entry:
                attributes = margin + style.Step;
                break;
            case Role.Opening:
                Open(statement);
                break;
            case Role.Closing:
                Close(statement);
                return margin;
        }
        return column;
    }

    private void Open(Statement block)
    {
        if (margin > Limits.BlockDepth * style.Step)
            throw Formatter.Unsure($"blocks nest more than {Limits.BlockDepth} deep", block.Location);
        attributes = margin + style.Step;
        margin += StepOf(block);
        if (block.Word != "mainmenu")
            blocks.Push(block);
    }

    private void Close(Statement end)
    {
        if (!blocks.TryPop(out var block))
            throw Formatter.Unsure($"this '{end.Word}' closes nothing that was opened in its file", end.Location);
        if (end.Word != $"end{block.Word}")
            throw Formatter.Unsure($"the block at {block.Location} needs 'end{block.Word}' here", end.Location);
        margin -= StepOf(block);
    }

    private int StepOf(Statement block) => style.NestingBlocks.Contains(block.Word) ? style.Step : 0;

    private void PlaceAsides()
    {
        // An aside goes with the statement below it. Above an end or at the foot, it is part of the open block.
        int? below = null;
        for (int i = statements.Length - 1; i >= 0; i--)
        {
            if (statements[i].Role == Role.Aside)
                columns[i] = below ?? columns[i];
            else if (statements[i].Role != Role.Blank)
                below = statements[i].Role == Role.Closing ? null : columns[i];
        }
        for (int i = 0; i < statements.Length; i++)
        {
            if (statements[i].Role == Role.Aside)
                columns[i] = PlaceAside(i);
        }
    }

    private int PlaceAside(int i)
    {
        int width = statements[i].Lines[0].Width;
        // A comment at the very margin is a heading, or a line that is switched off.
        if (width == 0)
            return 0;
        if (i == 0 || statements[i - 1] is not { Role: not Role.Blank } above)
            return columns[i];
        int depth = width - above.Lines[0].Width;
        bool continuesRemark = above is { HasComment: true, Role: not Role.Aside, Help: [] };
        if (continuesRemark && depth > FormatStyle.TabWidth)
            return columns[i - 1] + depth;
        bool goesWithAbove = above.Role is Role.Attribute or Role.Aside && above.Lines[0].Width > 0 && depth >= 0;
        return goesWithAbove ? columns[i - 1] : columns[i];
    }
}
