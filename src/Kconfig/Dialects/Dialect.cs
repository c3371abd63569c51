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

/// <summary>The three layouts of <c>auto.conf.cmd</c>.</summary>
internal enum DependencyLayout
{
    ContinuedRule,
    OneLineRule,
    NamedTarget,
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

    // Reading Kconfig files
    internal Feature Features { get; init; }

    /// <summary>A symbol named <c>MODULES</c> is the modules switch without being marked.</summary>
    internal bool ModulesByName { get; init; }
    internal bool LoopsAreErrors { get; init; } = true;
    internal bool LoopsThroughImply { get; init; } = true;

    /// <summary>A <c>source</c> that matches no file is no error.</summary>
    internal bool SourceIsOptional { get; init; }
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
    internal bool ClampKeepsSpelling { get; init; } = true;
    internal OutOfRangeInput OutOfRange { get; init; }
    internal bool UnsetNumbersAreZero { get; init; } = true;

    /// <summary>In the conditions of a symbol that is not tristate, <c>T != n</c> means plain <c>T</c>.</summary>
    internal bool NotEqualNKeepsM { get; init; }

    /// <summary>In mode y, a tristate member that is visible only at m is hidden.</summary>
    internal bool HidesModuleMembers { get; init; } = true;
    internal bool MembersIgnoreDefaults { get; init; }

    /// <summary>
    /// The last member in the input sets the mode, rather than the highest; and a seed is read after the fill.
    /// </summary>
    internal bool LastMemberSetsMode { get; init; }

    /// <summary>A choice with an unanswered member is new in any mode, but only as the file is read.</summary>
    internal bool ChoiceIsNewInAnyMode { get; init; }

    /// <summary>A string that defaults to a bool or tristate gets that symbol's value, not always "n".</summary>
    internal bool StringsSeeTristates { get; init; }

    /// <summary>One definition without dependencies makes the symbol's dependencies y.</summary>
    internal bool FreeDefinitionLiftsDependencies { get; init; }
    internal bool DefconfigComparesClamped { get; init; }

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

    // Writing
    internal string DefaultTitle { get; init; } = "Main menu";

    /// <summary>Files open with the "Automatically generated" comment. Without it, variables may supply one.</summary>
    internal bool WritesBanner { get; init; } = true;
    internal bool PaddedHeaderBanner { get; init; }

    /// <summary>
    /// The size of the hash table whose order the generated files follow; 0 for the order of definition.
    /// </summary>
    internal int HashBuckets { get; init; } = 1 << 14;

    /// <summary>The header has <c>__enabled_</c> macros for every bool and tristate.</summary>
    internal bool WritesEnabledMacros { get; init; }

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

    /// <summary>
    /// <c>KCONFIG_NEGATIVES</c> and <c>KCONFIG_SPLITCONFIG</c> are honoured, and a reassignment is only a notice.
    /// </summary>
    internal bool HonoursNegatives { get; init; }

    /// <summary>The header defines every symbol, with 0 for n.</summary>
    internal bool HeaderListsAll { get; init; }

    // Modes
    internal string ConfigVariable { get; init; } = "KCONFIG_CONFIG";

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

    /// <summary>
    /// In <c>--defconfig</c>, the members of an incomplete choice keep the values that a later choice saw before it
    /// was settled.
    /// </summary>
    internal bool DefconfigLeavesStaleMembers { get; init; }
    internal bool HonoursWerror { get; init; } = true;

    internal bool Has(Feature feature) => (Features & feature) != 0;

    public override string ToString() => Name;
}
