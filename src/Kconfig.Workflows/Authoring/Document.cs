using System.Text;
using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>One version of a file's text, as an editor holds it. A line ends with LF, CRLF or CR.</summary>
public sealed class Document
{
    private readonly List<int> lineStarts;
    private KconfigText? syntax;

    /// <param name="path">An absolute path. The file need not exist.</param>
    /// <param name="text">All of it.</param>
    /// <param name="version">The editor's own count.</param>
    /// <param name="fallback">What it is, if its name does not tell.</param>
    public Document(string path, string text, int version = 0, DocumentKind fallback = DocumentKind.Other)
        : this(RealPath(path), DocumentKinds.Of(path, fallback), text, version)
    {
    }

    private Document(string path, DocumentKind kind, string text, int version)
    {
        Path = path;
        Kind = kind;
        Text = text;
        Version = version;
        lineStarts = FindLineStarts(text);
    }

    /// <summary>With links resolved, like every path in an answer.</summary>
    public string Path { get; }

    public DocumentKind Kind { get; }

    public string Text { get; }

    public int Version { get; }

    internal int LineCount => lineStarts.Count;

    internal string LineEnd => Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n";

    internal bool HoldsValues => Kind is DocumentKind.Configuration or DocumentKind.Defconfig or DocumentKind.Fragment;

    // What the engine reads: UTF-8, with the same lines and columns.
    private byte[] Bytes => field ??= Encoding.UTF8.GetBytes(PlainText());

    /// <summary>The path by which answers name this file, which need not exist.</summary>
    public static string RealPath(string path)
    {
        path = System.IO.Path.GetFullPath(path);
        if (System.IO.Path.Exists(path) || System.IO.Path.GetDirectoryName(path) is not { } folder)
            return Posix.RealPath(path);
        return System.IO.Path.Join(RealPath(folder), System.IO.Path.GetFileName(path));
    }

    /// <summary>The next version. A place past the end of a line or of the text means that end.</summary>
    /// <param name="span">What is replaced; null for everything.</param>
    /// <param name="text">What takes its place.</param>
    /// <param name="version">The editor's own count.</param>
    public Document Changed(TextSpan? span, string text, int version)
    {
        if (span is not var (start, end))
            return new Document(Path, Kind, text, version);
        int from = OffsetOf(start);
        int to = Math.Max(from, OffsetOf(end));
        return new Document(Path, Kind, string.Concat(Text.AsSpan(0, from), text, Text.AsSpan(to)), version);
    }

    /// <summary>The file as it is saved; null where it is missing, unreadable or not text.</summary>
    /// <remarks>Each byte that is not UTF-8 becomes one character, as in an editor.</remarks>
    internal static Document? Read(string path, DocumentKind kind)
    {
        try
        {
            if (FileStatus.Of(path).Kind != FileKind.Regular || new DiskFileSystem("/").Read(path) is not { } bytes)
                return null;
            return new Document(path, kind, RawText.Unicode(new SourceFile(path, bytes).Text), version: 0);
        }
        catch (KconfigException)
        {
            return null;
        }
    }

    internal bool IsSaved() => Read(Path, Kind) is { } saved && saved.Bytes.AsSpan().SequenceEqual(Bytes);

    internal Document With(IEnumerable<TextChange> changes)
    {
        var lastFirst = changes.OrderBy(change => OffsetOf(change.Span.Start)).Reverse();
        return lastFirst.Aggregate(this, (text, change) => text.Changed(change.Span, change.Text, Version));
    }

    /// <summary>For a text with the same lines in another layout. The last change takes all that is left.</summary>
    internal IEnumerable<TextChange> ChangesTo(Document other)
    {
        int last = Math.Min(LineCount, other.LineCount) - 1;
        for (int line = 0; line < last; line++)
        {
            if (Line(line) != other.Line(line))
                yield return new TextChange(Path, TextSpan.InLine(line, 0, Line(line).Length), other.Line(line));
        }
        string rest = other.Text[other.lineStarts[last]..];
        if (Text[lineStarts[last]..] != rest)
            yield return new TextChange(Path, new(new(last, 0), new(LineCount - 1, Line(LineCount - 1).Length)), rest);
    }

    /// <summary>Without its end; empty where there is no such line.</summary>
    internal string Line(int line) => line >= 0 && line < LineCount ? Text[lineStarts[line]..EndOf(line)] : "";

    internal string Before(Position position)
    {
        string line = Line(position.Line);
        return line[..Math.Clamp(position.Column, 0, line.Length)];
    }

    internal string Slice(TextSpan span) => Text[OffsetOf(span.Start)..OffsetOf(span.End)];

    internal string IndentOf(int line) => Line(line)[..ContentOf(line).Start.Column];

    /// <summary>A line without the blanks around it.</summary>
    internal TextSpan ContentOf(int line)
    {
        string text = Line(line).TrimEnd();
        return TextSpan.InLine(line, text.Length - text.TrimStart().Length, text.Length);
    }

    internal SourceFile AsSource(string name) => new(name, Bytes, Bytes.Length, isLent: false);

    internal KconfigText Syntax(Dialect dialect)
    {
        var known = syntax;
        if (known is null || known.Dialect.Features != dialect.Features)
            syntax = known = new KconfigText(AsSource(Path), dialect);
        return known;
    }

    private static List<int> FindLineStarts(ReadOnlySpan<char> text)
    {
        List<int> starts = [0];
        while (text[starts[^1]..].IndexOfAny('\r', '\n') is >= 0 and var distance)
        {
            int end = starts[^1] + distance;
            starts.Add(end + (text[end..].StartsWith("\r\n") ? 2 : 1));
        }
        return starts;
    }

    private int EndOf(int line)
    {
        if (line == LineCount - 1)
            return Text.Length;
        int start = lineStarts[line];
        return start + Text.AsSpan(start, lineStarts[line + 1] - start).IndexOfAny('\r', '\n');
    }

    private int OffsetOf(Position position)
    {
        if (position.Line < 0)
            return 0;
        if (position.Line >= LineCount)
            return Text.Length;
        int start = lineStarts[position.Line];
        return start + Math.Clamp(position.Column, 0, EndOf(position.Line) - start);
    }

    private string PlainText()
    {
        string text = Text.Replace("\r\n", "\n").Replace('\r', '\n');
        // A blank keeps the columns that an editor counts with a byte order mark.
        if (text.StartsWith('\uFEFF'))
            text = $" {text[1..]}";
        return text.EndsWith('\n') ? text : text + "\n";
    }
}
