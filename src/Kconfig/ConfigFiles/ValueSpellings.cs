using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The text after the <c>=</c>: what the tools make of it, and what a person meant by it. Null text stands for <c>is not set</c>.</summary>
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
    public static bool HasDoubtfulTail(Symbol symbol, string? text, Dialect dialect) =>
        symbol.Type == SymbolType.String && ConfigLine.Unquote(text!, dialect)?.After.TrimStart() is not (null or "" or ['#', ..]);

    /// <summary>The one plain meaning, or why there are two, or neither where the text means nothing for this type.</summary>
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
            return (bare.ToUpperInvariant() is "Y" or "YES" or "N" or "NO" or "M" ? Exact(symbol, bare.ToLowerInvariant(), dialect) : null, null);
        if (Exact(symbol, bare, dialect) is { } number)
            return (number, null);
        if (symbol.Type != SymbolType.Int || CNumber.Parse(bare, 10) is not { IsWhole: true } tens)
            return (null, null);
        return CNumber.Parse(bare, 0) is { IsWhole: true } eights && eights.Value != tens.Value
            ? (null, $"{bare} could be decimal or octal: write {Numbers.Spell(tens.Value, symbol.Type)} or {Numbers.Spell(eights.Value, symbol.Type)}")
            : (Numbers.Spell(tens.Value, symbol.Type), null);
    }

    public static string Fault(Symbol symbol, string text, Dialect dialect) => symbol.Type switch
    {
        SymbolType.Unknown => $"{symbol} has no type",
        SymbolType.Bool => $"{symbol} is a bool, which is y or n, not '{text}'",
        SymbolType.Tristate => $"{symbol} is a tristate, which is y, m or n, not '{text}'",
        SymbolType.String when text is ['"', ..] => dialect.EscapesStrings ? "the string has no closing quote" : "the line must end with the closing quote",
        SymbolType.String => $"{symbol} is a string, which needs quotes",
        SymbolType.Int => $"{symbol} is an int, and '{text}' is not a decimal number",
        _ => $"{symbol} is a hex, and '{text}' is not a hexadecimal number",
    };

    private static (string? Value, string? Doubt) MeantString(Symbol symbol, string text, Dialect dialect)
    {
        if (!dialect.EscapesStrings && text is ['"', .., not '"'] && text.Count('"') == 2 && text[(text.LastIndexOf('"') + 1)..].TrimStart() is ['#', ..])
            text = text[..(text.LastIndexOf('"') + 1)];
        if (HasDoubtfulTail(symbol, text, dialect))
            return (null, "text follows the closing quote: write \\\" for a quote inside the string, or # before a comment");
        if (text is ['"', ..])
            return (ConfigLine.Unquote(text, dialect)?.Text, null);
        if (text is ['\'' or '“', .., '\'' or '”'])
            return (text[1..^1], null);
        if (text.AsSpan().ContainsAny('#', '"', '\\'))
            return (null, $"without quotes it is unclear where the value of {symbol} ends: put it in quotes");
        // A bare y, m or n is left over from a time when the symbol was not a string.
        return (TristateLogic.Parse(text) is null ? text : null, null);
    }
}
