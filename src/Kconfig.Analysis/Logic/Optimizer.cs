namespace Kconfig.Analysis.Logic;

/// <summary>
/// Finds the model that gives up the least weight of wishes. Each conflict among the wishes must cost one of them, so it is paid for and
/// replaced by the wish that it cost no more than one (the OLL method).
/// </summary>
internal sealed class Optimizer(Circuit circuit, Solver solver)
{
    // Past this many conflicts the best answer is not worth waiting for, and conflicting wishes are simply dropped.
    private const int MostConflicts = 400;

    private readonly OrderedDictionary<Literal, int> wishes = [];
    private readonly Dictionary<Literal, (Literal[] Failures, int Bound)> sums = [];
    private readonly Dictionary<(Literal[], int, int, int), Literal> counters = [];
    private int conflicts;

    public void Wish(Literal literal, int weight)
    {
        if (!literal.IsConstant)
            wishes[literal] = wishes.GetValueOrDefault(literal) + weight;
    }

    /// <summary>Leaves the best model in the solver, or returns false if it has none. Between calls, constraints may only be added.</summary>
    public bool Solve()
    {
        // New wishes wait until the present ones agree, which finds independent conflicts first and keeps each one small.
        List<(Literal Wish, int Weight)> waiting = [];
        while (true)
        {
            Literal[] active = [.. wishes.Where(wish => wish.Value > 0).Select(wish => wish.Key)];
            if (solver.CanHold(active))
            {
                if (waiting.Count == 0)
                    return true;
                waiting.ForEach(next => Wish(next.Wish, next.Weight));
                waiting.Clear();
                continue;
            }
            var conflict = Array.FindAll(active, solver.HadPart);
            if (conflict.Length == 0)
                return false;
            int price = conflict.Min(wish => wishes[wish]);
            bool exact = ++conflicts <= MostConflicts;
            foreach (var wish in conflict)
            {
                wishes[wish] -= price;
                if (exact && sums.TryGetValue(wish, out var sum))
                    waiting.Add((AtMost(sum.Failures, sum.Bound + 1), price));
            }
            if (exact)
                waiting.Add((AtMost(Array.ConvertAll(conflict, wish => !wish), 1), price));
        }
    }

    private Literal AtMost(Literal[] failures, int bound)
    {
        var wish = !AtLeast(failures, 0, failures.Length, bound + 1);
        sums[wish] = (failures, bound);
        return wish;
    }

    private Literal AtLeast(Literal[] terms, int start, int end, int count)
    {
        if (count <= 0 || count > end - start)
            return Literal.Of(count <= 0);
        if (end - start == 1)
            return terms[start];
        if (counters.TryGetValue((terms, start, end, count), out var known))
            return known;
        int middle = (start + end) / 2;
        Literal Split(int left) => circuit.And(AtLeast(terms, start, middle, left), AtLeast(terms, middle, end, count - left));
        return counters[(terms, start, end, count)] = circuit.Or(Enumerable.Range(0, count + 1).Select(Split));
    }
}
