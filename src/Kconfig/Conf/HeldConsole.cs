using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>Keeps what a run says, for the caller to show later or not at all. It answers no question.</summary>
internal sealed class HeldConsole : IConsole
{
    public List<string> Output { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    public bool IsInteractive => false;

    public void Write(string text) => Output.Add(text);

    public string? ReadLine() => null;

    public void Report(Diagnostic diagnostic) => Diagnostics.Add(diagnostic);
}
