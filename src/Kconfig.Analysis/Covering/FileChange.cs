using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>A line of a hunk. Its mark is <c>+</c>, <c>-</c> or a blank, as in a unified diff.</summary>
internal readonly record struct HunkLine(char Mark, string Text);

/// <param name="OldSkip">How many lines of the old file stand before it.</param>
/// <param name="NewSkip">The same for the new file.</param>
/// <param name="Lines">Those of both files.</param>
internal sealed record Hunk(int OldSkip, int NewSkip, List<HunkLine> Lines)
{
    public Hunk Reversed() => new(NewSkip, OldSkip, Lines.ConvertAll(line => line.Mark switch
    {
        '+' => line with { Mark = '-' },
        '-' => line with { Mark = '+' },
        _ => line,
    }));
}

internal enum ChangeKind
{
    Edit,
    Creation,
    Deletion,
    Rename,
    Copy,
}

/// <summary>What one patch does to one file. The names are as the patch spells them.</summary>
/// <param name="start">Where the patch begins to tell of it.</param>
internal sealed class FileChange(Location start)
{
    public Location Start => start;

    public ChangeKind Kind { get; set; }

    public string? OldName { get; set; }

    public string? NewName { get; set; }

    /// <summary>Whether the names begin with a folder that is not the tree's, such as git's a/ and b/.</summary>
    public bool HasPrefix { get; set; }

    /// <summary>The patch says that the file changes, and does not show its lines.</summary>
    public bool IsOpaque { get; set; }

    /// <summary>The hunks against each parent. Only a merge has more than one.</summary>
    public List<List<Hunk>> Parents { get; } = [[]];

    public List<Hunk> Hunks => Parents[0];

    public bool IsMove => Kind is ChangeKind.Rename or ChangeKind.Copy;

    /// <summary>A plain diff may give the file's true name on either side, and that of a copy on the other.</summary>
    public IEnumerable<string> Names => (IsMove ? [NewName] : new[] { NewName, OldName }).OfType<string>();
}
