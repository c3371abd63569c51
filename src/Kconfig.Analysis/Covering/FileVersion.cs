using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>A file as it was at some point of a series, with the way from each of its lines to the tree.</summary>
/// <param name="Path">What the file is called in the tree.</param>
/// <param name="Lines">Its text.</param>
internal sealed record FileVersion(string Path, List<FileVersion.Line> Lines)
{
    /// <summary>The directives, which are all that decides when a line is compiled.</summary>
    public Outline Outline => field ??= new Outline(Path, string.Concat(Lines.Select(line => line.Text + "\n")));

    public static FileVersion InTree(SourceFile file) =>
        new(file.Name, [.. Split(file.Text).Select((text, index) => new Line(text, index + 1, Survives: true))]);

    public static string[] Split(string text) => text is [.. var lines, '\n'] ? lines.Split('\n') : [];

    /// <summary>
    /// For each hunk, how many lines stand before its new side. Null if one is not here, or could be in several places.
    /// </summary>
    /// <param name="hunks">In the order of the file.</param>
    /// <param name="mayShift">A hunk need not be where it says, as after a patch was applied with an offset.</param>
    public List<int>? Find(IEnumerable<Hunk> hunks, bool mayShift)
    {
        List<int> found = [];
        int end = 0;
        int shift = 0;
        foreach (var hunk in hunks)
        {
            var wanted = hunk.Lines.FindAll(line => line.Mark != '-').ConvertAll(line => KeyOf(line.Text));
            int skip = hunk.NewSkip + shift;
            if (skip < end || !Has(wanted, skip))
            {
                var anywhere = Enumerable.Range(end, Lines.Count - end).Where(start => Has(wanted, start));
                if (!mayShift || anywhere.Take(2).ToList() is not [var only])
                    return null;
                skip = only;
            }
            found.Add(skip);
            shift = skip - hunk.NewSkip;
            end = skip + wanted.Count;
        }
        return found;
    }

    /// <summary>The file before the hunks were applied, with the lines that they add and remove.</summary>
    /// <param name="hunks">In the order of the file.</param>
    /// <param name="skips">What <see cref="Find"/> gave for them.</param>
    public (FileVersion Before, List<Edit> Edits) Undo(List<Hunk> hunks, List<int> skips)
    {
        List<Line> before = [];
        List<Edit> edits = [];
        int next = 0;
        foreach (var (hunk, skip) in hunks.Zip(skips))
        {
            before.AddRange(Lines[next..skip]);
            next = skip;
            Edit? edit = null;
            foreach (var (mark, text) in hunk.Lines)
            {
                if (mark == ' ')
                {
                    before.Add(Lines[next++]);
                    edit = null;
                    continue;
                }
                if (edit is null)
                {
                    edit = new Edit(After: next == 0 ? 0 : Lines[next - 1].InTree, [], []);
                    edits.Add(edit);
                }
                if (mark == '+')
                {
                    edit.Added.Add(Lines[next++]);
                    continue;
                }
                before.Add(new Line(text, edit.After, Survives: false));
                edit.Removed.Add(before.Count);
            }
        }
        before.AddRange(Lines[next..]);
        return (new FileVersion(Path, before), edits);
    }

    // Blanks do not count: diff may be told to ignore them, and git am to mend them.
    private static string KeyOf(string text) =>
        string.Concat(PatchLines.WithoutColour(text).Where(c => !char.IsWhiteSpace(c) && c != '\uFEFF'));

    private bool Has(List<string> wanted, int skip) =>
        skip + wanted.Count <= Lines.Count && wanted.Index().All(line => Lines[skip + line.Index].Key == line.Item);

    /// <param name="Text">Without its newline.</param>
    /// <param name="InTree">Its number in the tree; for one that is gone, that of the line before its place.</param>
    /// <param name="Survives">The tree still has it.</param>
    internal sealed record Line(string Text, int InTree, bool Survives)
    {
        public string Key => field ??= KeyOf(Text);
    }

    /// <summary>Changed lines with no context between them.</summary>
    /// <param name="After">The line of the tree that they follow.</param>
    /// <param name="Added">The new lines.</param>
    /// <param name="Removed">The numbers that the old ones had.</param>
    internal sealed record Edit(int After, List<Line> Added, List<int> Removed);
}
