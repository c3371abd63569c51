using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>
/// The text after the <c>=</c>: what the tools make of it, and what a person meant by it. Null text stands for
/// <c>is not set</c>.
/// </summary>
internal static class ValueSpellings
{
    /// <summary>The value that the project's own tool takes; null where it ignores the line.</summary>
    public static string? Exact(Symbol symbol, string? text, Dialect dialect) => symbol.Type switch
    {
        SymbolType.Bool or SymbolType.Tristate => text switch
        {
            null or ['n', ..] => "n",
            ['y', ..] => "y",
            ['m', ..] when symbol.Type == SymbolType.Tristate => "m",
            _ => null,
        },
        _ when text is null => null,
        SymbolType.String => ConfigLine.Unquote(text, dialect)?.Text,
        SymbolType.Int or SymbolType.Hex when Numbers.IsValid(text, symbol.Type, dialect) => text,
        _ => null,
    };

    /// <summary>Text after a string's closing quote that is no comment. The tools drop it without a word.</summary>
    public static bool HasDoubtfulTail(Symbol symbol, string? text, Dialect dialect)
    {
        if (symbol.Type != SymbolType.String || ConfigLine.Unquote(text!, dialect) is not { } unquoted)
            return false;
        return unquoted.After.TrimStart() is not ("" or ['#', ..]);
    }

    /// <summary>
    /// The one plain meaning, or why there are two, or neither where the text means nothing for this type.
    /// </summary>
    public static (string? Value, string? Doubt) Meant(Symbol symbol, string? text, Dialect dialect)
    {
        if (text is null)
            return (symbol.IsLogical ? "n" : null, null);
        if (symbol.Type == SymbolType.String)
            return MeantString(symbol, text.Trim(), dialect);
        string bare = text.Split('#')[0].Trim();
        if (bare is ['"', .., '"'] or ['\'', .., '\''])
            bare = bare[1..^1];
        if (symbol.IsLogical)
        {
            bool isPlainWord = bare.ToUpperInvariant() is "Y" or "YES" or "N" or "NO" or "M";
            return (isPlainWord ? Exact(symbol, bare.ToLowerInvariant(), dialect) : null, null);
        }
        if (Exact(symbol, bare, dialect) is { } number)
            return (number, null);
        return symbol.Type == SymbolType.Int ? MeantInt(bare) : (null, null);
    }

    public static string Fault(Symbol symbol, string text, Dialect dialect) => symbol.Type switch
    {
        SymbolType.Unknown => $"{symbol} has no type",
        SymbolType.Bool => $"{symbol} is a bool, which is y or n, not '{text}'",
        SymbolType.Tristate => $"{symbol} is a tristate, which is y, m or n, not '{text}'",
        SymbolType.String when text is not ['"', ..] => $"{symbol} is a string, which needs quotes",
        SymbolType.String when dialect.EscapesStrings => "the string has no closing quote",
        SymbolType.String => "the line must end with the closing quote",
        SymbolType.Int => $"{symbol} is an int, and '{text}' is not a decimal number",
        _ => $"{symbol} is a hex, and '{text}' is not a hexadecimal number",
    };

    // A number that the tools refuse, such as +5 or 010.
    private static (string? Value, string? Doubt) MeantInt(string text)
    {
        var asDecimal = CNumber.Parse(text, 10);
        if (!asDecimal.IsWhole)
            return (null, null);
        string decimalValue = Numbers.Spell(asDecimal.Value, SymbolType.Int);
        var asLiteral = CNumber.Parse(text, 0);
        if (!asLiteral.IsWhole || asLiteral.Value == asDecimal.Value)
            return (decimalValue, null);
        string octalValue = Numbers.Spell(asLiteral.Value, SymbolType.Int);
        return (null, $"{text} could be decimal or octal: write {decimalValue} or {octalValue}");
    }

    private static (string? Value, string? Doubt) MeantString(Symbol symbol, string text, Dialect dialect)
    {
        const string doubtfulTail =
            "text follows the closing quote: write \\\" for a quote inside the string, or # before a comment";
        if (!dialect.EscapesStrings)
            text = WithoutComment(text);
        if (HasDoubtfulTail(symbol, text, dialect))
            return (null, doubtfulTail);
        if (text is ['"', ..])
            return (ConfigLine.Unquote(text, dialect)?.Text, null);
        if (text is ['\'' or '“', .., '\'' or '”'])
            return (text[1..^1], null);
        if (text.AsSpan().ContainsAny('#', '"', '\\'))
            return (null, $"without quotes it is unclear where the value of {symbol} ends: put it in quotes");
        // A bare y, m or n is left over from a time when the symbol was not a string.
        return (TristateLogic.Parse(text) is null ? text : null, null);
    }

    // Without escapes a string may hold bare quotes, so a comment is certain only after a single pair of them.
    private static string WithoutComment(string text)
    {
        if (text is not ['"', .., not '"'] || text.Count('"') != 2)
            return text;
        int end = text.LastIndexOf('"') + 1;
        return text[end..].TrimStart() is ['#', ..] ? text[..end] : text;
    }
}
