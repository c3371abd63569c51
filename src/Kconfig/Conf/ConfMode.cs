namespace Kconfig.Conf;

/// <summary>The modes of <c>conf</c>. Each one's option and <c>make</c> goal is its name in lower case.</summary>
internal enum ConfMode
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
