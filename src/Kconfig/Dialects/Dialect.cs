namespace Kconfig.Dialects;

internal enum ChoiceAlgorithm
{
    /// <summary>The choice has a mode of n, m or y, and remembers the last member set to y.</summary>
    Modes,

    /// <summary>The members stand in a priority list that the input reorders.</summary>
    Priorities,
}

internal enum OutOfRangeInput
{
    /// <summary>The nearest bound is used.</summary>
    Clamped,

    /// <summary>It is forgotten once the file is read, after other symbols have seen it clamped.</summary>
    DroppedOnRead,

    /// <summary>The default is used for as long as the value is out of range.</summary>
    Ignored,
}

/// <summary>The layouts of <c>auto.conf.cmd</c>, and of the files that came before it.</summary>
internal enum DependencyLayout
{
    ContinuedRule,
    OneLineRule,
    NamedTarget,

    /// <summary>As <see cref="ContinuedRule"/>, but with no part for variables.</summary>
    NoVariables,

    /// <summary>The targets are <c>.config</c> and the header.</summary>
    ConfigAndHeader,

    /// <summary>The same, and the header depends on <c>.config</c> too.</summary>
    HeaderAfterConfig,
}

/// <summary>What gets a line in <c>.config</c>.</summary>
internal enum WrittenSymbols
{
    /// <summary>A symbol that is visible, or that something gives a value.</summary>
    Active,
    EverySymbol,

    /// <summary>A symbol that is defined twice gets two.</summary>
    EveryDefinition,
}

/// <summary>
/// How one project's copy of the tools behaves, as switches. <see cref="DialectCatalog"/> builds the known ones, and
/// is the only place that knows version numbers. Where a switch has a default, it is what current Linux does.
/// </summary>
public sealed record Dialect
{
    internal Dialect()
    {
    }

    public string Name { get; internal init; } = "";

    /// <summary>In the project's own menus every letter is a command, where mconf has hotkeys and buttons.</summary>
    public bool MenusTakeLettersAsCommands { get; internal init; }

    /// <summary>Its <c>conf</c> names a mode by a letter, so that <c>-s</c> is one and does not mean silent.</summary>
    public bool TakesLetterModes { get; internal init; }

    // Reading Kconfig files
    internal Feature Features { get; init; }

    /// <summary>A symbol named <c>MODULES</c> is the modules switch without being marked.</summary>
    internal bool ModulesByName { get; init; }
    internal bool LoopsAreErrors { get; init; } = true;
    internal bool LoopsThroughImply { get; init; } = true;

    /// <summary>A <c>source</c> that matches no file is no error.</summary>
    internal bool SourceIsOptional { get; init; }

    /// <summary>A pattern with a <c>*</c> may match no file.</summary>
    internal bool StarMayMatchNothing { get; init; }
    internal bool SourcesMatchesInReverse { get; init; }

    /// <summary>A file that is not found is sought again beside the file that names it.</summary>
    internal bool SourceTriesOwnFolder { get; init; }

    /// <summary>The title is always <see cref="DefaultTitle"/>.</summary>
    internal bool IgnoresMainMenu { get; init; }

    /// <summary>Prompts and titles keep the blanks that they start with.</summary>
    internal bool KeepsLeadingBlanks { get; init; }

    /// <summary>
    /// The string symbols that the tool defines itself, separated by blanks. Each defaults to the variable of its name,
    /// but <c>UNAME_RELEASE</c> to the running kernel's release.
    /// </summary>
    internal string BuiltInSymbols { get; init; } = "";
    internal int ShellOutputLimit { get; init; } = 4095;

    /// <summary>Conditions are tidied before entries are nested and loops are sought.</summary>
    internal bool SimplifiesConditions { get; init; } = true;

    /// <summary>Tidying always removes a literal y or n, rather than only where it also merges two terms.</summary>
    internal bool FoldsConstants { get; init; } = true;

    /// <summary>
    /// Tidying takes <c>(A || B) &amp;&amp; !A &amp;&amp; !B</c> for n, which is wrong where they are m.
    /// </summary>
    internal bool CancelsComplements { get; init; }

    /// <summary>In a condition, <c>B != y</c> on a bool is always true.</summary>
    internal bool MisreadsBoolNotEqualY { get; init; } = true;

    /// <summary>
    /// The last type and prompt given to an entry win, titles keep their blanks, and a help text must be indented.
    /// </summary>
    internal bool LastAttributeWins { get; init; }

