using System.Runtime.CompilerServices;
using Kconfig.Text;

namespace Kconfig.Model;

public enum PropertyKind : byte
{
    Prompt,
    Default,
    Select,
    Imply,
    Range,

    /// <summary>A <c>depends on</c> line, or the condition of an <c>if</c> block.</summary>
    DependsOn,
    VisibleIf,
}

/// <summary>One attribute line of an entry.</summary>
public class Property
{
    private readonly int offset;

    // A kernel has 50,000 of these, and nearly all have at most one expression and stand in their entry's file.
    // Those hold that expression here. Only the others get a Whole.
    private readonly object? written;

    // Whether a lone expression is the value or the condition.
    private readonly bool isValue;

    internal Property(PropertyKind kind, MenuNode node, Location location, Expr? value, Expr? ownCondition)
    {
        Kind = kind;
        Node = node;
        offset = location.Offset;
        isValue = value is not null;
        bool isSimple = (value is null || ownCondition is null) && location.File == node.Location.File;
        written = isSimple ? value ?? ownCondition : new Whole(location.File, value, ownCondition);
    }

    public PropertyKind Kind { get; }

    public MenuNode Node { get; }

    public Location Location => new(written is Whole whole ? whole.File : Node.Location.File, offset);

    /// <summary>A default's value, the target of a select or imply, or a range's lower bound.</summary>
    public Expr? Value
    {
        get
        {
            if (written is Whole whole)
                return whole.Value;
            return isValue ? Unsafe.As<Expr>(written) : null;
        }
    }

    /// <summary>The condition as written on this line.</summary>
    public Expr? OwnCondition
    {
        get
        {
            if (written is Whole whole)
                return whole.OwnCondition;
            return isValue ? null : Unsafe.As<Expr>(written);
        }
    }

    /// <summary>
    /// All that must hold for it to apply: its own condition, and the dependencies of its entry and the blocks around
    /// it.
    /// </summary>
    public Expr? Condition { get; internal set; }

    internal Property? NextInNode { get; set; }

    internal Property? NextInChain { get; set; }

    private sealed record Whole(SourceFile File, Expr? Value, Expr? OwnCondition);
}

public sealed class RangeProperty : Property
{
    internal RangeProperty(MenuNode node, Location location, Symbol low, Symbol high, Expr? ownCondition)
        : base(PropertyKind.Range, node, location, low, ownCondition) => High = high;

    public Symbol Low => (Symbol)Value!;

    public Symbol High { get; }
}
