namespace Kconfig.Analysis.Logic;

/// <summary>A node of a <see cref="Circuit"/>, or its negation.</summary>
/// <param name="Code">Twice the node's number, and one more if it is negated.</param>
internal readonly record struct Literal(int Code)
{
    public static readonly Literal False = new(0);
    public static readonly Literal True = new(1);

    public int Node => Code >> 1;

    public bool IsNegated => (Code & 1) != 0;

    public bool IsConstant => Node == 0;

    public static Literal Of(bool truth) => truth ? True : False;

    public static Literal OfNode(int node) => new(node << 1);

    public static Literal operator !(Literal literal) => new(literal.Code ^ 1);
}
