using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Model;

namespace Kconfig.Analysis.Sources;

/// <summary>What the <c>CONFIG_</c> macros and <c>MODULE</c> mean at one point of one file.</summary>
/// <param name="map">The tree and its conditions.</param>
/// <param name="mode">How the file is being compiled.</param>
/// <param name="isTamperedWith">Names that some other file or Makefile may have defined or undefined.</param>
internal sealed class Macros(BuildMap map, Mode mode, Func<string, bool> isTamperedWith)
{
    public const string ModuleSuffix = "_MODULE";

    private const string Prefix = BuildMap.Prefix;

    private readonly Dictionary<string, Condition> redefined = [];

    public Conditions Conditions => map.Conditions;

    public Mode Mode => mode;

    public static string WithoutModuleSuffix(string name) =>
        name.EndsWith(ModuleSuffix, StringComparison.Ordinal) ? name[..^ModuleSuffix.Length] : name;

    /// <summary>The file itself defines or undefines a name, under a condition.</summary>
    public void Redefine(string name, bool defines, Condition when)
    {
        var before = IsDefined(name);
        redefined[name] = defines ? Conditions.Or(before, when) : Conditions.And(before, Conditions.Not(when));
    }

    public Condition IsDefined(string name)
    {
        if (redefined.TryGetValue(name, out var condition))
            return condition;
        if (SetByMode(name) is { } known)
            return Condition.Of(known);
        if (!HasPrefix(name) || isTamperedWith(name))
            return Conditions.Unknown(name);
        if (SymbolOf(name) is { } symbol)
            return Conditions.Is(symbol, Condition.Y);
        string stem = WithoutModuleSuffix(name);
        if (SymbolOf(stem) is { } owner)
            return Conditions.Is(owner, Condition.M);
        // Of CONFIG_MODULE, less than the prefix is left.
        return Conditions.Absent(stem.Length > Prefix.Length ? stem[Prefix.Length..] : "");
    }

    /// <summary>The int or hex whose value the name has for certain.</summary>
    public Symbol? NumberOf(string name) =>
        IsLeftToKconfig(name) && SymbolOf(name) is { IsNumeric: true } symbol ? symbol : null;

    /// <summary>Whether the name is 1 whenever it is defined.</summary>
    public bool IsFlag(string name) =>
        name == "MODULE" || (IsLeftToKconfig(name) && SymbolOf(name) is null or { IsLogical: true });

    private static bool HasPrefix(string name) => name.StartsWith(Prefix, StringComparison.Ordinal);

    private bool IsLeftToKconfig(string name) =>
        HasPrefix(name) && !redefined.ContainsKey(name) && !isTamperedWith(name);

    private bool? SetByMode(string name)
    {
        if (name == "MODULE")
            return mode.IsModule;
        return map.Phases.Count > 1 ? BuildMap.StageMacro(name, mode.Phase) : null;
    }

    private Symbol? SymbolOf(string name)
    {
        var symbol = HasPrefix(name) ? map.Tree.Find(name[Prefix.Length..]) : null;
        // The tree forgives a prefix on the name, but CONFIG_CONFIG_FOO is not FOO's macro.
        return symbol?.Name.Length == name.Length - Prefix.Length ? symbol : null;
    }
}
