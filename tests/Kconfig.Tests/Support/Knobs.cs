namespace Kconfig.Tests;

/// <summary>The variables that make the generated tests try harder.</summary>
internal static class Knobs
{
    /// <summary>How many trees each property is tried on.</summary>
    public static int Seeds { get; } = Read("PROPERTY_SEEDS", 120);

    public static int FuzzSeconds { get; } = Read("FUZZ_SECONDS", 0);

    private static int Read(string variable, int fallback) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int given) ? given : fallback;
}
