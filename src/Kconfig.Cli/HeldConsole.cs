namespace Kconfig.Cli;

/// <summary>Keeps what a run says, so that runs side by side can be told in order.</summary>
internal sealed class HeldConsole : IConsole
{
    public List<string> Output { get; } = [];

    public List<Diagnostic> Diagnostics { get; } = [];

    public bool IsInteractive => false;

    public void Write(string text) => Output.Add(text);

    public string? ReadLine() => null;

    public void Report(Diagnostic diagnostic) => Diagnostics.Add(diagnostic);
}
