namespace Kconfig.Analysis.Checks;

public static class FindingRules
{
    public const string DependencyLoop = "dependency-loop";
    public const string UnmetSelect = "unmet-select";
    public const string UndefinedSymbol = "undefined-symbol";
    public const string DeadSymbol = "dead-symbol";
    public const string DeadPrompt = "dead-prompt";
    public const string DeadDefault = "dead-default";
    public const string UndefinedConfig = "undefined-config";
    public const string DeadFile = "dead-file";
    public const string DeadBlock = "dead-block";
    public const string UndeadBlock = "undead-block";
    public const string UnusedSymbol = "unused-symbol";

    /// <summary>Whether the rule's findings are told apart by their symbols, rather than by their places.</summary>
    internal static bool IsAboutSymbol(string? rule) =>
        rule is DeadSymbol or UndefinedSymbol or UnusedSymbol or UnmetSelect;

    /// <summary>Each rule with what it means, the gravest first.</summary>
    internal static IReadOnlyList<(string Id, string Meaning)> All { get; } =
    [
        (DependencyLoop, "Symbols depend on each other in a circle."),
        (UnmetSelect, "A select can force a symbol past its dependencies."),
        (UndefinedSymbol, "A Kconfig file names a symbol that none defines."),
        (DeadSymbol, "A symbol can never be above n."),
        (DeadPrompt, "A prompt, menu or comment can never show."),
        (DeadDefault, "A default can never apply."),
        (UndefinedConfig, "Code or a Makefile tests a CONFIG_ name that no Kconfig file defines."),
        (DeadFile, "A source file is never compiled."),
        (DeadBlock, "A conditional block is never compiled when its surroundings are."),
        (UndeadBlock, "A conditional block is always compiled when its surroundings are."),
        (UnusedSymbol, "A symbol has no effect on anything."),
    ];
}
