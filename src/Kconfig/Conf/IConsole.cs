using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>The person, or script, at the other end of a run.</summary>
internal interface IConsole
{
    /// <summary>Input and output are both a terminal, which echoes the answers by itself.</summary>
    bool IsInteractive { get; }

    void Write(string text);

    /// <summary>The next line with its newline, if it had one; null at the end of input.</summary>
    string? ReadLine();

    void Report(Diagnostic diagnostic);
}
