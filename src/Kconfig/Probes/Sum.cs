using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// 128-bit FNV-1a, which one unknown part makes unknown. The cache is private, so no one is choosing collisions.
/// </summary>
internal sealed class Sum
{
    private static readonly UInt128 Prime = new(0x0000000001000000, 0x000000000000013B);

    public UInt128? Value { get; private set; } = new UInt128(0x6C62272E07BB0142, 0x62B821756295C58D);

    public Sum Add(string text) => Add((ulong)text.Length).Add(RawText.Encode(text));

    public Sum Add(UInt128? part)
    {
        if (part is { } number)
            return Add(MemoryMarshal.AsBytes(new ReadOnlySpan<UInt128>(in number)));
        Value = null;
        return this;
    }

    private Sum Add(ReadOnlySpan<byte> bytes)
    {
        if (Value is not { } value)
            return this;
        foreach (byte b in bytes)
            value = (value ^ b) * Prime;
        Value = value;
        return this;
    }
}
