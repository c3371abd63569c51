using System.Globalization;
using Kconfig.Text;

namespace Kconfig.Dialects;

/// <summary>The known dialects, by name.</summary>
public static partial class DialectCatalog
{
    // Releases are numbered major * 100 + minor, and 2.6.N as 200 + N.
    private const int Oldest = 209;
    private const int OldestGuess = 302;
    private const int Newest = 700;

    private const string LinuxPrefix = "linux-";

    /// <summary>Every Linux dialect, newest first.</summary>
    public static IEnumerable<string> LinuxNames => Releases.Select(LinuxName);

    public static IReadOnlyList<string> ProjectNames { get; } =
    [
        "u-boot", "barebox", "buildroot", "coreboot", "kconfiglib", "klipper", "openwrt", "busybox", "axtls", "toybox",
    ];

    public static Dialect Latest => Linux(Newest);

    /// <summary>What a tree with no tool of its own may be written for, newest first.</summary>
    internal static IEnumerable<Dialect> Guesses =>
        Releases.Where(release => release >= OldestGuess).Select(LinuxWithBackports);

    private static IEnumerable<int> Releases =>
        Enumerable.Range(Oldest, Newest - Oldest + 1).Where(IsRelease).Reverse();

    /// <summary>
    /// <c>linux-6.1</c> and <c>linux-6.12</c> are the long-term series with their backports; <c>linux-6.1.0</c> is the
    /// first release.
    /// </summary>
    /// <exception cref="KconfigException">No dialect has that name.</exception>
    public static Dialect Named(string name) => name switch
    {
        "linux" => Latest,
        "u-boot" => UBoot(420),
        "barebox" => Linux(513) with { Name = name },
        "buildroot" => Buildroot(417),
        "coreboot" => Coreboot(608),
        "kconfiglib" => Kconfiglib(),
        "klipper" => Kconfiglib() with { Name = name, HeaderListsAll = true },
        "openwrt" => OpenWrt(606) with { ClampKeepsSpelling = true },
        "busybox" => BusyBox(),
        "axtls" => AxTls(),
        "toybox" => Toybox(),
        _ => NamedLinux(name) ?? throw UnknownDialect(name),
    };

    /// <summary>
    /// Names the dialects that accept a piece of syntax, such as "linux-3.2 to linux-5.8, u-boot and kconfiglib".
    /// </summary>
    internal static string Accepting(Feature feature)
    {
        int[] releases = [.. Releases.Where(release => Linux(release).Has(feature))];
        string[] linux = releases switch
        {
            [] => [],
            [var only] => [LinuxName(only)],
            [var newest, .., var oldest] => [$"{LinuxName(oldest)} to {LinuxName(newest)}"],
        };
        // Klipper's syntax is Kconfiglib's, so naming it would add nothing.
        var projects = ProjectNames.Where(name => name != "klipper" && Named(name).Has(feature));
        return Wording.List(linux.Concat(projects));
    }

