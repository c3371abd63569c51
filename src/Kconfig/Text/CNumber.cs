namespace Kconfig.Text;

/// <summary>
/// A number read as C's <c>strtoll</c> family reads it: as far as it goes, and 0 where there are no digits.
/// </summary>
/// <param name="Value">Exact up to 100 bits, far past the point where C overflows.</param>
/// <param name="IsWhole">There were digits, and nothing after them.</param>
internal readonly record struct CNumber(Int128 Value, bool IsWhole)
{
    private const int MostBits = 100;

    /// <summary>The value as <c>strtoll</c> returns it.</summary>
    public long Saturated => (long)Int128.Clamp(Value, long.MinValue, long.MaxValue);

    /// <summary>
    /// A <paramref name="radix"/> of 0 follows C literals: <c>0x</c> is hexadecimal and a leading 0 is octal.
    /// </summary>
    public static CNumber Parse(ReadOnlySpan<char> text, int radix)
    {
        text = text.TrimStart(" \t\n\v\f\r");
        bool negative = text is ['-', ..];
        if (text is ['-' or '+', ..])
            text = text[1..];
        bool hasHexPrefix = text is ['0', 'x' or 'X', var first, ..] && char.IsAsciiHexDigit(first);
        if (hasHexPrefix && radix is 0 or 16)
        {
            radix = 16;
            text = text[2..];
        }
        else if (radix == 0)
        {
            radix = text is ['0', ..] ? 8 : 10;
        }

        Int128 value = 0;
        int count = 0;
        for (; count < text.Length && char.IsAsciiHexDigit(text[count]); count++)
        {
            int digit = DigitValue(text[count]);
            if (digit >= radix)
                break;
            value = Int128.Min(value * radix + digit, Int128.One << MostBits);
        }
        bool isWhole = count > 0 && count == text.Length;
        return new(negative ? -value : value, isWhole);
    }

    private static int DigitValue(char digit) => digit switch
    {
        <= '9' => digit - '0',
        <= 'F' => digit - 'A' + 10,
        _ => digit - 'a' + 10,
    };
}
