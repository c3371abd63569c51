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

internal static class ConfModes
{
    /// <summary>It makes up its answers, and reads no <c>.config</c>.</summary>
    public static bool Fills(this ConfMode mode) => mode is >= ConfMode.AllNoConfig and <= ConfMode.RandConfig;

    /// <summary>It puts questions to the user.</summary>
    public static bool Asks(this ConfMode mode) => mode <= ConfMode.SyncConfig;

    /// <summary>It prints the new symbols, and writes no file.</summary>
    public static bool OnlyLists(this ConfMode mode) => mode is ConfMode.ListNewConfig or ConfMode.HelpNewConfig;
}
