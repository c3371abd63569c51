namespace Kconfig.Probes;

/// <summary>How a <see cref="ProbeCache"/> served one run.</summary>
public sealed class CacheUse
{
    internal CacheUse(int recalled, int ran, IReadOnlyList<string> reasons)
    {
        Recalled = recalled;
        Ran = ran;
        Reasons = reasons;
    }

    /// <summary>How many commands it answered.</summary>
    public int Recalled { get; }

    /// <summary>How many had to be run.</summary>
    public int Ran { get; }

    /// <summary>Why those were run, a line each.</summary>
    public IReadOnlyList<string> Reasons { get; }
}
