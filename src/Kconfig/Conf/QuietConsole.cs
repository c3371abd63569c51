using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>Passes warnings on, shows nothing else, and answers no question.</summary>
internal sealed class QuietConsole(Action<Diagnostic>? report) : IConsole
{
    public bool IsInteractive => false;

    public void Write(string text)
    {
    }

    public string? ReadLine() => null;

    public void Report(Diagnostic diagnostic) => report?.Invoke(diagnostic);
}
