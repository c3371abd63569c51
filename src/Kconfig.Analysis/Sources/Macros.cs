namespace Kconfig.Analysis.Sources;

/// <summary>What the <c>CONFIG_</c> macros and <c>MODULE</c> mean at one point of one file.</summary>
/// <param name="map">The tree and its conditions.</param>
/// <param name="mode">How the file is being compiled.</param>
/// <param name="isTamperedWith">Names that some other file or Makefile may have defined or undefined.</param>
internal sealed class Macros(BuildMap map, Mode mode, Func<string, bool> isTamperedWith)
{
    private const string Prefix = "CONFIG_", ModuleSuffix = "_MODULE";

    private readonly Dictionary<string, Condition> redefined = [];

    public Conditions Conditions => map.Conditions;

    public Mode Mode => mode;

    /// <summary>The file itself defines or undefines a name, under a condition.</summary>
    public void Redefine(string name, bool defines, Condition when) =>
        redefined[name] = defines ? Conditions.Or(IsDefined(name), when) : Conditions.And(IsDefined(name), Conditions.Not(when));

    public Condition IsDefined(string name)
    {
        if (redefined.TryGetValue(name, out var condition))
            return condition;
        if ((name == "MODULE" ? mode.IsModule : map.Phases.Count > 1 ? BuildMap.StageMacro(name, mode.Phase) : null) is { } known)
            return known ? Condition.Always : Condition.Never;
        if (!name.StartsWith(Prefix, StringComparison.Ordinal) || isTamperedWith(name))
            return Conditions.Unknown(name);
        if (SymbolOf(name) is { } symbol)
            return Conditions.Is(symbol, Condition.Y);
        string stem = name.EndsWith(ModuleSuffix, StringComparison.Ordinal) ? name[..^ModuleSuffix.Length] : name;
        return SymbolOf(stem) is { } owner ? Conditions.Is(owner, Condition.M) : Conditions.Absent(stem[Math.Min(Prefix.Length, stem.Length)..]);
    }

    /// <summary>The int or hex whose value the name has for certain.</summary>
    public Symbol? NumberOf(string name) =>
        !redefined.ContainsKey(name) && !isTamperedWith(name) && SymbolOf(name) is { IsNumeric: true } symbol ? symbol : null;

    /// <summary>Whether the name is 1 whenever it is defined.</summary>
    public bool IsFlag(string name) => name == "MODULE"
        || (name.StartsWith(Prefix, StringComparison.Ordinal) && !redefined.ContainsKey(name) && !isTamperedWith(name) && SymbolOf(name)?.IsLogical != false);

    private Symbol? SymbolOf(string name) => name.StartsWith(Prefix, StringComparison.Ordinal)
        && map.Tree.Find(name[Prefix.Length..]) is { } symbol && name.Length == Prefix.Length + symbol.Name.Length ? symbol : null;
}
