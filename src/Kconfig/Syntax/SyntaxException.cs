using Kconfig.Text;

namespace Kconfig.Syntax;

/// <summary>Abandons one statement. The parser records it and carries on at the next line.</summary>
internal sealed class SyntaxException(Diagnostic diagnostic) : Exception(diagnostic.Message)
{
    public SyntaxException(string id, string message, Location location)
        : this(Diagnostic.Error(id, message, location))
    {
    }

    public Diagnostic Diagnostic { get; } = diagnostic;
}
