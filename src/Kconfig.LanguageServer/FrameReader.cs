using System.Globalization;
using System.Text;
using StreamJsonRpc.Protocol;

namespace Kconfig.LanguageServer;

/// <summary>
/// Cuts the input into messages. After a bad header it looks for the next <c>Content-Length</c>, wherever in a line
/// that starts, and never trusts a length that it has refused.
/// </summary>
internal sealed class FrameReader(Stream input)
{
    public const int MostBytes = 64 << 20;

    private const string LengthHeader = "Content-Length:";
    private const int LongestHeader = 256;

    private bool isLost;

    /// <summary>Null at the end of the input.</summary>
    /// <exception cref="MalformedMessageException">The header is bad, or the message too large.</exception>
    public byte[]? Read()
    {
        string? stated = null;
        bool hasHeader = false;
        while (ReadEndOfLine() is { } line)
        {
            int at = line.LastIndexOf(LengthHeader, StringComparison.OrdinalIgnoreCase);
            if (at >= 0)
                stated = line[(at + LengthHeader.Length)..].Trim();
            if (line.Length > 0)
                hasHeader = true;
            else if (stated is not null)
                return ReadBody(stated);
            else if (hasHeader && !isLost)
                throw Refuse("a message has no Content-Length header");
        }
        return null;
    }

    private byte[]? ReadBody(string stated)
    {
        if (stated.Length == 0 || !stated.All(char.IsAsciiDigit))
            throw Refuse($"the Content-Length '{stated}' is not a number");
        if (!int.TryParse(stated, CultureInfo.InvariantCulture, out int length) || length > MostBytes)
            throw Refuse($"a message of {stated} bytes is larger than {MostBytes >> 20} MiB");
        isLost = false;
        var body = new byte[length];
        return input.ReadAtLeast(body, length, throwOnEndOfStream: false) == length ? body : null;
    }

    private MalformedMessageException Refuse(string reason)
    {
        isLost = true;
        return new MalformedMessageException(JsonRpcErrorCode.InvalidRequest, reason);
    }

    // A line that is the body of a refused message may have any length, so only its end is kept.
    private string? ReadEndOfLine()
    {
        Span<byte> line = stackalloc byte[2 * LongestHeader];
        int length = 0;
        for (int next = input.ReadByte(); next != '\n'; next = input.ReadByte())
        {
            if (next < 0)
                return null;
            if (length == line.Length)
            {
                line[LongestHeader..].CopyTo(line);
                length = LongestHeader;
            }
            line[length++] = (byte)next;
        }
        return Encoding.Latin1.GetString(line[..length]).TrimEnd('\r');
    }
}
