namespace Kconfig.Workflows.Authoring;

/// <summary>A place between two characters. Both numbers count from 0, and the column counts UTF-16 units.</summary>
public readonly record struct Position(int Line, int Column)
{
    internal bool IsBefore(Position other) => Line < other.Line || (Line == other.Line && Column < other.Column);
}

/// <summary>The text from <paramref name="Start"/> up to, but without, <paramref name="End"/>.</summary>
public readonly record struct TextSpan(Position Start, Position End)
{
    internal static TextSpan InLine(int line, int start, int end) => new(new(line, start), new(line, end));

    /// <summary>A cursor just behind a word still points at it.</summary>
    internal bool Touches(Position position) => !position.IsBefore(Start) && !End.IsBefore(position);

    internal bool SharesLineWith(TextSpan other) => Start.Line <= other.End.Line && other.Start.Line <= End.Line;
}

/// <summary>A span of the file at an absolute path.</summary>
public sealed record FileSpan(string Path, TextSpan Span);

/// <summary>Puts <paramref name="Text"/> in the place of a span of the file at an absolute path.</summary>
public sealed record TextChange(string Path, TextSpan Span, string Text);
