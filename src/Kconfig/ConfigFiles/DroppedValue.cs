using Kconfig.Text;

namespace Kconfig.ConfigFiles;

public enum DropCause
{
    UnknownSymbol,
    InvalidValue,
    Overridden,
    Dependency,
    NoPrompt,
    Selected,
    Implied,
    OutOfRange,
    Choice,
    ModulesOff,
}

/// <summary>A requested value that did not take.</summary>
/// <param name="Request">The line that asked for it.</param>
/// <param name="Actual">
/// What the symbol is instead, spelled as in a configuration; null where it has no value at all.
/// </param>
/// <param name="Cause">The kind of reason.</param>
/// <param name="Reason">The reason in words, with the places that bear on it.</param>
public sealed record DroppedValue(Request Request, string? Actual, DropCause Cause, string Reason)
{
    public Diagnostic ToDiagnostic()
    {
        string outcome = Actual is null ? "is dropped" : $"became {Actual}";
        return Diagnostic.Warning("dropped", $"{Request} {outcome}: {Reason}", Request.Location);
    }
}
