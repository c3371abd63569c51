namespace Kconfig.Conf;

/// <summary>The modes of <c>conf</c>. Each one's option and <c>make</c> goal is its name in lower case.</summary>
public enum ConfMode
{
    OldAskConfig,
    OldConfig,
    SyncConfig,
    Defconfig,
    SaveDefconfig,
    AllNoConfig,
    AllYesConfig,
    AllModConfig,
    AllDefConfig,
    RandConfig,
    ListNewConfig,
    HelpNewConfig,
    OldDefconfig,
    Yes2ModConfig,
    Mod2YesConfig,
    Mod2NoConfig,
}

/// <summary>The person, or script, at the other end of a run.</summary>
public interface IConsole
{
    /// <summary>Input and output are both a terminal, which echoes the answers by itself.</summary>
    bool IsInteractive { get; }

    void Write(string text);

    /// <summary>The next line with its newline, if it had one; null at the end of input.</summary>
    string? ReadLine();

    void Report(Diagnostic diagnostic);
}
