using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using Kconfig.Text;

namespace Kconfig.Model;

/// <summary>Every symbol of a tree. Names are looked up by their bytes, so a string is made only for a new one.</summary>
internal sealed class SymbolTable
{
    private readonly Dictionary<string, Symbol> constants = [];
    private readonly Dictionary<string, Choice> namedChoices = [];
    private (uint Hash, int IdPlusOne)[] slots = new (uint, int)[1 << 11];

    public SymbolTable()
    {
        (N, M, Y) = (Truth("n"), Truth("m"), Truth("y"));

        Symbol Truth(string name) => constants[name] = Insert(Hash(RawText.Encode(name)), new Symbol(All.Count, name, isConstant: true));
    }

    /// <summary>By id. The first three are n, m and y, so their ids are their values.</summary>
    public List<Symbol> All { get; } = [];

    public Symbol N { get; }

    public Symbol M { get; }

    public Symbol Y { get; }

    public Symbol? Find(ReadOnlySpan<byte> name) => Find(name, Hash(name));

    public Symbol? Find(string name)
    {
        Span<byte> bytes = name.Length <= 100 ? stackalloc byte[300] : new byte[name.Length * 3];
        return Find(bytes[..RawText.Encode(name, bytes)]);
    }

    public Symbol Named(ReadOnlySpan<byte> name)
    {
        uint hash = Hash(name);
        return Find(name, hash) ?? Insert(hash, new Symbol(All.Count, RawText.Decode(name)));
    }

    public Symbol Constant(string text)
    {
        if (!constants.TryGetValue(text, out var symbol))
            All.Add(symbol = constants[text] = new Symbol(All.Count, text, isConstant: true));
        return symbol;
    }

    /// <summary>Choices with the same name are one choice; those without are all different.</summary>
    public Choice Choice(string name)
    {
        if (name.Length == 0 || !namedChoices.TryGetValue(name, out var choice))
            All.Add(choice = namedChoices[name] = new Choice(All.Count, name));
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
        return BitOperations.Crc32C(hash, MemoryMarshal.Read<ulong>(name[^sizeof(ulong)..]));
    }

    private Symbol? Find(ReadOnlySpan<byte> name, uint hash)
    {
        int mask = slots.Length - 1;
        for (int slot = (int)hash & mask; slots[slot].IdPlusOne != 0; slot = (slot + 1) & mask)
        {
            if (slots[slot].Hash == hash && All[slots[slot].IdPlusOne - 1] is var symbol
                && (Ascii.Equals(name, symbol.Name) || RawText.Decode(name) == symbol.Name))
            {
                return symbol;
            }
        }
        return null;
    }

    private Symbol Insert(uint hash, Symbol symbol)
    {
        All.Add(symbol);
        if (All.Count > slots.Length / 4 * 3)
        {
            var old = slots;
            slots = new (uint, int)[old.Length * 4];
            // In step, so that the list leaves fewer copies of itself behind.
            All.EnsureCapacity(slots.Length / 4 * 3 + 1);
            foreach (var entry in old)
            {
                if (entry.IdPlusOne != 0)
                    Place(entry);
            }
        }
        Place((hash, symbol.Id + 1));
        return symbol;
    }

    private void Place((uint Hash, int IdPlusOne) entry)
    {
        int mask = slots.Length - 1, slot = (int)entry.Hash & mask;
        while (slots[slot].IdPlusOne != 0)
            slot = (slot + 1) & mask;
        slots[slot] = entry;
    }
}