    /// <summary>The tools as one mainline release shipped them.</summary>
    internal static Dialect Linux(int release)
    {
        var dialect = new Dialect
        {
            Name = LinuxName(release),
            Features = LinuxFeatures(release),
            ModulesByName = release < 312,
            BuiltInSymbols = release < 418 ? "UNAME_RELEASE" : "",
            LoopsAreErrors = release >= 419,
            LoopsThroughImply = release >= 419,
            ShellOutputLimit = release >= 517 ? 4095 : 255,
            FoldsConstants = release >= 612,
            CancelsComplements = release < 403,
            MisreadsBoolNotEqualY = release >= 612,

            Choices = release >= 611 ? ChoiceAlgorithm.Priorities : ChoiceAlgorithm.Modes,
            ComparesNumbers = release >= 402,
            ComparesTristatesAsNumbers = release >= 416,
            ComparesConstantsAsNumbers = release >= 610,
            RangesAre32Bit = release < 312,
            ImplyCappedByDependencies = release >= 507,
            ClampKeepsSpelling = release >= 607,
            OutOfRange = release >= 608 ? OutOfRangeInput.Clamped : OutOfRangeInput.DroppedOnRead,
            UnsetNumbersAreZero = release >= 608,
            NotEqualNKeepsM = release < 610,
            HidesModuleMembers = release >= 407,
            ChoiceIsNewInAnyMode = release < 304,

            PrefixFromVariable = release >= 308,
            ExactNotSet = release >= 608,
            NotSetNeedsSpace = release >= 608,

            DefaultTitle = release >= 418 ? "Main menu" : "Linux Kernel Configuration",
            PaddedHeaderBanner = release < 516,
            HashBuckets = release >= 609 ? 1 << 14 : 9973,
            WritesEnabledMacros = release is >= 301 and < 304,
            EnabledMacrosNeedLine = release == 301,
            KeepsMemberLines = release < 416,
            WritesHiddenDefaults = release < 416,
            WritesMenuEnds = release >= 502,
            WritesEmptyMenuEnds = release >= 518,
            QuotesAutoConf = release < 517,
            WritesTristateConf = release < 506,
            WritesRustcCfg = release >= 601,
            NestedStamps = release < 513,
            DependenciesFollowAutoConf = release >= 516,
            StampsFollowAutoConf = release >= 517,
            DependencyLayout = release switch
            {
                >= 609 => DependencyLayout.NamedTarget,
                >= 516 => DependencyLayout.OneLineRule,
                _ => DependencyLayout.ContinuedRule,
            },

            DefaultDefconfig = release < 503 ? "arch/$ARCH/defconfig" : null,
            GeneratesWhenMissing = release >= 419,
            BacksUpUnchanged = release < 502,
            SyncWritesUnchanged = release >= 419,
            SyncNeedsConfig = release < 501,
            SyncNeedsTerminal = release < 416,
            ListsNewValues = release >= 417,
            HiddenParentsCountAsAnswered = release < 609,
            SeedNeedsVariable = release >= 305,
            SeedSettlesModules = release is >= 310 and < 405,
            DefconfigLeavesStaleMembers = release < 311,
            HonoursWerror = release >= 606,
        };
        return release > 300 ? dialect : WithEarlyChanges(dialect, release);
    }

    internal static Dialect UBoot(int release) => Linux(release) with
    {
        Name = "u-boot",
        EscapesStrings = false,
        GeneratesWhenMissing = false,
    };

    internal static Dialect Buildroot(int release) => Linux(release) with
    {
        Name = "buildroot",
        Prefix = "",
        ConfigVariable = "BR2_CONFIG",
        DefaultTitle = "Buildroot Configuration",
        DefaultDefconfig = ".defconfig",
        DependenciesFollowAutoConf = true,
        StampsFollowAutoConf = true,
    };

    internal static Dialect Coreboot(int release) => Linux(release) with
    {
        Name = "coreboot",
        Features = Linux(release).Features | Feature.SourceGlobs | Feature.SourceInChoice,
        SourceIsOptional = true,
        HonoursNegatives = true,
    };

    internal static Dialect OpenWrt(int release) => Linux(release) with
    {
        Name = "openwrt",
        Features = Linux(release).Features | Feature.SourceGlobs | Feature.LooseWords | Feature.Reset,
        StarMayMatchNothing = true,
        SourcesMatchesInReverse = true,
        SourceTriesOwnFolder = true,
        LoopsAreErrors = false,
        SelectNeedsDependencies = true,
        WarnsOfRepeats = false,
        WritesHiddenDefaults = true,
        HeaderFile = "",
        WritesAutoConf = false,
        GeneratesWhenMissing = false,
        TakesFileOptions = true,
        FillStartsFromConfig = true,
        FillSkipsModules = true,
        WarnsOfUnmetSelects = false,
    };

    /// <summary>For Linux 2.6.N, <paramref name="minor"/> is N.</summary>
    internal static int NearestRelease(int major, int minor) =>
        Releases.FirstOrDefault(release => release <= major * 100 + minor, Oldest);

