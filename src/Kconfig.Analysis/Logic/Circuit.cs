using System.Numerics;
using System.Runtime.InteropServices;

namespace Kconfig.Analysis.Logic;

/// <summary>
/// A Boolean function of free inputs, as AND gates and negations. Constants fold and equal gates are shared, so most
/// questions about a tree are settled before a solver sees them. A gate comes after its operands, so one pass in order
/// evaluates all.
/// </summary>
internal sealed class Circuit
{
    // The operands of node n lie between ends[n - 1] and ends[n]. Node 0 is false, and an input has none.
    private readonly List<int> ends = [0];
    private readonly List<Literal> operands = [];

    // A hash table of the gates, by their operands, in which 0 is a free slot.
    private int[] gates = new int[1 << 10];

    public int Count => ends.Count;

    public List<int> Inputs { get; } = [];

    public ReadOnlySpan<Literal> OperandsOf(int node) =>
        node == 0 ? [] : CollectionsMarshal.AsSpan(operands)[ends[node - 1]..ends[node]];

    public Literal NewInput()
    {
        int node = Count;
        Inputs.Add(node);
        ends.Add(operands.Count);
        return Literal.OfNode(node);
    }

    public Literal And(Literal a, Literal b)
    {
        if (a == b || b == Literal.True)
            return a;
        if (a == Literal.True)
            return b;
        if (a == !b || a == Literal.False || b == Literal.False)
            return Literal.False;
        return Gate(a.Code < b.Code ? [a, b] : [b, a]);
    }

    public Literal Or(Literal a, Literal b) => !And(!a, !b);

    public Literal And(IEnumerable<Literal> terms)
    {
        List<Literal> sorted = [.. terms];
        var all = CollectionsMarshal.AsSpan(sorted);
        // Sorting puts each term next to its repeats and its negation.
        MemoryMarshal.Cast<Literal, int>(all).Sort();
        int kept = 0;
        var previous = Literal.True;
        foreach (var term in all)
        {
            if (term == Literal.False || term == !previous)
                return Literal.False;
            if (term == previous)
                continue;
            all[kept++] = term;
            previous = term;
        }
        return kept switch
        {
            0 => Literal.True,
            1 => all[0],
            _ => Gate(all[..kept]),
        };
    }

    public Literal Or(IEnumerable<Literal> terms) => !And(terms.Select(term => !term));

    public Literal If(Literal test, Literal then, Literal otherwise)
    {
        if (then == otherwise)
            return then;
        if (then == test || then == Literal.True)
            return Or(test, otherwise);
        if (otherwise == Literal.True)
            return Or(!test, then);
        return Or(And(test, then), And(!test, otherwise));
    }

    public Literal Implies(Literal a, Literal b) => Or(!a, b);

    /// <summary>For each term: it holds, and none before it does. The last literal says that none holds.</summary>
    public Literal[] FirstOf(IEnumerable<Literal> terms)
    {
        List<Literal> firsts = [];
        var none = Literal.True;
        foreach (var term in terms)
        {
            firsts.Add(And(none, term));
            none = And(none, !term);
        }
        return [.. firsts, none];
    }

    /// <summary>Given the words of the inputs, fills in those of the gates: 64 assignments at once.</summary>
    public void Simulate(Span<ulong> words)
    {
        var all = CollectionsMarshal.AsSpan(operands);
        var bounds = CollectionsMarshal.AsSpan(ends);
        words[0] = 0;
        int next = 0;
        for (int node = 1; node < words.Length; node++)
        {
            bool isInput = next == bounds[node];
            if (isInput)
                continue;
            ulong word = ulong.MaxValue;
            for (; next < bounds[node]; next++)
                word &= WordOf(words, all[next]);
            words[node] = word;
        }
    }

    public static ulong WordOf(ReadOnlySpan<ulong> words, Literal literal)
    {
        // All ones for a negated literal, got without a branch.
        ulong flip = (ulong)-(long)(literal.Code & 1);
        return words[literal.Node] ^ flip;
    }

    private static int Hash(ReadOnlySpan<Literal> terms)
    {
        uint hash = 0;
        foreach (var term in terms)
            hash = BitOperations.Crc32C(hash, (uint)term.Code);
        return (int)hash;
    }

    private Literal Gate(ReadOnlySpan<Literal> terms)
    {
        if (Count * 2 > gates.Length)
            GrowTable();
        ref int slot = ref SlotOf(terms);
        if (slot == 0)
        {
            slot = Count;
            operands.AddRange(terms);
            ends.Add(operands.Count);
        }
        return Literal.OfNode(slot);
    }

    private void GrowTable()
    {
        var old = gates;
        gates = new int[BitOperations.RoundUpToPowerOf2((uint)Count * 4)];
        foreach (int node in old)
        {
            if (node != 0)
                SlotOf(OperandsOf(node)) = node;
        }
    }

    // The slot that holds the gate with these operands, or the free one where it belongs.
    private ref int SlotOf(ReadOnlySpan<Literal> terms)
    {
        int mask = gates.Length - 1;
        int slot = Hash(terms) & mask;
        while (gates[slot] != 0 && !HasOperands(gates[slot], terms))
            slot = (slot + 1) & mask;
        return ref gates[slot];
    }

    private bool HasOperands(int node, ReadOnlySpan<Literal> terms) =>
        MemoryMarshal.AsBytes(OperandsOf(node)).SequenceEqual(MemoryMarshal.AsBytes(terms));
}
