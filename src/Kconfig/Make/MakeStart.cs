namespace Kconfig.Make;

/// <summary>How one make is started.</summary>
/// <param name="Folder">Where it runs, as an absolute path. It need not exist yet.</param>
/// <param name="Environment">What it inherits; null for a variable that is not set.</param>
internal sealed record MakeStart(string Folder, Func<string, string?> Environment)
{
    private static readonly Dictionary<string, string> None = [];

    /// <summary>The variables on its command line.</summary>
    public IReadOnlyDictionary<string, string> Arguments { get; init; } = None;

    /// <summary>Stand in for a part of the build that is not followed. No assignment changes them.</summary>
    public IReadOnlyDictionary<string, string> Pinned { get; init; } = None;

    public IReadOnlyList<string> Goals { get; init; } = [];

    /// <summary>Its options, as <c>MAKEFLAGS</c> holds them.</summary>
    public string Flags { get; init; } = "";

    /// <summary>How many makes it runs under.</summary>
    public int Level { get; init; }

    public bool ReadsIncludes { get; init; } = true;
}
