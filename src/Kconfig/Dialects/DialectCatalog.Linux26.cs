namespace Kconfig.Dialects;

// What changed up to Linux 3.1, and the forks that left in those years. 2.6.N is release 200 + N.
public static partial class DialectCatalog
{
    internal static Dialect BusyBox() => Linux(217) with
    {
        Name = "busybox",
        DefaultTitle = "Busybox Configuration",
        BannerLine = "Busybox version: $KERNELVERSION",
        HonoursSourceDateEpoch = true,
        WrittenSymbols = WrittenSymbols.EveryDefinition,
        WritesEmptyIntAsZero = true,
        HeaderFile = "include/autoconf.h",
        HeaderOpening = "\n",
        HeaderDatedByMacro = true,
        HeaderHasEnableMacros = true,
        DependencyLayout = DependencyLayout.HeaderAfterConfig,
        DefaultDefconfig = "/dev/null",
        FallbackConfigs = "/dev/null",
        FillsTwice = true,
        FailsAtEndOfInput = true,
    };

    internal static Dialect AxTls() => Linux(211) with
    {
        Name = "axtls",
        Prefix = "",
        NotSetNeedsSpace = true,
        BuiltInSymbols = "VERSION TARGET_ARCH",
        DefaultTitle = "axTLS Configuration",
        BannerLine = "",
        WritesDate = false,
        WrittenSymbols = WrittenSymbols.EverySymbol,
        WritesEmptyIntAsZero = true,
        WritesEmptyHexAsZero = true,
        OmitsModules = true,
        HeaderFile = "config/config.h",
        HeaderBanner = "Automatically generated header file: don't edit",
        HeaderOpening = "\n",
        DependencyFile = "",
        ConfigName = "config/.config",
        DefaultDefconfig = "config/defconfig",
        FallbackConfigs = "config/defconfig",
    };

    internal static Dialect Toybox() => Linux(219) with
    {
        Name = "toybox",
        NotSetNeedsSpace = true,
        BuiltInSymbols = "KERNELVERSION UNAME_RELEASE",
        DefaultTitle = "ToyBox Configuration",
        BannerLine = "ToyBox version: $KCONFIG_VERSION",
        WrittenSymbols = WrittenSymbols.EverySymbol,
        WritesEmptyIntAsZero = true,
        WritesEmptyHexAsZero = true,
        HeaderOpening = "",
        GoalsUsePlainGenerator = true,
    };

    private static Dialect WithEarlyChanges(Dialect later, int release) => later with
    {
        IgnoresMainMenu = release < 237,
        KeepsLeadingBlanks = release < 218,
        BuiltInSymbols = release switch
        {
            < 216 => "ARCH KERNELRELEASE UNAME_RELEASE",
            < 225 => "ARCH KERNELVERSION UNAME_RELEASE",
            _ => later.BuiltInSymbols,
        },
        LoopsAreErrors = release is >= 222 and < 236,

        ConditionCapsDefault = release >= 225,
        VisibilityCapsDefault = release < 225,
        ConfinesBoolMembers = release >= 225,
        ChoiceSeesAllMembers = release >= 236,
        ClampsToRange = release >= 215,

        FirstLineWins = release is >= 215 and < 225,
        ReadingAnswersEveryChoice = release >= 215,
        AlwaysForgetsHidden = release < 224,

        ConfigBanner = "Automatically generated make config: don't edit",
        HeaderBanner = "Automatically generated C config: don't edit",
        TristateBanner = "#\n# Automatically generated - do not edit\n\n",
        BannerLine = release switch
        {
            < 216 => "Linux kernel version: $KERNELRELEASE",
            < 237 => "Linux kernel version: $KERNELVERSION",
            _ => null,
        },
        PaddedHeaderBanner = false,
        WritesDate = release < 300,
        HonoursNoTimestamp = release >= 210,
        HeaderOpening = release < 238 ? "#define AUTOCONF_INCLUDED\n" : "",
        HeaderFile = release < 233 ? "include/linux/autoconf.h" : later.HeaderFile,
        HeaderFollowsConfig = release < 218,
        HashBuckets = release < 235 ? 256 : later.HashBuckets,
        HashesBySum = release < 235,
        WritesBuiltIns = release < 225,
        WritesHiddenMembers = release < 236,
        WritesAutoConf = release >= 218,
        WritesTristateConf = release >= 233,
        DependencyFile = release switch
        {
            < 216 => ".config.cmd",
            < 218 => ".kconfig.d",
            _ => null,
        },
        DependencyLayout = release switch
        {
            < 218 => DependencyLayout.ConfigAndHeader,
            < 225 => DependencyLayout.NoVariables,
            _ => later.DependencyLayout,
        },

        // These tools have no such variable, and `--config` needs one.
        ConfigVariable = release < 218 ? "KCONF_CONFIG" : later.ConfigVariable,
        FallbackConfigs = release < 218
            ? "/lib/modules/$UNAME_RELEASE/.config /etc/kernel-config /boot/config-$UNAME_RELEASE arch/$ARCH/defconfig"
            : "",
        TakesLetterModes = release < 236,
        WalksMenus = release < 227,
        ReaffirmsShownValues = release < 223,
        AsksFirstNestedOnly = release < 225,
        SeeksNewMembers = release >= 215,
        FillKeepsAnswers = release >= 215,
        ModulesOffUntilChange = release is >= 218 and < 236,
        ReadsSeed = release >= 215,
        DefconfigAnswersChoices = release >= 236,
        DefconfigLeavesStaleMembers = release >= 236,
        HiddenParentsCountAsAnswered = release >= 236,
        SyncWritesUnchanged = release < 218,
        WarnsOfUnmetSelects = release >= 237,
    };
}
