using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>The other end of a run: its dialogue, and where its warnings go.</summary>
internal interface IConsole : IDialogue
{
    void Report(Diagnostic diagnostic);
}

/// <summary>Without a dialogue it shows nothing, and answers no question.</summary>
internal sealed class RunConsole(IDialogue? dialogue, Action<Diagnostic>? report) : IConsole
{
    public static RunConsole Mute { get; } = new(dialogue: null, report: null);

    public bool IsInteractive => dialogue is { IsInteractive: true };

    public void Write(string text) => dialogue?.Write(text);

    public string? ReadLine() => dialogue?.ReadLine();

    public void Report(Diagnostic diagnostic) => report?.Invoke(diagnostic);
}
