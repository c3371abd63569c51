namespace Kconfig.Conf;

/// <summary>The sequence of glibc's <c>rand()</c>: each number is the sum of those 3 and 31 places back.</summary>
internal sealed class GlibcRandom
{
    private const int Length = 31;
    private const int Lag = 3;

    // The history is seeded by the "minimal standard" generator of Park and Miller, and then stirred.
    private const int SeedMultiplier = 16807;
    private const int SeedModulus = int.MaxValue;
    private const int DiscardedNumbers = 10 * Length;

    private readonly uint[] history = new uint[Length];
    private int next = Lag;

    public GlibcRandom(uint seed)
    {
        long word = seed == 0 ? 1 : (int)seed;
        for (int i = 0; i < Length; i++)
        {
            history[i] = (uint)word;
            word = SeedMultiplier * word % SeedModulus;
            if (word < 0)
                word += SeedModulus;
        }
        for (int i = 0; i < DiscardedNumbers; i++)
            Next();
    }

    public int Next()
    {
        uint sum = history[next] + history[(next + Length - Lag) % Length];
        history[next] = sum;
        next = (next + 1) % Length;
        return (int)(sum >> 1);
    }
}
