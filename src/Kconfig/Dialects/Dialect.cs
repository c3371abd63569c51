namespace Kconfig.Dialects;

public enum ChoiceAlgorithm
{
    /// <summary>The choice has a mode of n, m or y, and remembers the last member set to y.</summary>
    Modes,

    /// <summary>The members stand in a priority list that the input reorders.</summary>
    Priorities,
}

public enum OutOfRangeInput
{
    /// <summary>The nearest bound is used.</summary>
    Clamped,

    /// <summary>It is forgotten once the file is read, after other symbols have seen it clamped.</summary>
    DroppedOnRead,

    /// <summary>The default is used for as long as the value is out of range.</summary>
    Ignored,
}

/// <summary>The three layouts of <c>auto.conf.cmd</c>.</summary>
public enum DependencyLayout
{
    ContinuedRule,
    OneLineRule,
    NamedTarget,
}

/// <summary>
/// How one project's copy of the tools behaves, as switches. <see cref="DialectCatalog"/> builds the known ones, and is the only
/// place that knows version numbers. Where a switch has a default, it is what current Linux does.
/// </summary>
public sealed record Dialect
{
    public required string Name { get; init; }

    // Reading Kconfig files
    public required Feature Features { get; init; }

    /// <summary>A symbol named <c>MODULES</c> is the modules switch without being marked.</summary>
    public bool ModulesByName { get; init; }
    public bool LoopsAreErrors { get; init; } = true;
    public bool LoopsThroughImply { get; init; } = true;

    /// <summary>A <c>source</c> that matches no file is no error.</summary>
    public bool SourceIsOptional { get; init; }
    public int ShellOutputLimit { get; init; } = 4095;

    /// <summary>Conditions are tidied before entries are nested and loops are sought.</summary>
    public bool SimplifiesConditions { get; init; } = true;

    /// <summary>Tidying always removes a literal y or n, rather than only where it also merges two terms.</summary>
    public bool FoldsConstants { get; init; } = true;

    /// <summary>Tidying takes <c>(A || B) &amp;&amp; !A &amp;&amp; !B</c> for n, which is wrong where they are m.</summary>
    public bool CancelsComplements { get; init; }

    /// <summary>In a condition, <c>B != y</c> on a bool is always true.</summary>
    public bool MisreadsBoolNotEqualY { get; init; } = true;

    /// <summary>The last type and prompt given to an entry win, titles keep their blanks, and a help text must be indented.</summary>
    public bool LastAttributeWins { get; init; }

    // Values
    public ChoiceAlgorithm Choices { get; init; } = ChoiceAlgorithm.Priorities;
    public bool ComparesNumbers { get; init; } = true;
    public bool ComparesTristatesAsNumbers { get; init; } = true;
    public bool ComparesConstantsAsNumbers { get; init; } = true;

    /// <summary>Numbers have no size limit, a leading 0 is not octal, and a bound is read in the base of the symbol it limits.</summary>
    public bool PythonNumbers { get; init; }
    public bool RangesAre32Bit { get; init; }
    public bool ImplyCappedByDependencies { get; init; } = true;
    public bool ClampKeepsSpelling { get; init; } = true;
    public OutOfRangeInput OutOfRange { get; init; }
    public bool UnsetNumbersAreZero { get; init; } = true;

    /// <summary>In the conditions of a symbol that is not tristate, <c>T != n</c> means plain <c>T</c>.</summary>
    public bool NotEqualNKeepsM { get; init; }

    /// <summary>In mode y, a tristate member that is visible only at m is hidden.</summary>
    public bool HidesModuleMembers { get; init; } = true;
    public bool MembersIgnoreDefaults { get; init; }

    /// <summary>The last member in the input sets the mode, rather than the highest; and a seed is read after the fill.</summary>
    public bool LastMemberSetsMode { get; init; }

    /// <summary>A choice with an unanswered member is new in any mode, but only as the file is read.</summary>
    public bool ChoiceIsNewInAnyMode { get; init; }

    /// <summary>A string that defaults to a bool or tristate gets that symbol's value, rather than always "n".</summary>
    public bool StringsSeeTristates { get; init; }

