using Kconfig.Analysis.Presence;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// A file, or one line of it where <paramref name="Line"/> is not 0. The path is from the top of the tree.
/// </summary>
public sealed record CodePlace(string Path, int Line = 0)
{
    /// <summary>What a patch has changed here. It may be gone, or lie between two lines.</summary>
    internal Spot? Spot { get; init; }

    public override string ToString() => Line > 0 ? $"{Path}:{Line}" : Path;

    internal Condition ConditionIn(CodeMap code) =>
        Spot is null ? code.ConditionOf(Path, Line) : code.ConditionOf(Path, Spot);
}

/// <summary>A file that a patch changes, and of which it cannot be told what would put the change to a test.</summary>
public sealed record UnjudgedFile(string Path, string Reason);

/// <summary>What a patch changes.</summary>
/// <param name="Places">Numbered as in the patched tree. Removed lines go by the line now in their place.</param>
/// <param name="Unjudged">The rest of the patch.</param>
public sealed record PatchedCode(IReadOnlyList<CodePlace> Places, IReadOnlyList<UnjudgedFile> Unjudged);

/// <summary>One configuration, in up to three variants, and the places that it has compiled.</summary>
public sealed record Covering(IReadOnlyList<CodePlace> Places, IReadOnlyList<Fix> Fixes);

/// <param name="Coverings">As few as could be found.</param>
/// <param name="Impossible">The places that no configuration of this architecture compiles.</param>
public sealed record Coverage(IReadOnlyList<Covering> Coverings, IReadOnlyList<CodePlace> Impossible);
