using System.Globalization;
using System.Text.RegularExpressions;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Reads the hunks of unified, combined and context diffs into one form.</summary>
internal sealed partial class HunkReader(PatchLines lines)
{
    private const string ContextStart = "***************";

    public bool IsAtHunk => UnifiedHeader().IsMatch(lines.Current) || IsAtContextHunk;

    private bool IsAtContextHunk => lines.StartsWith(ContextStart) && ContextRange().IsMatch(lines.Peek(1));

    /// <summary>Reads all the hunks that follow.</summary>
    public void ReadInto(FileChange change)
    {
        while (IsAtHunk)
        {
            var hunks = IsAtContextHunk ? [ReadContext()] : ReadUnified();
            foreach (var (parent, hunk) in hunks.Index())
            {
                if (parent == change.Parents.Count)
                    change.Parents.Add([]);
                change.Parents[parent].Add(hunk);
            }
        }
        if (lines.StartsWith("@@"))
            throw lines.Fault("this is not the header of a hunk");
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    // An empty range is given by the line before it.
    private static int SkipOf(int start, int count) => count == 0 ? start : Math.Max(start - 1, 0);

    // A count of 1 may be left out.
    private static (int Skip, int Count) UnifiedRange(Capture range)
    {
        string[] numbers = range.Value.Split(',');
        int count = numbers.Length > 1 ? Number(numbers[1]) : 1;
        return (SkipOf(Number(numbers[0]), count), count);
    }

    // One hunk for each parent. A merge has a column of marks for each, and a plain diff is the case of one.
    private List<Hunk> ReadUnified()
    {
        var header = UnifiedHeader().Match(lines.Take());
        var olds = header.Groups["old"].Captures.Select(UnifiedRange).ToList();
        var (newSkip, newLeft) = UnifiedRange(header.Groups["new"]);
        var hunks = olds.ConvertAll(old => new Hunk(old.Skip, newSkip, []));
        int[] oldLeft = [.. olds.Select(old => old.Count)];
        while (newLeft > 0 || oldLeft.Any(left => left > 0))
        {
            // Mailers strip the blank from an empty line of context.
            string line = lines.Current.PadRight(hunks.Count);
            string marks = line[..hunks.Count];
            if (lines.AtEnd || marks.AsSpan().ContainsAnyExcept(" +-"))
                throw Damaged();
            bool isInNew = !marks.Contains('-');
            if (isInNew)
                newLeft--;
            foreach (var (parent, mark) in marks.Index().Where(column => isInNew || column.Item == '-'))
            {
                hunks[parent].Lines.Add(new HunkLine(mark, line[hunks.Count..]));
                if (mark != '+')
                    oldLeft[parent]--;
            }
            if (newLeft < 0 || oldLeft.Any(left => left < 0))
                throw Damaged();
            TakeLine();
        }
        bool changesNothing = hunks.TrueForAll(hunk => hunk.Lines.TrueForAll(line => line.Mark == ' '));
        if (changesNothing || StrayLine().IsMatch(lines.Current))
            throw Damaged();
        return hunks;
    }

    private Hunk ReadContext()
    {
        lines.Take();
        var (oldStart, oldLines) = ReadContextSide("-! ");
        var (newStart, newLines) = ReadContextSide("+! ");
        if (oldLines.Concat(newLines).All(line => line.Mark == ' '))
            throw Damaged();
        // A side that has only context is left out.
        if (oldLines.Count == 0)
            oldLines = newLines.FindAll(line => line.Mark == ' ');
        if (newLines.Count == 0)
            newLines = oldLines.FindAll(line => line.Mark == ' ');
        var both = Interleave(new Queue<HunkLine>(oldLines), new Queue<HunkLine>(newLines));
        return new Hunk(SkipOf(oldStart, oldLines.Count), SkipOf(newStart, newLines.Count), both);
    }

    private (int Start, List<HunkLine> Lines) ReadContextSide(string marks)
    {
        if (ContextRange().Match(lines.Current) is not { Success: true } range)
            throw Damaged();
        lines.Take();
        int first = Number(range.Groups["first"].Value);
        int count = range.Groups["last"].Success ? Number(range.Groups["last"].Value) - first + 1 : 1;
        List<HunkLine> side = [];
        while (side.Count < count && lines.Current is [var mark, ' ' or '\t', .. var text] && marks.Contains(mark))
        {
            side.Add(new HunkLine(mark, text));
            TakeLine();
        }
        return side.Count == 0 || side.Count == count ? (first, side) : throw Damaged();
    }

    private List<HunkLine> Interleave(Queue<HunkLine> oldLines, Queue<HunkLine> newLines)
    {
        List<HunkLine> both = [];
        while (oldLines.Count > 0 || newLines.Count > 0)
        {
            if (oldLines.TryPeek(out var old) && old.Mark != ' ')
                both.Add(oldLines.Dequeue() with { Mark = '-' });
            else if (newLines.TryPeek(out var added) && added.Mark != ' ')
                both.Add(newLines.Dequeue() with { Mark = '+' });
            else if (oldLines.TryDequeue(out _) && newLines.TryDequeue(out var context))
                both.Add(context);
            else
                throw Damaged();
        }
        return both;
    }

    // A backslash begins diff's note on a missing newline, which is no line of the file.
    private void TakeLine()
    {
        lines.Take();
        lines.TakeAfter("\\");
    }

    private KconfigException Damaged() => lines.Fault(
        "the lines of this hunk do not agree with its header",
        "the patch may be cut short, wrapped by a mailer, or made with --word-diff");

    [GeneratedRegex(@"^@@+ (?:-(?<old>[0-9]{1,9}(?:,[0-9]{1,9})?) )+\+(?<new>[0-9]{1,9}(?:,[0-9]{1,9})?) @@")]
    private static partial Regex UnifiedHeader();

    [GeneratedRegex(@"^(?:\*\*\*|---) (?<first>[0-9]{1,9})(?:,(?<last>[0-9]{1,9}))? (?:\*\*\*\*|----)")]
    private static partial Regex ContextRange();

    // An added or removed line, rather than the next file's name or the line above a mail's signature.
    [GeneratedRegex(@"^(?:\+(?!\+\+ )|-(?!-))")]
    private static partial Regex StrayLine();
}
