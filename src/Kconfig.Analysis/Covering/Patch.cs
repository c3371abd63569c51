using System.Text.RegularExpressions;
using Kconfig.Analysis.Kbuild;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Reads a unified diff, as <c>git diff</c> or <c>diff -u</c> writes it.</summary>
internal static partial class Patch
{
    /// <summary>Each added line, and for a removal the line now in its place, numbered as in the patched files. Only C and assembly count.</summary>
    /// <exception cref="KconfigException">It is not a unified diff.</exception>
    public static List<CodePlace> ChangedLines(SourceFile patch, Func<string, bool> exists)
    {
        List<CodePlace> places = [];
        string? path = null;
        long line = 0, oldLeft = 0, newLeft = 0;
        bool removed = false;
        foreach (string text in patch.Text.Split('\n'))
        {
            if (oldLeft > 0 || newLeft > 0)
            {
                char mark = text.FirstOrDefault(' ');
                int inOld = mark is ' ' or '-' ? 1 : 0, inNew = mark is ' ' or '+' ? 1 : 0;
                oldLeft -= inOld;
                newLeft -= inNew;
                long? changed = mark switch
                {
                    '+' => line,
                    ' ' when removed => line,
                    // A removal at the very end of a hunk has only the line before it to stand for it.
                    '-' when oldLeft == 0 && newLeft == 0 => Math.Max(line - 1, 0),
                    _ => null,
                };
                if (changed < int.MaxValue && Paths.IsPreprocessed(path!))
                    places.Add(new CodePlace(path!, (int)changed));
                line += inNew;
                // A backslash begins diff's note on a missing newline, which is no line of the file.
                if (mark != '\\')
                    removed = mark == '-';
            }
            else if (text.StartsWith("+++ ", StringComparison.Ordinal))
            {
                // The first folder is git's b/, or the top of the tree, unless the diff was made without one.
                string named = Unquoted(text[4..].Split('\t')[0]), inner = named[(named.IndexOf('/') + 1)..];
                path = Paths.Normalize(exists(inner) || !exists(named) ? inner : named);
            }
            else if (path is not null && Hunk().Match(text) is { Success: true } hunk)
            {
                long Number(int group) => hunk.Groups[group].Success ? CNumber.Parse(hunk.Groups[group].Value, 10).Saturated : 1;
                (oldLeft, line, newLeft) = (Number(1), Number(2) + (Number(3) == 0 ? 1 : 0), Number(3));
            }
        }
        // Git writes no +++ line for a rename, a change of mode or a binary file.
        return path is not null || patch.Text.Trim().Length == 0 || $"\n{patch.Text}".Contains("\ndiff --git ")
            ? places
            : throw new KconfigException("bad-patch", $"{patch.Name} is not a unified diff: it has no +++ line");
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
        return name is ['"', .. var inner, '"'] ? RawText.Decode(RawText.Encode(Escape().Replace(inner, Byte))) : name;
    }

    [GeneratedRegex(@"\\([0-3][0-7]{2}|.)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"^@@ -[0-9]+(?:,([0-9]{1,9}))? \+([0-9]{1,9})(?:,([0-9]{1,9}))? @@")]
    private static partial Regex Hunk();
}
