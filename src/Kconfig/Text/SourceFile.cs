namespace Kconfig.Text;

/// <summary>An input file, with plain line ends whatever its encoding was. Lines are counted only when someone asks for one.</summary>
public sealed class SourceFile
{
    private int[]? lineStarts;

    /// <exception cref="KconfigException">The bytes are not text in any supported form.</exception>
    public SourceFile(string name, byte[] bytes)
    {
        Name = name;
        try
        {
            Bytes = TextDecoder.Normalize(bytes);
        }
        catch (InvalidDataException e)
        {
            throw new KconfigException("unreadable-file", $"cannot read {name}: {e.Message}");
        }
    }

    /// <summary>The path as it was written in the <c>source</c> line or on the command line.</summary>
    public string Name { get; }

    public string Text => RawText.Decode(Bytes);

    internal byte[] Bytes { get; }

    internal int LineOf(int offset)
    {
        int index = Array.BinarySearch(lineStarts ??= FindLineStarts(), offset);
        return index >= 0 ? index + 1 : ~index;
    }

    internal int StartOfLine(int offset) => Bytes.AsSpan(0, offset).LastIndexOf((byte)'\n') + 1;

    internal int EndOfLine(int offset) => Bytes.AsSpan(offset).IndexOf((byte)'\n') is >= 0 and var length ? offset + length : Bytes.Length;

    internal string Slice(int start, int end) => RawText.Decode(Bytes.AsSpan(start..end));

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (int end = EndOfLine(0); end + 1 < Bytes.Length; end = EndOfLine(end + 1))
            starts.Add(end + 1);
        return [.. starts];
    }
}

/// <summary>A place in a file. Prints as <c>file:line</c>.</summary>
public readonly record struct Location(SourceFile File, int Offset)
{
    public int Line => File.LineOf(Offset);

    /// <summary>Counts characters from 1; a tab is one.</summary>
    public int Column => File.Slice(File.StartOfLine(Offset), Offset).Length + 1;

    public string LineText => File.Slice(File.StartOfLine(Offset), File.EndOfLine(Offset));

    public override string ToString() => $"{File.Name}:{Line}";
}
