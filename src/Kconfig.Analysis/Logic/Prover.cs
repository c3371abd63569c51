namespace Kconfig.Analysis.Logic;

/// <summary>
/// Decides, for many literals, whether each can hold. A model of a kernel-sized formula is dear, so random assignments
/// settle most of them, and each model that the solver does find is tried, with 63 of its neighbours, on all that are
/// still open.
/// </summary>
internal sealed class Prover(Circuit circuit, CancellationToken cancellation) : IDisposable
{
    // A round of random assignments is idle if it settles fewer goals than the least yield.
    private const int MostIdleRounds = 5;
    private const int LeastYield = 8;

    // The rounds take turns with this many mixes, from half the inputs off to one in 32.
    private const int Mixes = 5;

    private const ulong UpperHalf = 0xFFFFFFFF00000000;

    private readonly Dictionary<Literal, bool> verdicts = new() { [Literal.False] = false, [Literal.True] = true };
    private readonly Random random = new(1);

    public Solver Solver { get; } = new(circuit, cancellation);

    /// <summary>Null where it has not been decided.</summary>
    public bool? Verdict(Literal goal) => verdicts.TryGetValue(goal, out bool possible) ? possible : null;

    public bool CanHold(Literal goal)
    {
        if (Verdict(goal) is { } known)
            return known;
        bool possible = Solver.CanHold(goal);
        verdicts[goal] = possible;
        return possible;
    }

    /// <summary>Decides as many as time allows. <paramref name="progress"/> hears how many are left.</summary>
    public void Decide(IEnumerable<Literal> goals, Action<int>? progress = null)
    {
        List<Literal> open = [.. goals.Distinct().Where(goal => !verdicts.ContainsKey(goal))];
        var words = new ulong[circuit.Count];
        SettleAtRandom(open, words);
        try
        {
            SettleBySolver(open, words, progress);
        }
        catch (OperationCanceledException)
        {
            // The rest stay undecided.
        }
    }

    public void Dispose() => Solver.Dispose();

    private void SettleAtRandom(List<Literal> open, ulong[] words)
    {
        int idleRounds = 0;
        for (int round = 0; idleRounds < MostIdleRounds; round++)
        {
            if (open.Count == 0 || cancellation.IsCancellationRequested)
                return;
            // Nearly all on reaches the deepest options; the other mixes reach what needs something off.
            int depth = 1 + round % Mixes;
            foreach (int input in circuit.Inputs)
                words[input] = ~random.Sparse(depth);
            int settled = Settle(open, words);
            idleRounds = settled < LeastYield ? idleRounds + 1 : 0;
        }
    }

    private void SettleBySolver(List<Literal> open, ulong[] words, Action<int>? progress)
    {
        // The goals are asked in order, and a list is cheap to shorten only at its end.
        open.Reverse();
        while (open.Count > 0)
        {
            progress?.Invoke(open.Count);
            var goal = open[^1];
            open.RemoveAt(open.Count - 1);
            if (!CanHold(goal))
                continue;
            foreach (int input in circuit.Inputs)
                words[input] = Solver.InputValue(input) == false ? NeighboursOfOff() : NeighboursOfOn();
            Settle(open, words);
        }
    }

    // Half the neighbours switch a few more inputs on, and half switch most on.
    private ulong NeighboursOfOff() => random.Sparse(3) ^ UpperHalf;

    private ulong NeighboursOfOn() => ~random.Sparse(6);

    // Closes the goals that hold under any of these 64 assignments, and counts them.
    private int Settle(List<Literal> open, ulong[] words)
    {
        circuit.Simulate(words);
        return open.RemoveAll(goal => Circuit.WordOf(words, goal) != 0 && verdicts.TryAdd(goal, true));
    }
}
