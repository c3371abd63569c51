using System.Globalization;
using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Evaluation;

/// <summary>How each dialect reads, compares and clamps the text of a value.</summary>
internal static class Numbers
{
    /// <summary>The text of a string or number that has no value.</summary>
    public static string Unset(SymbolType type, Dialect dialect) => type switch
    {
        SymbolType.Int when dialect.UnsetNumbersAreZero => "0",
        SymbolType.Hex when dialect.UnsetNumbersAreZero => "0x0",
        _ => "",
    };

    /// <summary>Whether a configuration may give this text to an int or hex symbol.</summary>
    public static bool IsValid(string text, SymbolType type, Dialect dialect)
    {
        var number = CNumber.Parse(text, Radix(type));
        if (!number.IsWhole || text.Contains('\n'))
            return false;
        if (dialect.PythonNumbers)
            return type == SymbolType.Int || number.Value >= 0;
        if (type == SymbolType.Hex)
            return char.IsAsciiHexDigit(text[0]);
        string digits = text[0] == '-' ? text[1..] : text;
        return digits is "0" or [>= '1' and <= '9', ..];
    }

    /// <summary>The number that a range check sees in the text of an int or hex symbol.</summary>
    public static Int128 RangeValue(string text, SymbolType type, Dialect dialect)
    {
        var number = CNumber.Parse(text, Radix(type));
        if (dialect.PythonNumbers)
            return number.IsWhole ? number.Value : 0;
        return dialect.RangesAre32Bit ? (int)number.Saturated : number.Saturated;
    }

    /// <summary>The number that a bound stands for in a range of a symbol of type <paramref name="owner"/>.</summary>
    public static Int128 BoundValue(SymbolType owner, (SymbolType Type, string Text) bound, Dialect dialect)
    {
        bool hasOwnBase = !dialect.PythonNumbers && bound.Type is SymbolType.Int or SymbolType.Hex;
        return RangeValue(bound.Text, hasOwnBase ? bound.Type : owner, dialect);
    }

    /// <summary>
    /// What replaces <paramref name="text"/> when it lies outside the bounds; null when it lies within.
    /// </summary>
    public static string? Clamp(
        SymbolType type,
        string text,
        (SymbolType Type, string Text) low,
        (SymbolType Type, string Text) high,
        Dialect dialect)
    {
        var value = RangeValue(text, type, dialect);
        if (value < BoundValue(type, low, dialect))
            return SpellBound(type, low, dialect);
        if (value > BoundValue(type, high, dialect))
            return SpellBound(type, high, dialect);
        return null;
    }

    /// <summary>The text of a value that was clamped to this bound.</summary>
    public static string SpellBound(SymbolType type, (SymbolType Type, string Text) bound, Dialect dialect)
    {
        if (dialect.ClampKeepsSpelling)
            return bound.Text;
        var value = BoundValue(type, bound, dialect);
        if (type == SymbolType.Int || dialect.PythonNumbers)
            return Spell(value, type);
        // C prints a hex as unsigned.
        ulong unsigned = dialect.RangesAre32Bit ? (uint)value : (ulong)value;
        return Spell(unsigned, type);
    }

    /// <summary>Decimal for an int; <c>0x</c> and lower-case digits for a hex.</summary>
    public static string Spell(Int128 value, SymbolType type)
    {
        if (type != SymbolType.Hex)
            return value.ToString(CultureInfo.InvariantCulture);
        var magnitude = (UInt128)Int128.Abs(value);
        string prefix = value < 0 ? "-0x" : "0x";
        return prefix + magnitude.ToString("x", CultureInfo.InvariantCulture);
    }

    /// <summary>The sign of left minus right, as the comparison operators see it.</summary>
    public static int Compare(SymbolType leftType, string left, SymbolType rightType, string right, Dialect dialect)
    {
        bool bothStrings = leftType == SymbolType.String && rightType == SymbolType.String;
        if (bothStrings
            || ComparedValue(leftType, left, dialect) is not { } leftValue
            || ComparedValue(rightType, right, dialect) is not { } rightValue)
        {
            return RawText.Compare(left, right);
        }
        // C compares a hex with anything else as unsigned.
        if (!dialect.PythonNumbers && (leftType == SymbolType.Hex || rightType == SymbolType.Hex))
            return ((ulong)leftValue).CompareTo((ulong)rightValue);
        return leftValue.CompareTo(rightValue);
    }

    /// <summary>The number that a comparison sees; null where it compares the text.</summary>
    public static Int128? ComparedValue(SymbolType type, string text, Dialect dialect)
    {
        if (!dialect.ComparesNumbers)
            return null;
        if (type is SymbolType.Bool or SymbolType.Tristate)
            return dialect.ComparesTristatesAsNumbers ? (int)TristateLogic.Parse(text)!.Value : null;
        var (value, isWhole) = CNumber.Parse(text, Radix(type));
        if (!isWhole)
            return null;
        if (dialect.PythonNumbers)
        {
            // Python refuses what C would read as octal.
            bool isOctal = Radix(type) == 0 && value != 0 && HasLeadingZero(text);
            return isOctal ? null : value;
        }
        return FitsIn64Bits(value, type) ? value : null;
    }

    /// <summary>A hex value as C needs it.</summary>
    public static string WithHexPrefix(string text) => text is ['0', 'x' or 'X', ..] ? text : "0x" + text;

    private static bool HasLeadingZero(ReadOnlySpan<char> text) => text.TrimStart("+- ") is ['0', not ('x' or 'X'), ..];

    private static bool FitsIn64Bits(Int128 value, SymbolType type)
    {
        if (type == SymbolType.Hex)
            return Int128.Abs(value) <= ulong.MaxValue;
        return value >= long.MinValue && value <= long.MaxValue;
    }

    private static int Radix(SymbolType type) => type switch
    {
        SymbolType.Int => 10,
        SymbolType.Hex => 16,
        _ => 0,
    };
}
