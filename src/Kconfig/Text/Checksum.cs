using System.Numerics;
using System.Runtime.InteropServices;

namespace Kconfig.Text;

internal static class Checksum
{
    /// <summary>CRC-32C, without the final inversion.</summary>
    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        uint sum = uint.MaxValue;
        foreach (ulong word in MemoryMarshal.Cast<byte, ulong>(bytes))
            sum = BitOperations.Crc32C(sum, word);
        int leftOver = bytes.Length % sizeof(ulong);
        foreach (byte b in bytes[^leftOver..])
            sum = BitOperations.Crc32C(sum, b);
        return sum;
    }
}
