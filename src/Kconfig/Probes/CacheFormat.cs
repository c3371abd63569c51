using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>The file of a <see cref="ProbeCache"/>: a header, the answers under their keys, and a checksum.</summary>
internal static class CacheFormat
{
    /// <summary>Output and errors together. Their lengths are stored in 16 bits.</summary>
    public const int LongestAnswer = 16 << 10;

    /// <summary>The size of a file with no answers.</summary>
    public const int LeastBytes = 2 * sizeof(int) + ChecksumBytes;

    private const int Magic = 0x4250434B;
    private const int Version = 2;
    private const int ChecksumBytes = sizeof(uint);

    /// <summary>Holds as many of the first answers as are sure to fit in <paramref name="mostBytes"/>.</summary>
    public static byte[] Encode(IEnumerable<KeyValuePair<UInt128, ProbeAnswer>> answers, int mostBytes)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Magic);
        writer.Write(Version);
        foreach (var (key, answer) in answers)
        {
            if (bytes.Length >= mostBytes - 3 * LongestAnswer)
                break;
            writer.Write((ulong)(key >> 64));
            writer.Write((ulong)key);
            WriteCounted(writer, answer.Output);
            WriteCounted(writer, answer.Errors);
        }
        writer.Write(Checksum.Of(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        return bytes.ToArray();
    }

    /// <summary>Gives no answers for a file that is damaged or of another version.</summary>
    /// <exception cref="IOException">The bytes end too soon.</exception>
    public static OrderedDictionary<UInt128, ProbeAnswer> Decode(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadInt32() != Magic || reader.ReadInt32() != Version)
            return [];
        int end = bytes.Length - ChecksumBytes;
        if (Checksum.Of(bytes.AsSpan(..end)) != BitConverter.ToUInt32(bytes.AsSpan(end)))
            return [];

        OrderedDictionary<UInt128, ProbeAnswer> answers = [];
        while (reader.BaseStream.Position < end)
        {
            ulong upper = reader.ReadUInt64();
            ulong lower = reader.ReadUInt64();
            byte[] output = ReadCounted(reader);
            byte[] errors = ReadCounted(reader);
            answers[new UInt128(upper, lower)] = new ProbeAnswer(output, errors);
        }
        return answers;
    }

    private static void WriteCounted(BinaryWriter writer, byte[] bytes)
    {
        writer.Write((ushort)bytes.Length);
        writer.Write(bytes);
    }

    private static byte[] ReadCounted(BinaryReader reader) => reader.ReadBytes(reader.ReadUInt16());
}
