namespace Kconfig.Text;

/// <summary>
/// An input file, with plain line ends whatever its encoding was. Lines are counted only when someone asks for one.
/// </summary>
public sealed class SourceFile
{
    private byte[]? buffer;
    private int[]? lineStarts;
    private Func<string, SourceFile?>? reopen;
    private bool isLent;

    /// <exception cref="KconfigException">The bytes are not text in any supported form.</exception>
    public SourceFile(string name, byte[] bytes)
    {
        Name = name;
        try
        {
            buffer = TextDecoder.Normalize(bytes);
            Length = buffer.Length;
        }
        catch (InvalidDataException e)
        {
            throw new KconfigException("unreadable-file", $"cannot read {name}: {e.Message}");
        }
    }

    /// <summary>
    /// For bytes that <see cref="TextDecoder.IsPlain"/> has passed. A buffer that is lent comes back through
    /// <see cref="Forget"/>.
    /// </summary>
    internal SourceFile(string name, byte[] buffer, int length, bool isLent)
    {
        Name = name;
        Length = length;
        this.buffer = buffer;
        this.isLent = isLent;
    }

    /// <summary>The path as it was written in the <c>source</c> line or on the command line.</summary>
    public string Name { get; }

    public string Text => RawText.Decode(Bytes);

    internal int Length { get; }

    internal ReadOnlySpan<byte> Bytes => Buffer.AsSpan(0, Length);

    /// <summary>Starts with <see cref="Bytes"/>, and may be longer.</summary>
    internal byte[] Buffer => buffer ??= ReadAgain();

    /// <summary>
    /// Gives back a buffer that was lent. Whoever wants the text later gets it from <paramref name="open"/>.
    /// </summary>
    internal byte[]? Forget(Func<string, SourceFile?> open)
    {
        if (!isLent)
            return null;
        byte[]? lent = buffer;
        buffer = null;
        reopen = open;
        isLent = false;
        return lent;
    }

    internal int LineOf(int offset)
    {
        lineStarts ??= FindLineStarts();
        int index = Array.BinarySearch(lineStarts, offset);
        return index >= 0 ? index + 1 : ~index;
    }

    internal int StartOfLine(int offset) => Bytes[..offset].LastIndexOf((byte)'\n') + 1;

    internal int EndOfLine(int offset)
    {
        int distance = Bytes[offset..].IndexOf((byte)'\n');
        return distance >= 0 ? offset + distance : Length;
    }

    internal string Slice(int start, int end) => RawText.Decode(Bytes[start..end]);

    // Only messages rest on this text, so a file that has changed meanwhile is no reason to fail.
    // It is cut or padded to keep offsets valid.
    private byte[] ReadAgain()
    {
        var bytes = new byte[Length];
        Array.Fill(bytes, (byte)' ');
        try
        {
            if (reopen!(Name) is { } now)
                now.Bytes[..Math.Min(Length, now.Length)].CopyTo(bytes);
        }
        catch (KconfigException)
        {
            // The blanks stand in.
        }
        bytes[^1] = (byte)'\n';
        return bytes;
    }

    private int[] FindLineStarts()
    {
        List<int> starts = [0];
        for (int start = EndOfLine(0) + 1; start < Length; start = EndOfLine(start) + 1)
            starts.Add(start);
        return [.. starts];
    }
}
