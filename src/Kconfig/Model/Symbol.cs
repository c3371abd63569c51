using Kconfig.Text;

namespace Kconfig.Model;

/// <summary>
/// A configuration option, a choice, a constant, or a name that nothing defines (which is how unquoted numbers work).
/// It holds no value: a <c>Configuration</c> does.
/// </summary>
public class Symbol : Expr
{
    internal Symbol(int id, string name, bool isConstant = false)
        : base(ExprKind.Symbol, id, depth: 0)
    {
        Name = name;
        IsConstant = isConstant;
    }

    /// <summary>Without the <c>CONFIG_</c> prefix. For a quoted constant, its text.</summary>
    public string Name { get; }

    public SymbolType Type { get; internal set; }

    /// <summary>Quoted text, or one of n, m and y.</summary>
    public bool IsConstant { get; }

    public bool IsDefined => FirstNode is not null;

    /// <summary>Bool or tristate.</summary>
    public bool IsLogical => Type is SymbolType.Bool or SymbolType.Tristate;

    /// <summary>Int or hex.</summary>
    public bool IsNumeric => Type is SymbolType.Int or SymbolType.Hex;

    /// <summary>
    /// Read from a configuration as if visible, to feed the default of its successor, and never written.
    /// </summary>
    public bool IsTransitional { get; internal set; }

    /// <summary>
    /// Takes its value from the environment, or lists default files, and so is left out of every output.
    /// </summary>
    internal bool IsNeverWritten { get; set; }

    /// <summary>
    /// Stands for the answer of a <c>$(shell,…)</c>, which is its default. It has no prompt, yet takes a user value.
    /// </summary>
    public bool IsProbe { get; internal set; }

    internal bool IsOnInAllNoConfig { get; set; }

    /// <summary>The choice of which this is a member.</summary>
    public Choice? Choice { get; internal set; }

    /// <summary>
    /// What must hold for any of its definitions, enclosing blocks included. Null where nothing must.
    /// </summary>
    public Expr? Dependencies { get; internal set; }

    /// <summary>Each place that defines it, in the order read.</summary>
    public IEnumerable<MenuNode> Nodes
    {
        get
        {
            for (var node = FirstNode; node is not null; node = node.NextDefinition)
                yield return node;
        }
    }

    /// <summary>The first definition.</summary>
    public Location? Location => FirstNode?.Location;

    /// <summary>The text of its first prompt.</summary>
    public string? Prompt => FirstPrompt?.Node.Prompt;

    public bool HasPrompt => FirstPrompt is not null;

    public PropertyChain Prompts => new(FirstPrompt);

    /// <summary>In the order in which they are tried.</summary>
    public PropertyChain Defaults => new(FirstDefault);

    public PropertyChain Ranges => new(FirstRange);

    /// <summary>The <c>select</c> lines, of other symbols, that name this one.</summary>
    public PropertyChain SelectedBy => new(FirstSelect);

    public PropertyChain ImpliedBy => new(FirstImply);

    /// <summary>Every attribute line of every definition.</summary>
    public IEnumerable<Property> Properties => Nodes.SelectMany(node => node.Properties);

    internal MenuNode? FirstNode { get; set; }

    internal Property? FirstPrompt { get; set; }

    internal Property? FirstDefault { get; set; }

    internal Property? FirstRange { get; set; }

    internal Property? FirstSelect { get; set; }

    internal Property? FirstImply { get; set; }

    /// <summary>Indexes the state that only strings, numbers, choices and members need.</summary>
    internal int Slot { get; set; }

    /// <summary>
    /// A value for people to read, such as <c>A=y</c>, <c>S="text"</c>, or <c>N (unset)</c> for null.
    /// </summary>
    public string Assignment(string? value)
    {
        if (value is null)
            return $"{this} (unset)";
        return Type == SymbolType.String ? $"{this}=\"{value}\"" : $"{this}={value}";
    }

    public override string ToString() => IsConstant && TristateLogic.Parse(Name) is null ? $"\"{Name}\"" : Name;
}

/// <summary>
/// A group of which one member is y. It is a symbol because, in older dialects, its members depend on its mode.
/// </summary>
public sealed class Choice : Symbol
{
    internal Choice(int id, string name) : base(id, name)
    {
    }

    public IReadOnlyList<Symbol> Members => MemberList;

    /// <summary>May leave every member n.</summary>
    public bool IsOptional { get; internal set; }

    internal List<Symbol> MemberList { get; } = [];

    /// <summary>The conditions of its <c>reset</c> lines.</summary>
    internal IReadOnlyList<Expr?> Resets { get; set; } = [];

    public override string ToString() => Prompt is { } prompt ? $"<choice \"{prompt}\">" : "<choice>";
}
