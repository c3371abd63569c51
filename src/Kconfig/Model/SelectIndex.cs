namespace Kconfig.Model;

/// <summary>
/// Every <c>select</c> of a tree, side by side for each target. OpenWrt selects one symbol thousands of times, from
/// lines that lie all over memory, and following those from one to the next waits for each in turn.
/// </summary>
internal sealed class SelectIndex
{
    private readonly Entry[] entries;

    // By symbol id: where its entries end, which is where those of the next begin.
    private readonly int[] ends;

    /// <summary>Also chains each target's lines, in the order given.</summary>
    public SelectIndex(List<Property> lines, int symbolCount)
    {
        entries = new Entry[lines.Count];
        ends = new int[symbolCount];
        foreach (var line in lines)
            ends[line.Value!.Id]++;
        // Each end starts out at the beginning, and moves up as the entries come.
        int total = 0;
        foreach (ref int end in ends.AsSpan())
        {
            int count = end;
            end = total;
            total += count;
        }
        foreach (var line in lines)
            Add(line);
    }

    public ReadOnlySpan<Entry> this[Symbol target] =>
        entries.AsSpan((target.Id == 0 ? 0 : ends[target.Id - 1])..ends[target.Id]);

    private void Add(Property line)
    {
        var target = (Symbol)line.Value!;
        int place = ends[target.Id]++;
        entries[place] = new Entry(line.Node.Symbol!, line);
        if (target.FirstSelect is null)
            target.FirstSelect = line;
        else
            entries[place - 1].Line.NextInChain = line;
    }

    public readonly record struct Entry(Symbol Selector, Property Line);
}
