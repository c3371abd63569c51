namespace Kconfig.Conf;

/// <summary>The sequence of glibc's <c>rand()</c>: each number is the sum of those 3 and 31 places back.</summary>
internal sealed class GlibcRandom
{
    private const int Length = 31, Lag = 3;

    private readonly uint[] history = new uint[Length];
    private int next = Lag;

    public GlibcRandom(uint seed)
    {
        long word = seed == 0 ? 1 : (int)seed;
        for (int i = 0; i < Length; i++)
        {
            history[i] = (uint)word;
            word = (16807 * word % int.MaxValue + int.MaxValue) % int.MaxValue;
        }
        for (int i = 0; i < 10 * Length; i++)
            Next();
    }

    public int Next()
    {
        uint sum = history[next] += history[(next + Length - Lag) % Length];
        next = (next + 1) % Length;
        return (int)(sum >> 1);
    }
}
