using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>A dialect as it is being worked out from a copy, with a line of evidence for each change to it.</summary>
internal sealed class Findings(ToolCopy copy, Dialect start, List<string> evidence)
{
    public Dialect Dialect { get; private set; } = start;

    public void Note(string file, string change, Dialect changed) =>
        Add(copy.Open(file)?.Name ?? file, change, changed);

    public void Note(Location at, string change, Dialect changed) => Add(at.ToString(), change, changed);

    /// <summary>For a change that shows in some words of a file.</summary>
    public void NoteIf(string file, string words, string change, Dialect changed)
    {
        if (copy.Locate(file, words) is { } at)
            Note(at, change, changed);
    }

    private void Add(string place, string change, Dialect changed)
    {
        if (changed != Dialect)
            evidence.Add($"{place}: {change}");
        Dialect = changed;
    }
}
