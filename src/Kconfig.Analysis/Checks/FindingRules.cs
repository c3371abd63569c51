namespace Kconfig.Analysis.Checks;

public static class FindingRules
{
    public const string DependencyLoop = "dependency-loop";
    public const string UnmetSelect = "unmet-select";
    public const string UndefinedSymbol = "undefined-symbol";
    public const string DeadSymbol = "dead-symbol";
    public const string DeadPrompt = "dead-prompt";
    public const string DeadDefault = "dead-default";
    public const string DeadSelect = "dead-select";
    public const string DeadRange = "dead-range";
    public const string ReversedRange = "reversed-range";
    public const string DefaultOutOfRange = "default-out-of-range";
    public const string IdleEscape = "idle-escape";
    public const string SelectVisible = "select-visible";
    public const string RedundantDependency = "redundant-dependency";
    public const string RedundantSelect = "redundant-select";
    public const string ConstantCondition = "constant-condition";
    public const string UndefinedConfig = "undefined-config";
    public const string DeadFile = "dead-file";
    public const string DeadBlock = "dead-block";
    public const string UndeadBlock = "undead-block";
    public const string UnusedSymbol = "unused-symbol";

    /// <summary>Whether the rule's findings are told apart by their symbols, rather than by their places.</summary>
    internal static bool IsAboutSymbol(string? rule) =>
        rule is DeadSymbol or UndefinedSymbol or UnusedSymbol or UnmetSelect or SelectVisible;

    /// <summary>Each rule with what it means and what to do about it, the gravest first.</summary>
    internal static IReadOnlyList<(string Id, string Meaning, string Remedy)> All { get; } =
    [
        (DependencyLoop, "Symbols depend on each other in a circle.",
            "Make one of the edits that the finding lists."),
        (UnmetSelect, "A select can force a symbol past its dependencies.",
            "Give the selector the same dependencies, or use depends on in place of select."),
        (UndefinedSymbol, "A Kconfig file names a symbol that none defines.",
            "Correct the name, define the symbol, or remove the reference."),
        (DeadSymbol, "A symbol can never be above n.",
            "Correct the rule that the finding names, or remove the symbol and its code."),
        (DeadPrompt, "A prompt, menu or comment can never show.",
            "Correct its condition or dependencies, or remove it."),
        (DeadDefault, "A default can never apply.",
            "The first default whose condition holds wins. Reorder them, correct the condition, or remove it."),
        (DeadSelect, "A select or imply can never apply.",
            "Correct its condition, or remove the line."),
        (DeadRange, "A range can never apply.",
            "The first range whose condition holds wins. Reorder them, correct the condition, or remove it."),
        (ReversedRange, "A range's lower bound is above its upper bound.",
            "Write the lower bound first."),
        (DefaultOutOfRange, "A default lies outside the range that applies with it.",
            "The nearest bound silently replaces it. Correct the default or the range."),
        (IdleEscape, "A backslash in a string only vanishes.",
            "Kconfig has no escapes as C has. Double the backslash to keep it, or remove it."),
        (SelectVisible, "A select forces a symbol that the user is also asked about.",
            "Use depends on or imply, or take the prompt away."),
        (RedundantDependency, "A dependency is repeated, or follows from the others.",
            "It can go without a change to any value, though the entry may then nest differently in the menus."),
        (RedundantSelect, "A select or imply adds nothing to another of the same entry.",
            "Remove the line."),
        (ConstantCondition, "A condition always holds where it stands.",
            "Remove it, or write the one that was meant."),
        (UndefinedConfig, "Code or a Makefile tests a CONFIG_ name that no Kconfig file defines.",
            "Correct the name, define the symbol, or remove the test."),
        (DeadFile, "A source file is never compiled.",
            "Correct the Makefile or the symbols that it tests, or remove the file."),
        (DeadBlock, "A conditional block is never compiled when its surroundings are.",
            "Correct the condition, or remove the block."),
        (UndeadBlock, "A conditional block is always compiled when its surroundings are.",
            "Correct the condition, or remove it and keep the code."),
        (UnusedSymbol, "A symbol has no effect on anything.",
            "Remove the symbol, or correct the name where it was meant to be read."),
    ];
}
