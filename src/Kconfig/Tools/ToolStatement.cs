using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>One statement of a tool, reduced to a checksum of its words.</summary>
/// <param name="Function">The function that holds it.</param>
/// <param name="Sum">Blanks, comments and braces do not count.</param>
/// <param name="Location">Where it starts.</param>
internal readonly record struct ToolStatement(string Function, uint Sum, Location Location);

/// <summary>FNV-1a, a byte at a time.</summary>
internal static class StatementSum
{
    public const uint Empty = 2166136261;

    public static uint Add(uint sum, ReadOnlySpan<byte> bytes)
    {
        foreach (byte b in bytes)
            sum = (sum ^ b) * 16777619;
        return sum;
    }

    public static uint Join(uint first, uint second) =>
        Add(Add(Empty, BitConverter.GetBytes(first)), BitConverter.GetBytes(second));
}
