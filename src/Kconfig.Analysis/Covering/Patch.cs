using System.Text.RegularExpressions;
using Kconfig.Analysis.Kbuild;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Reads a unified diff, as <c>git diff</c> or <c>diff -u</c> writes it.</summary>
internal sealed partial class Patch
{
    private const string NewFileMark = "+++ ";

    private readonly List<CodePlace> places = [];
    private string? path;

    // In the present hunk: the number of the next line of the new file, and how many lines of each file are to come.
    private long line;
    private long oldLeft;
    private long newLeft;
    private bool followsRemoval;

    private Patch()
    {
    }

    private bool IsInHunk => oldLeft > 0 || newLeft > 0;

    /// <summary>
    /// Each added line, and for a removal the line now in its place, numbered as in the patched files. Only C and
    /// assembly count.
    /// </summary>
    /// <exception cref="KconfigException">It is not a unified diff.</exception>
    public static List<CodePlace> ChangedLines(SourceFile patch, Func<string, bool> exists)
    {
        var reader = new Patch();
        foreach (string text in patch.Text.Split('\n'))
            reader.ReadLine(text, exists);
        if (reader.path is null && !MayNameNoFile(patch.Text))
            throw new KconfigException("bad-patch", $"{patch.Name} is not a unified diff: it has no +++ line");
        return reader.places;
    }

    // Git writes no +++ line for a rename, a change of mode or a binary file.
    private static bool MayNameNoFile(string patch) =>
        patch.Trim().Length == 0 || $"\n{patch}".Contains("\ndiff --git ");

    private void ReadLine(string text, Func<string, bool> exists)
    {
        if (IsInHunk)
            ReadHunkLine(mark: text.FirstOrDefault(' '));
        else if (text.StartsWith(NewFileMark, StringComparison.Ordinal))
            path = PathOf(text[NewFileMark.Length..], exists);
        else if (path is not null && HunkHeader().Match(text) is { Success: true } header)
            BeginHunk(header);
    }

    private void BeginHunk(Match header)
    {
        // A count of 1 may be left out.
        static long Number(Group group) => group.Success ? CNumber.Parse(group.Value, 10).Saturated : 1;

        oldLeft = Number(header.Groups["oldCount"]);
        newLeft = Number(header.Groups["newCount"]);
        line = Number(header.Groups["newStart"]);
        // An empty range is given by the line before it.
        if (newLeft == 0)
            line++;
    }

    private void ReadHunkLine(char mark)
    {
        bool isInOld = mark is ' ' or '-';
        bool isInNew = mark is ' ' or '+';
        if (isInOld)
            oldLeft--;
        if (isInNew)
            newLeft--;
        long? changed = mark switch
        {
            '+' => line,
            ' ' when followsRemoval => line,
            // A removal at the very end of a hunk has only the line before it to stand for it.
            '-' when oldLeft == 0 && newLeft == 0 => Math.Max(line - 1, 0),
            _ => null,
        };
        if (changed is < int.MaxValue && Paths.IsPreprocessed(path!))
            places.Add(new CodePlace(path!, (int)changed));
        if (isInNew)
            line++;
        // A backslash begins diff's note on a missing newline, which is no line of the file.
        if (mark != '\\')
            followsRemoval = mark == '-';
    }

    // The first folder is git's b/, or the top of the tree, unless the diff was made without one.
    private static string PathOf(string nameAndDate, Func<string, bool> exists)
    {
        string named = Unquoted(nameAndDate.Split('\t')[0]);
        string inner = named[(named.IndexOf('/') + 1)..];
        return Paths.Normalize(exists(inner) || !exists(named) ? inner : named);
    }

    // Git and diff put an unusual name in quotes, with C's escapes.
    private static string Unquoted(string name)
    {
        static string Byte(Match escape) => escape.Value[1..] switch
        {
            [_, _, _] octal => RawText.Decode([Convert.ToByte(octal, 8)]),
            "t" => "\t",
            "n" => "\n",
            var other => other,
        };

        if (name is not ['"', .. var inner, '"'])
            return name;
        // Escaped bytes may add up to one character.
        return RawText.Decode(RawText.Encode(Escape().Replace(inner, Byte)));
    }

    [GeneratedRegex(@"\\([0-3][0-7]{2}|.)")]
    private static partial Regex Escape();

    [GeneratedRegex(
        @"^@@ -[0-9]+(?:,(?<oldCount>[0-9]{1,9}))? \+(?<newStart>[0-9]{1,9})(?:,(?<newCount>[0-9]{1,9}))? @@")]
    private static partial Regex HunkHeader();
}
