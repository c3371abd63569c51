using System.IO.Compression;
using System.Text;

namespace Kconfig.Text;

/// <summary>
/// The one place where a file, however it was saved, becomes plain bytes with LF line ends and a final newline.
/// </summary>
internal static class TextDecoder
{
    private const int ShortestGzip = 18;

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
    public static bool IsPlain(ReadOnlySpan<byte> bytes) =>
        bytes is [not 0x1F, .., (byte)'\n'] && !NeedsDecoding(bytes);

    private static bool NeedsDecoding(ReadOnlySpan<byte> bytes)
    {
        bool mayHaveByteOrderMark = bytes is [0xEF or 0xFE or 0xFF, ..];
        return mayHaveByteOrderMark || bytes.ContainsAny((byte)'\r', (byte)0);
    }

    private static byte[] Gunzip(byte[] bytes)
    {
        using var input = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
        using var output = new MemoryStream();
        var chunk = new byte[1 << 16];
        try
        {
            while (output.Length <= Limits.FileBytes)
            {
                int count = input.Read(chunk);
                if (count == 0)
                    break;
                output.Write(chunk, 0, count);
            }
        }
        catch (InvalidDataException)
        {
            throw new InvalidDataException("its gzip data is damaged");
        }
        if (output.Length > Limits.FileBytes)
            throw new InvalidDataException($"it unpacks to more than {Limits.FileBytes >> 20} MiB");
        // The stream takes a cut-off file for a short one, so compare with the length that ends a whole one.
        if (bytes.Length < ShortestGzip || StatedLength(bytes) > output.Length || output.Length == 0)
            throw new InvalidDataException("its gzip data is cut short");
        return output.ToArray();
    }

    private static uint StatedLength(byte[] gzip) => BitConverter.ToUInt32(gzip.AsSpan(^sizeof(uint)));

    private static byte[] ToUtf8(byte[] bytes)
    {
        var (encoding, markLength) = DetectEncoding(bytes);
        byte[] utf8 = encoding is null ? bytes[markLength..] : Transcode(bytes.AsSpan(markLength), encoding);
        int zero = Array.IndexOf(utf8, (byte)0);
        if (zero < 0)
            return utf8;
        int line = utf8.AsSpan(0, zero).Count((byte)'\n') + 1;
        throw new InvalidDataException($"it is not text: line {line} holds a NUL byte");
    }

    // No encoding means that the bytes stay as they are. Without a byte order mark, UTF-16 shows by its zeros.
    private static (Encoding? Encoding, int MarkLength) DetectEncoding(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => (null, 3),
        [0xFF, 0xFE, 0, 0, ..] => (Utf32(bigEndian: false), 4),
        [0, 0, 0xFE, 0xFF, ..] => (Utf32(bigEndian: true), 4),
        [0xFF, 0xFE, ..] => (Utf16(bigEndian: false), 2),
        [0xFE, 0xFF, ..] => (Utf16(bigEndian: true), 2),
        [not 0, 0, not 0, 0, ..] => (Utf16(bigEndian: false), 0),
        [0, not 0, 0, not 0, ..] => (Utf16(bigEndian: true), 0),
        _ => (null, 0),
    };

    private static UnicodeEncoding Utf16(bool bigEndian) =>
        new(bigEndian, byteOrderMark: false, throwOnInvalidBytes: true);

    private static UTF32Encoding Utf32(bool bigEndian) =>
        new(bigEndian, byteOrderMark: false, throwOnInvalidCharacters: true);

    private static byte[] Transcode(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        try
        {
            return Encoding.UTF8.GetBytes(encoding.GetString(bytes));
        }
        catch (DecoderFallbackException)
        {
            string name = encoding.WebName.ToUpperInvariant();
            throw new InvalidDataException($"it starts as {name} text but is not valid as that");
        }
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
