using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Kconfig.Text;

/// <summary>
/// Converts between bytes and strings without loss. Text is read as UTF-8, and each byte that is not valid UTF-8
/// travels as a lone surrogate (U+DC80 to U+DCFF), so Latin-1 in a tree reaches the output unchanged.
/// </summary>
public static class RawText
{
    internal const int MostBytesPerChar = 3;

    private const int EscapeBase = 0xDC00;
    private const char FirstEscape = '\uDC80';
    private const char LastEscape = '\uDCFF';

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8.GetString(bytes);
        var chars = new char[bytes.Length];
        int length = 0;
        while (true)
        {
            var room = chars.AsSpan(length);
            var status = Utf8.ToUtf16(bytes, room, out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
                return new string(chars, 0, length);
            chars[length++] = (char)(EscapeBase + bytes[read]);
            bytes = bytes[(read + 1)..];
        }
    }

    public static byte[] Encode(ReadOnlySpan<char> text)
    {
        var bytes = new byte[Encoding.UTF8.GetByteCount(text)];
        int length = Encode(text, bytes);
        return length == bytes.Length ? bytes : bytes[..length];
    }

    /// <summary>
    /// Makes text safe to show: control characters become escapes, and stray bytes are read as Latin-1.
    /// </summary>
    public static string Printable(string text) => Unicode(WithVisibleControls(text));

    /// <summary>Turns control characters into escapes, but for newlines and tabs. All other bytes are kept.</summary>
    public static string WithVisibleControls(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
            return text;
        var shown = new StringBuilder();
        string readable = Unicode(text);
        for (int i = 0; i < text.Length; i++)
        {
            char c = readable[i];
            if (char.IsControl(c) && c is not ('\n' or '\t'))
                shown.Append("\\x").Append(Convert.ToHexStringLower([(byte)c]));
            else
                shown.Append(text[i]);
        }
        return shown.ToString();
    }

    /// <summary>
    /// Gives valid Unicode, for formats such as JSON that allow nothing else. Stray bytes are read as Latin-1.
    /// </summary>
    public static string Unicode(string text)
    {
        if (!text.AsSpan().ContainsAnyInRange(FirstEscape, LastEscape))
            return text;
        var chars = text.ToCharArray();
        for (int i = 0; i < chars.Length; i++)
        {
            bool endsPair = i > 0 && char.IsHighSurrogate(chars[i - 1]);
            if (chars[i] is >= FirstEscape and <= LastEscape && !endsPair)
                chars[i] = (char)(chars[i] - EscapeBase);
        }
        return new string(chars);
    }

    /// <summary>Orders two texts as C's <c>strcmp</c> orders their bytes.</summary>
    internal static int Compare(string left, string right) =>
        Ascii.IsValid(left) && Ascii.IsValid(right)
            ? string.CompareOrdinal(left, right)
            : Encode(left).AsSpan().SequenceCompareTo(Encode(right));

    /// <summary>The destination needs room for <see cref="MostBytesPerChar"/> bytes per character.</summary>
    internal static int Encode(ReadOnlySpan<char> text, Span<byte> bytes)
    {
        int length = 0;
        while (true)
        {
            var room = bytes[length..];
            var status = Utf8.FromUtf16(text, room, out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (status == OperationStatus.Done)
                return length;
            bytes[length++] = (byte)text[read];
            text = text[(read + 1)..];
        }
    }
}
