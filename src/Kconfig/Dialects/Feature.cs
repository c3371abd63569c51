namespace Kconfig.Dialects;

/// <summary>The pieces of syntax that some dialects accept and others do not.</summary>
[Flags]
internal enum Feature
{
    None = 0,
    Imply = 1 << 0,

    /// <summary><c>&lt;</c>, <c>&lt;=</c>, <c>&gt;</c> and <c>&gt;=</c>.</summary>
    Ordering = 1 << 1,

    /// <summary><c>boolean</c> for <c>bool</c>.</summary>
    Boolean = 1 << 2,

    /// <summary><c>---help---</c>.</summary>
    DashedHelp = 1 << 3,

    /// <summary>Dashes in any number and spacing around <c>help</c>.</summary>
    LooseDashes = 1 << 4,

    /// <summary><c>option modules</c>, <c>option defconfig_list</c> and <c>option allnoconfig_y</c>.</summary>
    Options = 1 << 5,
    OptionEnv = 1 << 6,

    /// <summary>An option that the tool does not know is skipped.</summary>
    UnknownOptions = 1 << 7,

    /// <summary><c>modules</c> without <c>option</c>.</summary>
    BareModules = 1 << 8,
    Macros = 1 << 9,

    /// <summary><c>$NAME</c> in a <c>source</c> path or the main title is the value of that symbol.</summary>
    SymbolsInPaths = 1 << 10,

    /// <summary><c>$NAME</c> in any string is the value of that variable, if it is set.</summary>
    VariablesInStrings = 1 << 11,

    /// <summary>Words may hold <c>.</c> and <c>/</c>, and may be spelled like keywords.</summary>
    LooseWords = 1 << 12,

    /// <summary>Prompts, titles and paths of one word need no quotes.</summary>
    UnquotedText = 1 << 13,

    /// <summary>A choice may hold <c>source</c> and <c>menuconfig</c>.</summary>
    SourceInChoice = 1 << 14,

    /// <summary>A choice may have a name, and need not have a prompt.</summary>
    NamedChoices = 1 << 15,

    /// <summary><c>optional</c>, and members that lack a prompt or have a default.</summary>
    OptionalChoices = 1 << 16,

    /// <summary>Choices and their members may be tristate, and may leave their type to each other.</summary>
    TristateChoices = 1 << 17,

    /// <summary><c>bool "title"</c> on a choice.</summary>
    TypedChoicePrompt = 1 << 18,

    /// <summary>A blank or second help text, and <c>menuconfig</c> without a prompt.</summary>
    SloppyEntries = 1 << 19,
    Transitional = 1 << 20,

    /// <summary><c>depends on X if Y</c>.</summary>
    ConditionalDepends = 1 << 21,

    /// <summary><c>rsource</c>, <c>osource</c> and <c>orsource</c>.</summary>
    SourceVariants = 1 << 22,
    SourceGlobs = 1 << 23,

    /// <summary><c>def_int</c>, <c>def_hex</c> and <c>def_string</c>.</summary>
    TypedDefaults = 1 << 24,

    /// <summary>Backslash-newline joins lines inside strings and comments too.</summary>
    JoinsAllLines = 1 << 25,

    /// <summary><c>mainmenu</c> after other statements.</summary>
    LateMainMenu = 1 << 26,

    /// <summary><c>requires</c>, <c>def_boolean</c>, and <c>depends</c> without <c>on</c>.</summary>
    FirstSpellings = 1 << 27,

    /// <summary><c>enable</c> for <c>select</c>.</summary>
    Enable = 1 << 28,
    VisibleIf = 1 << 29,

    /// <summary><c>reset</c> on a choice: picking another member in a menu forgets every answer.</summary>
    Reset = 1 << 30,
}
