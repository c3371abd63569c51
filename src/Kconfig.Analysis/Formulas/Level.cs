using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

/// <summary>A tristate as two ordered literals, which turn its minimum and maximum into and and or.</summary>
/// <param name="On">It is at least m.</param>
/// <param name="Yes">It is y, which implies <paramref name="On"/>.</param>
internal readonly record struct Level(Literal On, Literal Yes)
{
    public static readonly Level N = Of(Tristate.N), M = Of(Tristate.M), Y = Of(Tristate.Y);

    public static Level Of(Tristate value) => new(Literal.Of(value != Tristate.N), Literal.Of(value == Tristate.Y));

    public static Level Of(Literal truth) => new(truth, truth);

    public static Level operator !(Level level) => new(!level.Yes, !level.On);

    public Tristate In(Func<Literal, bool> model) => model(Yes) ? Tristate.Y : model(On) ? Tristate.M : Tristate.N;
}

/// <summary>One text that a string or number may have. Of a symbol's cases, exactly one holds.</summary>
internal readonly record struct TextCase(string Text, Literal Holds);

internal static class LevelLogic
{
    public static Level Min(this Circuit circuit, Level a, Level b) => new(circuit.And(a.On, b.On), circuit.And(a.Yes, b.Yes));

    public static Level Max(this Circuit circuit, Level a, Level b) => !circuit.Min(!a, !b);

    public static Level Max(this Circuit circuit, IReadOnlyList<Level> levels) => levels switch
    {
        [] => Level.N,
        [var only] => only,
        _ => new(circuit.Or(levels.Select(level => level.On)), circuit.Or(levels.Select(level => level.Yes))),
    };

    public static Level If(this Circuit circuit, Literal test, Level then, Level otherwise) =>
        new(circuit.If(test, then.On, otherwise.On), circuit.If(test, then.Yes, otherwise.Yes));

    public static Literal AtMost(this Circuit circuit, Level a, Level b) => circuit.And(circuit.Implies(a.On, b.On), circuit.Implies(a.Yes, b.Yes));

    public static Literal Is(this Circuit circuit, Level level, Tristate value) =>
        value switch { Tristate.N => !level.On, Tristate.M => circuit.And(level.On, !level.Yes), _ => level.Yes };

    /// <summary>Joins the cases that have the same text, and drops those that cannot hold.</summary>
    public static TextCase[] Merge(this Circuit circuit, IEnumerable<TextCase> cases) =>
        [.. cases.Where(c => c.Holds != Literal.False).GroupBy(c => c.Text).Select(same => new TextCase(same.Key, circuit.Or(same.Select(c => c.Holds))))];

    /// <summary>One of these cases holds.</summary>
    public static Literal Any(this Circuit circuit, IEnumerable<TextCase> cases) => circuit.Or(cases.Select(c => c.Holds));

    public static IEnumerable<TextCase> When(this Circuit circuit, Literal test, IEnumerable<TextCase> cases) =>
        test == Literal.False ? [] : cases.Select(c => c with { Holds = circuit.And(test, c.Holds) });
}
