using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>A value that a line of a configuration asks for.</summary>
/// <param name="Name">Without the prefix. Empty for a line that is no assignment, whose text is then the value.</param>
/// <param name="Value">n, m, y, a number, or a string without its quotes.</param>
/// <param name="Location">The line.</param>
/// <param name="Symbol">Null where the tree defines no such name.</param>
/// <param name="Fault">Why the line is ignored, where it is.</param>
public sealed record Request(string Name, string Value, Location Location, Symbol? Symbol, string? Fault = null)
{
    internal bool IsUsable => Symbol is not null && Fault is null;

    /// <summary>
    /// "Not set" for a symbol that no longer exists is still true, so in a whole configuration it is no loss.
    /// </summary>
    internal bool IsMoot => this is { Symbol: null, Value: "n" };

    /// <summary>It is a value that one step handed to the next, and so nobody asked for it.</summary>
    internal bool IsCarried => Location.File == ConfigInput.StepBefore;

    public override string ToString()
    {
        if (Name.Length == 0)
            return "this line";
        return Symbol?.Type == SymbolType.String && Fault is null ? $"{Name}=\"{Value}\"" : $"{Name}={Value}";
    }
}
