using System.Runtime.CompilerServices;

namespace Kconfig.Analysis.Logic;

/// <summary>
/// Decides many small questions one by one, while their circuit grows. Each new gate is tried on the same few hundred
/// random assignments, and the solver hears only of the goals that none of them meets.
/// </summary>
internal sealed class EagerProver(Circuit circuit, CancellationToken cancellation) : IDisposable
{
    private const int Words = 6;

    // The words take turns with this many mixes, from half the inputs off to one in eight.
    private const int Mixes = 3;

    private readonly Prover prover = new(circuit, cancellation);
    private readonly Random random = new(1);
    private readonly List<Samples> samples = [default];

    /// <exception cref="OperationCanceledException">Time ran out.</exception>
    public bool CanHold(Literal goal)
    {
        while (samples.Count <= goal.Node)
            samples.Add(Sample(circuit.OperandsOf(samples.Count)));
        var words = WordsOf(goal);
        return ((ReadOnlySpan<ulong>)words).ContainsAnyExcept(0UL) || prover.CanHold(goal);
    }

    public void Dispose() => prover.Dispose();

    private Samples Sample(ReadOnlySpan<Literal> operands)
    {
        Samples words = default;
        for (int i = 0; i < Words; i++)
            words[i] = operands.IsEmpty ? ~random.Sparse(depth: 1 + i % Mixes) : ulong.MaxValue;
        foreach (var operand in operands)
        {
            var others = WordsOf(operand);
            for (int i = 0; i < Words; i++)
                words[i] &= others[i];
        }
        return words;
    }

    private Samples WordsOf(Literal literal)
    {
        var words = samples[literal.Node];
        if (!literal.IsNegated)
            return words;
        for (int i = 0; i < Words; i++)
            words[i] = ~words[i];
        return words;
    }

    [InlineArray(Words)]
    private struct Samples
    {
        private ulong first;
    }
}
