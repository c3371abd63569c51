using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Model;

/// <summary>
/// A loaded Kconfig tree, made by <c>TreeLoader</c>. It never changes, so any number of configurations and threads can
/// share it.
/// </summary>
public sealed class KconfigTree
{
    internal KconfigTree(Dialect dialect, string prefix, MenuNode root, Host host)
    {
        Dialect = dialect;
        Prefix = prefix;
        Root = root;
        OtherArchitectures = new OtherArchitectures(this, host);
    }

    public Dialect Dialect { get; }

    /// <summary>What stands before each name in a configuration; usually <c>CONFIG_</c>.</summary>
    public string Prefix { get; }

    /// <summary>The main menu.</summary>
    public MenuNode Root { get; }

    public string Title => Root.Prompt!;

    /// <summary>The defined symbols, in the order of their first definitions.</summary>
    public IReadOnlyList<Symbol> Symbols => SymbolList;

    public IReadOnlyList<Choice> Choices => ChoiceList;

    /// <summary>Symbols, choices, constants and undefined names, indexed by <see cref="Expr.Id"/>.</summary>
    internal IReadOnlyList<Symbol> AllSymbols => Table.All;

    /// <summary>One more than the highest <see cref="Expr.Id"/> of an expression that is not a symbol.</summary>
    internal int ExpressionCount => Pool.Count;

    /// <summary>Every distinct comparison in the tree.</summary>
    internal IEnumerable<Comparison> Comparisons => Pool.All.OfType<Comparison>().OrderBy(test => test.Id);

    /// <summary>The switch without which m means y.</summary>
    public Symbol? Modules { get; internal set; }

    /// <summary>Each file that was read, once, in the order first opened.</summary>
    public IReadOnlyList<SourceFile> Files => FileList;

    /// <summary>The environment variables on which the tree depends, with the values that they had.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Variables { get; internal set; } = [];

    /// <summary>Dependency loops, in a tree that was allowed to have them.</summary>
    internal IReadOnlyList<DependencyLoop> Loops { get; set; } = [];

    internal SymbolTable Table { get; } = new();

    internal SelectIndex Selects { get; set; } = new([], symbolCount: 0);

    internal ExprPool Pool { get; } = new();

    internal WrittenExpressions Written { get; } = new();

    internal OtherArchitectures OtherArchitectures { get; }

    internal List<Symbol> SymbolList { get; } = [];

    internal List<Choice> ChoiceList { get; } = [];

    /// <summary>The symbols that the tool defines and the tree does not.</summary>
    internal List<Symbol> BuiltInList { get; } = [];

    internal List<SourceFile> FileList { get; } = [];

    internal Symbol? DefconfigList { get; set; }

    internal int SlotCount { get; set; }

    internal int SelectCount { get; set; }

    /// <summary>
    /// The defined symbol of that name as a user types it: with or without the prefix, and in any case of letters that
    /// fits only one.
    /// </summary>
    /// <exception cref="KconfigException">There is none; the message names the nearest.</exception>
    public Symbol this[string name] => Find(name) ?? FindInAnyCase(WithoutPrefix(name));

    /// <summary>The defined symbol of that name, given with or without the prefix.</summary>
    public Symbol? Find(string name) => Defined(name) ?? Defined(WithoutPrefix(name));

    /// <summary>
    /// The end of a message about a name that does not exist: "; did you mean …?", the architecture that has it, or
    /// nothing.
    /// </summary>
    public string Suggest(string name)
    {
        name = WithoutPrefix(name);
        if (Elsewhere(name) is { } elsewhere)
            return $"; {name} is a symbol of {elsewhere}";
        return NearestNames.Hint(name, SymbolList.Select(symbol => symbol.Name));
    }

    /// <summary>Such as "another architecture: arm64", for a name that only the files of those define.</summary>
    internal string? Elsewhere(string name)
    {
        var architectures = OtherArchitectures.Defining(name);
        bool isOnlyThere = architectures.Count > 0 && Defined(name.ToUpperInvariant()) is null;
        return isOnlyThere ? OtherArchitectures.Describe(architectures) : null;
    }

    /// <summary>A name that this tree does not define, with a word on what it is.</summary>
    internal string MarkUndefined(Symbol symbol) => $"{symbol} [{Elsewhere(symbol.Name) ?? "undefined"}]";

    /// <summary>Ends a message that nothing here sets the symbol: who does, or nothing.</summary>
    internal string SelectedElsewhere(Symbol symbol) => OtherArchitectures.Selecting(symbol.Name) is [_, ..] others
        ? $"; it is selected on {OtherArchitectures.Describe(others)}"
        : "";

    internal Symbol? Defined(string name) => Table.Find(name) is { IsDefined: true } symbol ? symbol : null;

    private Symbol FindInAnyCase(string name)
    {
        var matches = SymbolList.FindAll(symbol => symbol.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (matches.Count > 1)
        {
            string candidates = Wording.List(matches.Select(match => match.Name), "or");
            throw new KconfigException("ambiguous-name", $"{name} could be {candidates}");
        }
        return matches is [var only] ? only : throw Unknown(name);
    }

    private KconfigException Unknown(string name)
    {
        if (Elsewhere(name) is not { } elsewhere)
            return new("unknown-symbol", $"there is no symbol {name}{Suggest(name)}");
        string remedy = $"use --arch {OtherArchitectures.Defining(name)[0]}";
        return new("unknown-symbol", $"{name} is a symbol of {elsewhere}", null, remedy);
    }

    private string WithoutPrefix(string name)
    {
        string prefix = Prefix.Length > 0 ? Prefix : "CONFIG_";
        return name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase) ? name[prefix.Length..] : name;
    }
}
