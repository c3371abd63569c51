namespace Kconfig.Conf;

/// <summary>The person, or script, to whom <c>conf</c> talks: it shows the questions and gives the answers.</summary>
public interface IDialogue
{
    /// <summary>Input and output are both a terminal, which echoes the answers by itself.</summary>
    bool IsInteractive { get; }

    /// <summary>Shows a question, a listing, or a message such as "configuration written".</summary>
    void Write(string text);

    /// <summary>The next line with its newline, if it had one; null at the end of input.</summary>
    string? ReadLine();
}
