namespace Kconfig.Text;

/// <summary>Builds the bytes of an output file.</summary>
internal sealed class ByteWriter(int capacity = 4096)
{
    private byte[] buffer = GC.AllocateUninitializedArray<byte>(capacity);
    private int length;

    public ReadOnlyMemory<byte> Bytes => buffer.AsMemory(0, length);

    public ByteWriter Add(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Reserve(bytes.Length));
        length += bytes.Length;
        return this;
    }

    public ByteWriter Add(string text)
    {
        length += RawText.Encode(text, Reserve(text.Length * RawText.MostBytesPerChar));
        return this;
    }

    private Span<byte> Reserve(int count)
    {
        if (length + count > buffer.Length)
            Array.Resize(ref buffer, Math.Max(buffer.Length * 2, length + count));
        return buffer.AsSpan(length);
    }
}
