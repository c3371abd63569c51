using Kconfig.Syntax;

namespace Kconfig.Workflows.Formatting;

/// <summary>A line without its end, split after the blanks that open it.</summary>
internal readonly record struct Line(string Indent, string Content)
{
    public const string Blanks = " \t";

    public int Width => Indent.Aggregate(0, (width, blank) => HelpText.Advance(width, blank));

    public bool IsBlank => Content.Length == 0;

    public static Line Of(string text)
    {
        string content = text.AsSpan().TrimStart(Blanks).ToString();
        return new Line(text[..^content.Length], content);
    }

    /// <summary>Blanks after a backslash stay, as it would continue the line without them.</summary>
    public Line WithoutTrailingBlanks()
    {
        var trimmed = Content.AsSpan().TrimEnd(Blanks);
        return trimmed is [.., '\\' or '\r'] ? this : this with { Content = trimmed.ToString() };
    }

    public override string ToString() => Indent + Content;
}
