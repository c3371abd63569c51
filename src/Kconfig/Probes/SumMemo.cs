namespace Kconfig.Probes;

/// <summary>Works out each sum once, even where they go in a circle, as when a wrapper names itself.</summary>
internal sealed class SumMemo
{
    private readonly Dictionary<string, Sum> known = [];
    private readonly List<string> open = [];

    // The outermost of the open sums that the present one has led back to.
    private int circleStart = int.MaxValue;

    /// <summary>The result is shared, so nothing may be added to it.</summary>
    public Sum Once(string role, string name, Func<Sum> compute)
    {
        string key = $"{role} {name}";
        if (known.TryGetValue(key, out var sum))
            return sum;
        if (open.IndexOf(key) is >= 0 and var start)
        {
            circleStart = Math.Min(circleStart, start);
            return new Sum();
        }

        int depth = open.Count;
        int outerStart = circleStart;
        circleStart = int.MaxValue;
        open.Add(key);
        try
        {
            sum = compute();
            // A sum inside a circle lacks the part that was still open, so it holds only there.
            if (circleStart >= depth)
                known[key] = sum;
            return sum;
        }
        finally
        {
            open.RemoveAt(depth);
            circleStart = Math.Min(circleStart, outerStart);
        }
    }
}
