using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

/// <summary>A tristate as two ordered literals, which turn its minimum and maximum into and and or.</summary>
/// <param name="On">It is at least m.</param>
/// <param name="Yes">It is y, which implies <paramref name="On"/>.</param>
internal readonly record struct Level(Literal On, Literal Yes)
{
    public static readonly Level N = Of(Tristate.N);
    public static readonly Level M = Of(Tristate.M);
    public static readonly Level Y = Of(Tristate.Y);

    public static Level Of(Tristate value) => new(Literal.Of(value != Tristate.N), Literal.Of(value == Tristate.Y));

    public static Level Of(Literal truth) => new(truth, truth);

    public static Level operator !(Level level) => new(!level.Yes, !level.On);

    public Tristate In(Func<Literal, bool> model)
    {
        if (model(Yes))
            return Tristate.Y;
        return model(On) ? Tristate.M : Tristate.N;
    }
}

internal static class LevelLogic
{
    public static Level Min(this Circuit circuit, Level a, Level b) =>
        new(circuit.And(a.On, b.On), circuit.And(a.Yes, b.Yes));

    public static Level Max(this Circuit circuit, Level a, Level b) => !circuit.Min(!a, !b);

    public static Level Max(this Circuit circuit, IReadOnlyList<Level> levels) => levels switch
    {
        [] => Level.N,
        [var only] => only,
        _ => new(circuit.Or(levels.Select(level => level.On)), circuit.Or(levels.Select(level => level.Yes))),
    };

    public static Level If(this Circuit circuit, Literal test, Level then, Level otherwise) =>
        new(circuit.If(test, then.On, otherwise.On), circuit.If(test, then.Yes, otherwise.Yes));

    public static Literal AtMost(this Circuit circuit, Level a, Level b) =>
        circuit.And(circuit.Implies(a.On, b.On), circuit.Implies(a.Yes, b.Yes));

    public static Literal Is(this Circuit circuit, Level level, Tristate value) => value switch
    {
        Tristate.N => !level.On,
        Tristate.M => circuit.And(level.On, !level.Yes),
        _ => level.Yes,
    };
}
