namespace Kconfig.Analysis.Logic;

/// <summary>
/// Finds the model that gives up the least weight of wishes. Each conflict among the wishes must cost one of them, so
/// it is paid for and replaced by the wish that it cost no more than one (the OLL method).
/// </summary>
internal sealed class Optimizer(Circuit circuit, Solver solver)
{
    // Past this many conflicts the best answer is not worth waiting for, and conflicting wishes are simply dropped.
    private const int MostConflicts = 400;

    private readonly OrderedDictionary<Literal, int> wishes = [];
    private readonly Dictionary<Literal, (Literal[] Failures, int Bound)> sums = [];
    private readonly Dictionary<(Literal[] Terms, int Start, int End, int Count), Literal> counters = [];
    private int conflicts;

    public void Wish(Literal literal, int weight)
    {
        if (!literal.IsConstant)
            wishes[literal] = wishes.GetValueOrDefault(literal) + weight;
    }

    /// <summary>
    /// Leaves the best model in the solver, or returns false if it has none. Between calls, constraints may only be
    /// added.
    /// </summary>
    public bool Solve()
    {
        // New wishes wait until the present ones agree, which finds independent conflicts first and keeps each small.
        List<(Literal Wish, int Weight)> waiting = [];
        while (true)
        {
            Literal[] active = [.. wishes.Where(wish => wish.Value > 0).Select(wish => wish.Key)];
            if (solver.CanHold(active))
            {
                if (waiting.Count == 0)
                    return true;
                foreach (var (wish, weight) in waiting)
                    Wish(wish, weight);
                waiting.Clear();
                continue;
            }
            var conflict = Array.FindAll(active, solver.HadPart);
            if (conflict.Length == 0)
                return false;
            PayFor(conflict, waiting);
        }
    }

    // Takes the lightest wish's weight off each, and adds the weaker wishes that stand in for them to those waiting.
    private void PayFor(Literal[] conflict, List<(Literal Wish, int Weight)> waiting)
    {
        int price = conflict.Min(wish => wishes[wish]);
        foreach (var wish in conflict)
            wishes[wish] -= price;
        conflicts++;
        if (conflicts > MostConflicts)
            return;
        foreach (var wish in conflict)
        {
            if (sums.TryGetValue(wish, out var sum))
                waiting.Add((AtMost(sum.Failures, sum.Bound + 1), price));
        }
        var failures = Array.ConvertAll(conflict, wish => !wish);
        waiting.Add((AtMost(failures, 1), price));
    }

    private Literal AtMost(Literal[] failures, int bound)
    {
        var wish = !AtLeast(failures, 0, failures.Length, bound + 1);
        sums[wish] = (failures, bound);
        return wish;
    }

    private Literal AtLeast(Literal[] terms, int start, int end, int count)
    {
        if (count <= 0)
            return Literal.True;
        if (count > end - start)
            return Literal.False;
        if (end - start == 1)
            return terms[start];
        var key = (terms, start, end, count);
        if (counters.TryGetValue(key, out var known))
            return known;

        int middle = (start + end) / 2;
        Literal Split(int inLeftHalf)
        {
            var left = AtLeast(terms, start, middle, inLeftHalf);
            var right = AtLeast(terms, middle, end, count - inLeftHalf);
            return circuit.And(left, right);
        }
        var enough = circuit.Or(Enumerable.Range(0, count + 1).Select(Split));
        counters[key] = enough;
        return enough;
    }
}
