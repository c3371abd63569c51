namespace Kconfig.Analysis.Sources;

/// <summary>
/// A file, or one line of it where <paramref name="Line"/> is not 0. The path is from the top of the tree.
/// </summary>
public sealed record CodePlace(string Path, int Line = 0)
{
    public override string ToString() => Line > 0 ? $"{Path}:{Line}" : Path;
}

/// <summary>One configuration, in up to three variants, and the places that it has compiled.</summary>
public sealed record Covering(IReadOnlyList<CodePlace> Places, IReadOnlyList<Fix> Fixes);

/// <param name="Coverings">As few as could be found.</param>
/// <param name="Impossible">The places that no configuration of this architecture compiles.</param>
public sealed record Coverage(IReadOnlyList<Covering> Coverings, IReadOnlyList<CodePlace> Impossible);
