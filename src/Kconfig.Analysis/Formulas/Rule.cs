using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

/// <summary>In the order in which a conflict would rather do without them: the catch-alls first.</summary>
internal enum RuleKind
{
    /// <summary>The symbol is no higher than its prompt, defaults and selectors allow.</summary>
    Ceiling,

    /// <summary>While hidden, it is at least its default.</summary>
    Floor,

    /// <summary>A string or number follows its prompt, defaults and ranges.</summary>
    Text,

    /// <summary>A member is on exactly when its choice picks it.</summary>
    Choice,
    Modules,

    /// <summary>Unless selected, it is no higher than one part of its dependencies.</summary>
    Dependency,
    Select,
}

/// <summary>One thing that the tree says of a symbol, which a conflict can name.</summary>
internal sealed record Rule(RuleKind Kind, Symbol Symbol, Literal Holds, Property? Line = null, Expr? Part = null);