    // Values
    internal ChoiceAlgorithm Choices { get; init; } = ChoiceAlgorithm.Priorities;
    internal bool ComparesNumbers { get; init; } = true;
    internal bool ComparesTristatesAsNumbers { get; init; } = true;
    internal bool ComparesConstantsAsNumbers { get; init; } = true;

    /// <summary>
    /// Numbers have no size limit, a leading 0 is not octal, and a bound is read in the base of the symbol it limits.
    /// </summary>
    internal bool PythonNumbers { get; init; }
    internal bool RangesAre32Bit { get; init; }
    internal bool ImplyCappedByDependencies { get; init; } = true;

    /// <summary>A default whose condition is m gives at most m.</summary>
    internal bool ConditionCapsDefault { get; init; } = true;

    /// <summary>
    /// The default of a symbol that is visible or selected is capped by its visibility, so a hidden one that is
    /// selected has just that level.
    /// </summary>
    internal bool VisibilityCapsDefault { get; init; }

    /// <summary>A selected symbol whose dependencies are n is n.</summary>
    internal bool SelectNeedsDependencies { get; init; }

    /// <summary>
    /// A number outside its range becomes the nearer bound. Without this, a range only limits what the user may give,
    /// and its bounds are read as they are spelled, even where they name symbols.
    /// </summary>
    internal bool ClampsToRange { get; init; } = true;
    internal bool ClampKeepsSpelling { get; init; } = true;
    internal OutOfRangeInput OutOfRange { get; init; }
    internal bool UnsetNumbersAreZero { get; init; } = true;

    /// <summary>In the conditions of a symbol that is not tristate, <c>T != n</c> means plain <c>T</c>.</summary>
    internal bool NotEqualNKeepsM { get; init; }

    /// <summary>In mode y, a tristate member that is visible only at m is hidden.</summary>
    internal bool HidesModuleMembers { get; init; } = true;

    /// <summary>A bool member of a tristate choice is there only in mode y.</summary>
    internal bool ConfinesBoolMembers { get; init; } = true;
    internal bool MembersIgnoreDefaults { get; init; }

    /// <summary>
    /// The last member in the input sets the mode, rather than the highest; and a seed is read after the fill.
    /// </summary>
    internal bool LastMemberSetsMode { get; init; }

    /// <summary>
    /// A choice with an unanswered member is new in any mode, but only as the file is read, and only if that member's
    /// turn has come by then.
    /// </summary>
    internal bool ChoiceIsNewInAnyMode { get; init; }

    /// <summary>In mode y a choice looks at all its members, and not only at those that it tries to pick.</summary>
    internal bool ChoiceSeesAllMembers { get; init; } = true;

    /// <summary>A string that defaults to a bool or tristate gets that symbol's value, not always "n".</summary>
    internal bool StringsSeeTristates { get; init; }

    /// <summary>One definition without dependencies makes the symbol's dependencies y.</summary>
    internal bool FreeDefinitionLiftsDependencies { get; init; }
    internal bool DefconfigComparesClamped { get; init; }

    /// <summary><c>savedefconfig</c> takes the default of every number to be 0.</summary>
    internal bool DefconfigComparesWithZero { get; init; }

    // Reading configurations
    internal string Prefix { get; init; } = "CONFIG_";

    /// <summary>The variable <c>CONFIG_</c> overrides <see cref="Prefix"/>.</summary>
    internal bool PrefixFromVariable { get; init; } = true;
    internal bool EscapesStrings { get; init; } = true;

    /// <summary>Nothing may follow <c>is not set</c>.</summary>
    internal bool ExactNotSet { get; init; } = true;

    /// <summary>The character after the <c>#</c> of a "not set" line must be a space.</summary>
    internal bool NotSetNeedsSpace { get; init; } = true;
    internal bool TrimsInputLines { get; init; }

    /// <summary>Of two lines for a symbol, or two members of a choice at y, the first counts.</summary>
    internal bool FirstLineWins { get; init; }

    /// <summary>A second line for a symbol gets a warning.</summary>
    internal bool WarnsOfRepeats { get; init; } = true;

    /// <summary>Reading a file answers even the choices of whose members it says nothing.</summary>
    internal bool ReadingAnswersEveryChoice { get; init; } = true;

    /// <summary>The line of a hidden symbol is forgotten even where the file is out of date.</summary>
    internal bool AlwaysForgetsHidden { get; init; }

    // Writing
    internal string DefaultTitle { get; init; } = "Main menu";

    /// <summary>Files open with the "Automatically generated" comment. Without it, variables may supply one.</summary>
    internal bool WritesBanner { get; init; } = true;
    internal bool PaddedHeaderBanner { get; init; }

