using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Kconfig.Text;

namespace Kconfig.Model;

/// <summary>
/// Every symbol of a tree. Names are looked up by their bytes, so a string is made only for a new one.
/// </summary>
internal sealed class SymbolTable
{
    private const int LongestNameOnStack = 100;

    private readonly Dictionary<string, Symbol> constants = [];
    private readonly Dictionary<string, Choice> namedChoices = [];

    // A hash table with linear probing. Its length is a power of two.
    private Entry[] slots = new Entry[1 << 11];

    public SymbolTable()
    {
        N = AddTruth("n");
        M = AddTruth("m");
        Y = AddTruth("y");
    }

    /// <summary>By id. The first three are n, m and y, so their ids are their values.</summary>
    public List<Symbol> All { get; } = [];

    public Symbol N { get; }

    public Symbol M { get; }

    public Symbol Y { get; }

    private int Capacity => slots.Length / 4 * 3;

    public Symbol? Find(ReadOnlySpan<byte> name) => Find(name, Hash(name));

    public Symbol? Find(string name)
    {
        Span<byte> bytes = name.Length <= LongestNameOnStack
            ? stackalloc byte[LongestNameOnStack * RawText.MostBytesPerChar]
            : new byte[name.Length * RawText.MostBytesPerChar];
        int length = RawText.Encode(name, bytes);
        return Find(bytes[..length]);
    }

    public Symbol Named(ReadOnlySpan<byte> name)
    {
        uint hash = Hash(name);
        return Find(name, hash) ?? Insert(hash, new Symbol(All.Count, RawText.Decode(name)));
    }

    public Symbol Constant(string text)
    {
        if (constants.TryGetValue(text, out var known))
            return known;
        var symbol = new Symbol(All.Count, text, isConstant: true);
        constants[text] = symbol;
        All.Add(symbol);
        return symbol;
    }

    /// <summary>Choices with the same name are one choice; those without are all different.</summary>
    public Choice Choice(string name)
    {
        if (name.Length > 0 && namedChoices.TryGetValue(name, out var known))
            return known;
        var choice = new Choice(All.Count, name);
        namedChoices[name] = choice;
        All.Add(choice);
        return choice;
    }

    private static uint Hash(ReadOnlySpan<byte> name)
    {
        uint hash = (uint)name.Length;
        if (name.Length < sizeof(ulong))
        {
            foreach (byte b in name)
                hash = BitOperations.Crc32C(hash, b);
            return hash;
        }
        for (int i = 0; i + sizeof(ulong) < name.Length; i += sizeof(ulong))
            hash = BitOperations.Crc32C(hash, MemoryMarshal.Read<ulong>(name[i..]));
        // The last word may overlap the one before it.
        return BitOperations.Crc32C(hash, MemoryMarshal.Read<ulong>(name[^sizeof(ulong)..]));
    }

    // These are the same symbol with quotes or without.
    private Symbol AddTruth(string name)
    {
        var symbol = new Symbol(All.Count, name, isConstant: true);
        constants[name] = symbol;
        return Insert(Hash(RawText.Encode(name)), symbol);
    }

    private Symbol? Find(ReadOnlySpan<byte> name, uint hash)
    {
        int mask = slots.Length - 1;
        for (int slot = (int)hash & mask; slots[slot].IsUsed; slot = (slot + 1) & mask)
        {
            if (slots[slot].Hash != hash)
                continue;
            var symbol = All[slots[slot].IdPlusOne - 1];
            if (Ascii.Equals(name, symbol.Name) || RawText.Decode(name) == symbol.Name)
                return symbol;
        }
        return null;
    }

    private Symbol Insert(uint hash, Symbol symbol)
    {
        All.Add(symbol);
        if (All.Count > Capacity)
            Grow();
        Place(new Entry(hash, symbol.Id + 1));
        return symbol;
    }

    private void Grow()
    {
        var old = slots;
        slots = new Entry[old.Length * 4];
        // In step, so that the list leaves fewer copies of itself behind.
        All.EnsureCapacity(Capacity + 1);
        foreach (var entry in old)
        {
            if (entry.IsUsed)
                Place(entry);
        }
    }

    private void Place(Entry entry)
    {
        int mask = slots.Length - 1;
        int slot = (int)entry.Hash & mask;
        while (slots[slot].IsUsed)
            slot = (slot + 1) & mask;
        slots[slot] = entry;
    }

    private readonly record struct Entry(uint Hash, int IdPlusOne)
    {
        public bool IsUsed => IdPlusOne != 0;
    }
}