    private static Feature LinuxFeatures(int release)
    {
        Feature From(int first, Feature feature) => release >= first ? feature : Feature.None;
        Feature Before(int first, Feature feature) => release < first ? feature : Feature.None;
        Feature Between(int first, int gone, Feature feature) => From(first, feature) & Before(gone, feature);

        return Before(224, Feature.FirstSpellings)
            | Before(225, Feature.Enable)
            | Before(237, Feature.LateMainMenu)
            | From(237, Feature.VisibleIf)
            | From(402, Feature.Ordering)
            | Before(403, Feature.LooseDashes)
            | From(410, Feature.Imply)
            | Before(416, Feature.Boolean)
            | Between(225, 418, Feature.OptionEnv)
            | Between(237, 418, Feature.SymbolsInPaths)
            | From(418, Feature.Macros)
            | Before(500, Feature.UnknownOptions | Feature.LooseWords)
            | Before(506, Feature.UnquotedText)
            | Before(508, Feature.SourceInChoice)
            | Before(509, Feature.DashedHelp)
            | Between(218, 513, Feature.Options)
            | From(513, Feature.BareModules)
            | Before(609, Feature.NamedChoices)
            | Before(610, Feature.OptionalChoices)
            | Before(611, Feature.TristateChoices)
            | Before(613, Feature.TypedChoicePrompt | Feature.SloppyEntries)
            | From(618, Feature.Transitional)
            | From(700, Feature.ConditionalDepends);
    }

    private static Dialect Kconfiglib() => Linux(504) with
    {
        Name = "kconfiglib",
        Features = Linux(420).Features | Feature.Boolean | Feature.OptionEnv | Feature.VariablesInStrings
            | Feature.SourceVariants | Feature.SourceGlobs | Feature.TypedDefaults | Feature.JoinsAllLines
            | Feature.LateMainMenu,
        ModulesByName = true,
        ShellOutputLimit = Limits.MacroLength,
        SimplifiesConditions = false,
        FoldsConstants = true,
        LastAttributeWins = true,
        ComparesConstantsAsNumbers = true,
        PythonNumbers = true,
        MenusTakeLettersAsCommands = true,
        OutOfRange = OutOfRangeInput.Ignored,
        NotEqualNKeepsM = false,
        MembersIgnoreDefaults = true,
        LastMemberSetsMode = true,
        StringsSeeTristates = true,
        FreeDefinitionLiftsDependencies = true,
        NotSetNeedsSpace = true,
        TrimsInputLines = true,
        WritesBanner = false,
        HashBuckets = 0,
        HeaderFile = "config.h",
        WritesAutoConf = false,
        WritesTristateConf = false,
        GeneratesWhenMissing = false,
    };

    private static Dialect? NamedLinux(string name)
    {
        if (!name.StartsWith(LinuxPrefix, StringComparison.Ordinal))
            return null;
        if (!Version.TryParse(name.AsSpan(LinuxPrefix.Length), out var version))
            return null;
        if (version.Major == 2 && version.Minor != 6)
            return null;
        int minor = version.Major == 2 ? version.Build : version.Minor;
        // Larger parts would spill over into the number of some other release.
        if (minor >= 100 || version.Major > Newest / 100)
            return null;
        int release = version.Major * 100 + minor;
        if (!IsRelease(release))
            return null;
        bool isFirstOfSeries = version.Build == 0;
        return isFirstOfSeries ? Linux(release) : LinuxWithBackports(release);
    }

    private static Dialect LinuxWithBackports(int release) => release switch
    {
        601 => Linux(release) with
        {
            ComparesConstantsAsNumbers = true,
            ClampKeepsSpelling = true,
            UnsetNumbersAreZero = true,
            NotEqualNKeepsM = false,
            DefconfigComparesClamped = true,
            NotSetNeedsSpace = true,
            HonoursWerror = true,
        },
        612 => Linux(release) with { DefconfigComparesClamped = true },
        _ => Linux(release),
    };

    private static bool IsRelease(int release)
    {
        int lastMinor = (release / 100) switch
        {
            2 => 39,
            4 => 20,
            _ => 19,
        };
        return release is >= Oldest and <= Newest && release % 100 <= lastMinor;
    }

    private static string LinuxName(int release)
    {
        string series = release < 300 ? "2.6" : (release / 100).ToString(CultureInfo.InvariantCulture);
        return string.Create(CultureInfo.InvariantCulture, $"{LinuxPrefix}{series}.{release % 100}");
    }

    private static KconfigException UnknownDialect(string name)
    {
        string known = $"there are {LinuxName(Oldest)} to {LinuxName(Newest)}, {Wording.List(ProjectNames)}";
        return new KconfigException("unknown-dialect", $"no dialect is named '{name}'", null, known);
    }
}