    /// <summary>One definition without dependencies makes the symbol's dependencies y.</summary>
    public bool FreeDefinitionLiftsDependencies { get; init; }
    public bool DefconfigComparesClamped { get; init; }

    // Reading configurations
    public string Prefix { get; init; } = "CONFIG_";

    /// <summary>The variable <c>CONFIG_</c> overrides <see cref="Prefix"/>.</summary>
    public bool PrefixFromVariable { get; init; } = true;
    public bool EscapesStrings { get; init; } = true;

    /// <summary>Nothing may follow <c>is not set</c>.</summary>
    public bool ExactNotSet { get; init; } = true;

    /// <summary>The character after the <c>#</c> of a "not set" line must be a space.</summary>
    public bool NotSetNeedsSpace { get; init; } = true;
    public bool TrimsInputLines { get; init; }

    // Writing
    public string DefaultTitle { get; init; } = "Main menu";

    /// <summary>Files open with the "Automatically generated" comment. Without it, variables may supply one.</summary>
    public bool WritesBanner { get; init; } = true;
    public bool PaddedHeaderBanner { get; init; }

    /// <summary>The size of the hash table whose order the generated files follow; 0 for the order of definition.</summary>
    public int HashBuckets { get; init; } = 1 << 14;

    /// <summary>The header has <c>__enabled_</c> macros for every bool and tristate.</summary>
    public bool WritesEnabledMacros { get; init; }

    /// <summary>A hidden symbol whose default is n is written as "not set", and the <c>defconfig_list</c> symbol is written too.</summary>
    public bool WritesHiddenDefaults { get; init; }
    public bool WritesMenuEnds { get; init; } = true;
    public bool WritesEmptyMenuEnds { get; init; } = true;
    public bool WritesAutoConf { get; init; } = true;
    public bool QuotesAutoConf { get; init; }
    public bool WritesTristateConf { get; init; }
    public bool WritesRustcCfg { get; init; } = true;

    /// <summary>The stamp of <c>FOO_BAR</c> is <c>foo/bar.h</c>.</summary>
    public bool NestedStamps { get; init; }
    public bool DependenciesFollowAutoConf { get; init; } = true;
    public bool StampsFollowAutoConf { get; init; } = true;
    public DependencyLayout DependencyLayout { get; init; } = DependencyLayout.NamedTarget;

    /// <summary><c>KCONFIG_NEGATIVES</c> and <c>KCONFIG_SPLITCONFIG</c> are honoured, and a reassignment is only a notice.</summary>
    public bool HonoursNegatives { get; init; }

    /// <summary>The header defines every symbol, with 0 for n.</summary>
    public bool HeaderListsAll { get; init; }

    // Modes
    public string ConfigVariable { get; init; } = "KCONFIG_CONFIG";

    /// <summary>What <c>--defconfig</c> reads when given no file, with <c>$SYMBOL</c> expanded; null where it needs one.</summary>
    public string? DefaultDefconfig { get; init; }

    /// <summary>Every mode writes the generated files while <c>auto.conf</c> is missing.</summary>
    public bool GeneratesWhenMissing { get; init; } = true;
    public bool BacksUpUnchanged { get; init; }
    public bool SyncWritesUnchanged { get; init; } = true;
    public bool SyncNeedsConfig { get; init; }

    /// <summary>The sync mode fails, rather than take defaults, when it has questions and no terminal.</summary>
    public bool SyncNeedsTerminal { get; init; }
    public bool ListsNewValues { get; init; } = true;

    /// <summary>A hidden entry that shows only to hold the entries nested under it counts as answered from then on.</summary>
    public bool HiddenParentsCountAsAnswered { get; init; }

    /// <summary>A seed file is read only when <c>KCONFIG_ALLCONFIG</c> is set.</summary>
    public bool SeedNeedsVariable { get; init; } = true;

    /// <summary>With a seed, the modules switch keeps its default instead of being filled in.</summary>
    public bool SeedSettlesModules { get; init; }

    /// <summary>In <c>--defconfig</c>, the members of an incomplete choice keep the values that a later choice saw before it was settled.</summary>
    public bool DefconfigLeavesStaleMembers { get; init; }
    public bool HonoursWerror { get; init; } = true;

    public bool Has(Feature feature) => (Features & feature) != 0;

    public override string ToString() => Name;
}
