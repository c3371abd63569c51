using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// 128-bit FNV-1a, which one unknown part makes unknown. The cache is private, so no one is choosing collisions.
/// </summary>
internal sealed class Sum
{
    private static readonly UInt128 Prime = new(0x0000000001000000, 0x000000000000013B);

    private UInt128 value = new(0x6C62272E07BB0142, 0x62B821756295C58D);

    public UInt128? Value => Doubt is null ? value : null;

    /// <summary>Why there is no value, as a clause that can follow "because".</summary>
    public string? Doubt { get; private set; }

    public static Sum Unknown(string doubt) => new() { Doubt = doubt };

    public Sum Add(string text) => Add((ulong)text.Length).Add(RawText.Encode(text));

    public Sum Add(ulong number) => Add(MemoryMarshal.AsBytes(new ReadOnlySpan<ulong>(in number)));

    public Sum Add(Sum part)
    {
        Doubt ??= part.Doubt;
        return Add((ulong)(part.value >> 64)).Add((ulong)part.value);
    }

    public Sum Add(IEnumerable<Sum> parts)
    {
        foreach (var part in parts)
            Add(part);
        return this;
    }

    private Sum Add(ReadOnlySpan<byte> bytes)
    {
        foreach (byte b in bytes)
            value = (value ^ b) * Prime;
        return this;
    }
}
