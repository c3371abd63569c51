using System.Text.RegularExpressions;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Steps through the lines of a patch, without the colours that git or diff may have given them.</summary>
internal sealed partial class PatchLines
{
    private readonly SourceFile patch;
    private readonly string[] lines;
    private int next;
    private int offset;

    public PatchLines(SourceFile patch)
    {
        this.patch = patch;
        lines = FileVersion.Split(patch.Text);
    }

    public bool AtEnd => next >= lines.Length;

    public string Current => Peek(0);

    public Location Here => new(patch, Math.Min(offset, Math.Max(patch.Length - 1, 0)));

    /// <summary>Empty past the end.</summary>
    public string Peek(int ahead) => next + ahead < lines.Length ? WithoutColour(lines[next + ahead]) : "";

    public static string WithoutColour(string line) => line.Contains('\e') ? Colour().Replace(line, "") : line;

    public bool StartsWith(string start, int ahead = 0) => Peek(ahead).StartsWith(start, StringComparison.Ordinal);

    public string Take()
    {
        string line = Current;
        if (!AtEnd)
            offset = patch.EndOfLine(offset) + 1;
        next++;
        return line;
    }

    /// <summary>The rest of the line, if it begins so. Otherwise null, and the line stays.</summary>
    public string? TakeAfter(string start) => StartsWith(start) ? Take()[start.Length..] : null;

    public KconfigException Fault(string message, params IReadOnlyList<string> notes) =>
        new("bad-patch", message, Here, notes);

    [GeneratedRegex(@"\e\[[0-9;]*[mK]")]
    private static partial Regex Colour();
}