    /// <summary>The first sentence of the banner of <c>.config</c> and <c>auto.conf</c>.</summary>
    internal string ConfigBanner { get; init; } = "Automatically generated file; DO NOT EDIT.";
    internal string HeaderBanner { get; init; } = "Automatically generated file; DO NOT EDIT.";

    /// <summary>The whole banner of <c>tristate.conf</c>; null for that of <c>auto.conf</c>.</summary>
    internal string? TristateBanner { get; init; }

    /// <summary>The next line, with <c>$SYMBOL</c> expanded: null for the title, or "" for none.</summary>
    internal string? BannerLine { get; init; }

    /// <summary>Banners show the time of writing.</summary>
    internal bool WritesDate { get; init; }

    /// <summary><c>KCONFIG_NOTIMESTAMP</c> keeps it out of <c>.config</c>, and of a header that follows that.</summary>
    internal bool HonoursNoTimestamp { get; init; }
    internal bool HonoursSourceDateEpoch { get; init; }
    internal WrittenSymbols WrittenSymbols { get; init; }

    /// <summary>In <c>.config</c>, an int with no value is written as 0, though it is evaluated as empty.</summary>
    internal bool WritesEmptyIntAsZero { get; init; }
    internal bool WritesEmptyHexAsZero { get; init; }

    /// <summary>A symbol that is m gets no line.</summary>
    internal bool OmitsModules { get; init; }

    /// <summary>Every member of a visible choice gets a line.</summary>
    internal bool WritesHiddenMembers { get; init; }

    /// <summary>A member that earns a line at any time in a run keeps it.</summary>
    internal bool KeepsMemberLines { get; init; }

    /// <summary><see cref="BuiltInSymbols"/> are written like any others.</summary>
    internal bool WritesBuiltIns { get; init; }

    /// <summary>The C header, unless a variable names another; "" where no generated file is written.</summary>
    internal string HeaderFile { get; init; } = "include/generated/autoconf.h";

    /// <summary>The header is written with <c>.config</c>, in its order, with headings and <c>#undef</c>.</summary>
    internal bool HeaderFollowsConfig { get; init; }

    /// <summary>The text between the header's banner and its first symbol.</summary>
    internal string HeaderOpening { get; init; } = "";

    /// <summary>The header has its date in <c>AUTOCONF_TIMESTAMP</c>, and not in its banner.</summary>
    internal bool HeaderDatedByMacro { get; init; }

    /// <summary>The header has <c>ENABLE_</c>, <c>IF_</c> and <c>IF_NOT_</c> macros, and 0 for an empty int.</summary>
    internal bool HeaderHasEnableMacros { get; init; }

    /// <summary>
    /// The size of the hash table whose order the generated files follow; 0 for the order of definition.
    /// </summary>
    internal int HashBuckets { get; init; } = 1 << 14;

    /// <summary>A name's hash is the sum of its bytes, and choices come last rather than first.</summary>
    internal bool HashesBySum { get; init; }

    /// <summary>The header has <c>__enabled_</c> macros for every bool and tristate.</summary>
    internal bool WritesEnabledMacros { get; init; }

    /// <summary>Only for those that have a line in <c>.config</c>, and after the usual macro.</summary>
    internal bool EnabledMacrosNeedLine { get; init; }

    /// <summary>
    /// A hidden symbol whose default is n is written as "not set", and the <c>defconfig_list</c> symbol is written too.
    /// </summary>
    internal bool WritesHiddenDefaults { get; init; }
    internal bool WritesMenuEnds { get; init; } = true;
    internal bool WritesEmptyMenuEnds { get; init; } = true;
    internal bool WritesAutoConf { get; init; } = true;
    internal bool QuotesAutoConf { get; init; }
    internal bool WritesTristateConf { get; init; }
    internal bool WritesRustcCfg { get; init; } = true;

    /// <summary>The stamp of <c>FOO_BAR</c> is <c>foo/bar.h</c>.</summary>
    internal bool NestedStamps { get; init; }
    internal bool DependenciesFollowAutoConf { get; init; } = true;
    internal bool StampsFollowAutoConf { get; init; } = true;
    internal DependencyLayout DependencyLayout { get; init; } = DependencyLayout.NamedTarget;

    /// <summary>Where the rules for make go: null for <c>auto.conf.cmd</c>, or "" for nowhere.</summary>
    internal string? DependencyFile { get; init; }

