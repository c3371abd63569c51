namespace Kconfig.Model;

/// <summary>A value of Kconfig's three-valued logic, in order.</summary>
public enum Tristate : byte
{
    N,
    M,
    Y,
}

public enum SymbolType : byte
{
    /// <summary>A constant, a name that nothing defines, or a definition without a type.</summary>
    Unknown,
    Bool,
    Tristate,
    Int,
    Hex,
    String,
}

internal static class TristateLogic
{
    public static Tristate And(this Tristate a, Tristate b) => a < b ? a : b;

    public static Tristate Or(this Tristate a, Tristate b) => a > b ? a : b;

    public static Tristate Not(this Tristate a) => (Tristate)(Tristate.Y - a);

    public static Tristate From(bool truth) => truth ? Tristate.Y : Tristate.N;

    /// <summary>Reads exactly "n", "m" or "y".</summary>
    public static Tristate? Parse(ReadOnlySpan<char> text) => text switch
    {
        "n" => Tristate.N,
        "m" => Tristate.M,
        "y" => Tristate.Y,
        _ => null,
    };
}
