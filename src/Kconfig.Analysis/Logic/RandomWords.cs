namespace Kconfig.Analysis.Logic;

/// <summary>An input's values in 64 random assignments.</summary>
internal static class RandomWords
{
    /// <summary>Each bit is set with a chance of one in 2^depth.</summary>
    public static ulong Sparse(this Random random, int depth)
    {
        ulong word = ulong.MaxValue;
        for (int i = 0; i < depth; i++)
            word &= Word(random);
        return word;
    }

    // One draw gives only 63 bits.
    private static ulong Word(Random random) => ((ulong)random.NextInt64() << 1) ^ (ulong)random.NextInt64();
}