    /// <summary>
    /// <c>KCONFIG_NEGATIVES</c> and <c>KCONFIG_SPLITCONFIG</c> are honoured, and a reassignment is only a notice.
    /// </summary>
    internal bool HonoursNegatives { get; init; }

    /// <summary>The header defines every symbol, with 0 for n.</summary>
    internal bool HeaderListsAll { get; init; }

    // Modes
    internal string ConfigVariable { get; init; } = "KCONFIG_CONFIG";

    /// <summary>The path of <c>.config</c> while that variable is not set.</summary>
    internal string ConfigName { get; init; } = ".config";

    /// <summary>The files to try while there is none, separated by blanks, with <c>$SYMBOL</c> expanded.</summary>
    internal string FallbackConfigs { get; init; } = "";

    /// <summary><c>-r FILE</c>, <c>-w FILE</c> and <c>--fatalrecursive</c> are options.</summary>
    internal bool TakesFileOptions { get; init; }

    /// <summary>
    /// Every mode that makes a configuration goes through all the menus, and answers one question after another.
    /// </summary>
    internal bool WalksMenus { get; init; }

    /// <summary>A value that is shown but not asked for becomes the user's.</summary>
    internal bool ReaffirmsShownValues { get; init; }

    /// <summary>Of the entries nested under a picked member, only the first is asked for at once.</summary>
    internal bool AsksFirstNestedOnly { get; init; }

    /// <summary>The search for new symbols enters a choice in mode y, and finds a new one that must be y.</summary>
    internal bool SeeksNewMembers { get; init; } = true;

    /// <summary>A question at the end of the input is an error, and does not take its default.</summary>
    internal bool FailsAtEndOfInput { get; init; }

    /// <summary>As <c>allyesconfig</c> and its kin walk the menus, a symbol that has a value keeps it.</summary>
    internal bool FillKeepsAnswers { get; init; } = true;

    /// <summary>They walk twice, and answer every bool and tristate anew.</summary>
    internal bool FillsTwice { get; init; }

    /// <summary>They read <c>.config</c> in place of a seed.</summary>
    internal bool FillStartsFromConfig { get; init; }
    internal bool ReadsSeed { get; init; } = true;

    /// <summary>
    /// The project's make has a small program of its own for them, with simpler rules. Its <c>conf</c> is unaffected.
    /// </summary>
    internal bool GoalsUsePlainGenerator { get; init; }

    /// <summary>In <c>--defconfig</c>, a choice keeps its mode although some members are unanswered.</summary>
    internal bool DefconfigAnswersChoices { get; init; } = true;
    internal bool WarnsOfUnmetSelects { get; init; } = true;

    /// <summary>
    /// What <c>--defconfig</c> reads when given no file, with <c>$SYMBOL</c> expanded; null where it needs one.
    /// </summary>
    internal string? DefaultDefconfig { get; init; }

    /// <summary>Every mode writes the generated files while <c>auto.conf</c> is missing.</summary>
    internal bool GeneratesWhenMissing { get; init; } = true;
    internal bool BacksUpUnchanged { get; init; }
    internal bool SyncWritesUnchanged { get; init; } = true;
    internal bool SyncNeedsConfig { get; init; }

    /// <summary>The sync mode fails, rather than take defaults, when it has questions and no terminal.</summary>
    internal bool SyncNeedsTerminal { get; init; }
    internal bool ListsNewValues { get; init; } = true;

    /// <summary>
    /// A hidden entry that shows only to hold the entries nested under it counts as answered from then on.
    /// </summary>
    internal bool HiddenParentsCountAsAnswered { get; init; }

    /// <summary>A seed file is read only when <c>KCONFIG_ALLCONFIG</c> is set.</summary>
    internal bool SeedNeedsVariable { get; init; } = true;

    /// <summary>With a seed, the modules switch keeps its default instead of being filled in.</summary>
    internal bool SeedSettlesModules { get; init; }

    /// <summary>It does so without a seed too.</summary>
    internal bool FillSkipsModules { get; init; }

    /// <summary>Where no file is read, modules count as off until an answer changes something.</summary>
    internal bool ModulesOffUntilChange { get; init; }

    /// <summary>
    /// In <c>--defconfig</c>, the members of an incomplete choice keep the values that a later choice saw before it
    /// was settled.
    /// </summary>
    internal bool DefconfigLeavesStaleMembers { get; init; }
    internal bool HonoursWerror { get; init; } = true;

    internal bool Has(Feature feature) => (Features & feature) != 0;

    public override string ToString() => Name;
}
