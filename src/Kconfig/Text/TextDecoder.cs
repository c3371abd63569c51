using System.IO.Compression;
using System.Text;

namespace Kconfig.Text;

/// <summary>The one place where a file, however it was saved, becomes plain bytes with LF line ends and a final newline.</summary>
internal static class TextDecoder
{
    /// <exception cref="InvalidDataException">The file is damaged, too large, or not text.</exception>
    public static byte[] Normalize(byte[] bytes)
    {
        if (bytes is [0x1F, 0x8B, ..])
            bytes = Gunzip(bytes);
        if (NeedsDecoding(bytes))
            bytes = WithLineFeeds(ToUtf8(bytes));
        return bytes is [] or [.., (byte)'\n'] ? bytes : [.. bytes, (byte)'\n'];
    }

    /// <summary>Whether <see cref="Normalize"/> would leave these bytes as they are.</summary>
    public static bool IsPlain(ReadOnlySpan<byte> bytes) => bytes is [not 0x1F, .., (byte)'\n'] && !NeedsDecoding(bytes);

    private static bool NeedsDecoding(ReadOnlySpan<byte> bytes) => bytes is [0xEF or 0xFE or 0xFF, ..] || bytes.ContainsAny((byte)'\r', (byte)0);

    private static byte[] Gunzip(byte[] bytes)
    {
        using var input = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        using var output = new MemoryStream();
        var chunk = new byte[1 << 16];
        try
        {
            for (int count; output.Length <= Limits.FileBytes && (count = input.Read(chunk)) > 0;)
                output.Write(chunk, 0, count);
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("its gzip data is damaged");
        }
        if (output.Length > Limits.FileBytes)
            throw new InvalidDataException($"it unpacks to more than {Limits.FileBytes >> 20} MiB");
        // The stream takes a cut-off file for a short one, so compare with the length that ends a whole one.
        if (bytes.Length < 18 || BitConverter.ToUInt32(bytes.AsSpan(^4)) > output.Length || output.Length == 0)
            throw new InvalidDataException("its gzip data is cut short");
        return output.ToArray();
    }

    private static byte[] ToUtf8(byte[] bytes)
    {
        (Encoding? encoding, int mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(false, false, true), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false, true), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(false, false, true), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(true, false, true), 2),
            [not 0, 0, not 0, 0, ..] => (new UnicodeEncoding(false, false, true), 0),
            [0, not 0, 0, not 0, ..] => ((Encoding?)new UnicodeEncoding(true, false, true), 0),
            _ => (null, 0),
        };
        try
        {
            bytes = encoding is null ? bytes[mark..] : Encoding.UTF8.GetBytes(encoding.GetString(bytes.AsSpan(mark)));
        }
        catch (DecoderFallbackException)
        {
            throw new InvalidDataException($"it starts as {encoding!.WebName.ToUpperInvariant()} text but is not valid as that");
        }
        int zero = Array.IndexOf(bytes, (byte)0);
        return zero < 0
            ? bytes
            : throw new InvalidDataException($"it is not text: line {bytes.AsSpan(0, zero).Count((byte)'\n') + 1} holds a NUL byte");
    }

    private static byte[] WithLineFeeds(byte[] bytes)
    {
        // A lone CR ends a line only in a file that has no LF; elsewhere it may be part of a value.
        bool crOnly = !bytes.AsSpan().Contains((byte)'\n');
        int length = 0;
        for (int i = 0; i < bytes.Length; i++)
        {
            byte b = bytes[i];
            if (b == '\r' && crOnly)
                b = (byte)'\n';
            while (b == '\n' && length > 0 && bytes[length - 1] == '\r')
                length--;
            bytes[length++] = b;
        }
        return bytes.AsSpan(0, length).TrimEnd((byte)'\r').ToArray();
    }
}
