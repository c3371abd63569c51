namespace Kconfig.Analysis.Logic;

/// <summary>
/// Decides, for many literals, whether each can hold. A model of a kernel-sized formula is dear, so random assignments settle most of
/// them, and each model that the solver does find is tried, with 63 of its neighbours, on all that are still open.
/// </summary>
internal sealed class Prover(Circuit circuit, CancellationToken cancellation) : IDisposable
{
    // A round of random assignments is idle if it settles fewer goals than the least yield.
    private const int MostIdleRounds = 5, LeastYield = 8;

    private readonly Dictionary<Literal, bool> verdicts = new() { [Literal.False] = false, [Literal.True] = true };
    private readonly Random random = new(1);

    public Solver Solver { get; } = new(circuit, cancellation);

    /// <summary>Null where it has not been decided.</summary>
    public bool? Verdict(Literal goal) => verdicts.TryGetValue(goal, out bool possible) ? possible : null;

    public bool CanHold(Literal goal) => Verdict(goal) ?? (verdicts[goal] = Solver.CanHold(goal));

    /// <summary>Decides as many as time allows. <paramref name="progress"/> hears how many are left.</summary>
    public void Decide(IEnumerable<Literal> goals, Action<int>? progress = null)
    {
        List<Literal> open = [.. goals.Distinct().Where(goal => !verdicts.ContainsKey(goal))];
        var words = new ulong[circuit.Count];
        // Nearly all on reaches the deepest options; the other mixes reach what needs something off.
        for (int round = 0, idle = 0; idle < MostIdleRounds && open.Count > 0 && !cancellation.IsCancellationRequested; round++)
        {
            foreach (int input in circuit.Inputs)
                words[input] = ~Sparse(1 + round % 5);
            idle = Settle(open, words) < LeastYield ? idle + 1 : 0;
        }
        open.Reverse();
        try
        {
            while (open.Count > 0)
            {
                progress?.Invoke(open.Count);
                var goal = open[^1];
                open.RemoveAt(open.Count - 1);
                if (!CanHold(goal))
                    continue;
                foreach (int input in circuit.Inputs)
                    words[input] = Solver.InputValue(input) == false ? Mutations() : ~Sparse(6);
                Settle(open, words);
            }
        }
        catch (OperationCanceledException)
        {
            // The rest stay undecided.
        }
    }

    public void Dispose() => Solver.Dispose();

    // Each bit is set with a chance of one in 2^depth.
    private ulong Sparse(int depth)
    {
        ulong word = ulong.MaxValue;
        for (int i = 0; i < depth; i++)
            word &= (ulong)random.NextInt64() << 1 ^ (ulong)random.NextInt64();
        return word;
    }

    // Half the neighbours switch a few more inputs on, and half switch most on.
    private ulong Mutations() => Sparse(3) ^ 0xFFFFFFFF00000000;

    private int Settle(List<Literal> open, ulong[] words)
    {
        circuit.Simulate(words);
        return open.RemoveAll(goal => Circuit.WordOf(words, goal) != 0 && verdicts.TryAdd(goal, true));
    }
}
