namespace Kconfig.Model;

/// <summary>Values and types as Kconfig files spell them.</summary>
public static class Spellings
{
    public static string Spelling(this Tristate value) => value switch
    {
        Tristate.N => "n",
        Tristate.M => "m",
        _ => "y",
    };

    public static string Spelling(this SymbolType type) => type switch
    {
        SymbolType.Bool => "bool",
        SymbolType.Tristate => "tristate",
        SymbolType.Int => "int",
        SymbolType.Hex => "hex",
        SymbolType.String => "string",
        _ => "unknown",
    };
}
