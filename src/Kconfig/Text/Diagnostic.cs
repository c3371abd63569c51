using System.Text;

namespace Kconfig.Text;

public enum Severity
{
    /// <summary>What a tree prints with <c>$(info,…)</c>.</summary>
    Info,
    Note,
    Warning,
    Error,
}

/// <summary>A message about the input. <paramref name="Id"/> is stable, for scripts to match on.</summary>
public sealed record Diagnostic(Severity Severity, string Id, string Message, Location? Location = null)
{
    private const int MostSourceColumns = 160;

    /// <summary>Further lines: the links of a chain, or remedies.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    internal static Diagnostic Error(string id, string message, Location? location = null) => new(Severity.Error, id, message, location);

    internal static Diagnostic Warning(string id, string message, Location? location = null) => new(Severity.Warning, id, message, location);

    /// <summary>As a compiler prints it, safe for a terminal: the message, an error's source line with a caret, and the notes.</summary>
    public string Format(bool coloured = false)
    {
        if (Severity == Severity.Info)
            return RawText.Printable(Message) + "\n";
        string Paint(string text, int code) => coloured ? $"\e[{code}m{text}\e[0m" : text;
        const int Bold = 1, Red = 31, Magenta = 35, Cyan = 36;
        int colour = Severity switch { Severity.Error => Red, Severity.Warning => Magenta, _ => Cyan };
        string place = Location is { } at ? $"{RawText.Printable(at.ToString())}:{at.Column}:" : "kconf:";
        var text = new StringBuilder()
            .AppendJoin(' ', Paint(place, Bold), Paint($"{Severity.ToString().ToLowerInvariant()} {Id}:", colour), RawText.Printable(Message)).Append('\n');
        if (Severity == Severity.Error && Location is { } error)
        {
            int skipped = Math.Max(error.Column - MostSourceColumns / 2, 0), column = error.Column - 1 - skipped;
            string line = error.LineText[skipped..];
            string before = RawText.Printable(line[..column]), shown = RawText.Printable(line[..Math.Min(line.Length, MostSourceColumns)]);
            text.Append("    ").Append(shown).Append("\n    ").AppendJoin("", before.Select(c => c == '\t' ? c : ' '));
            text.Append(Paint("^", colour)).Append('\n');
        }
        foreach (string note in Notes)
            text.Append("  ").Append(RawText.Printable(note)).Append('\n');
        return text.ToString();
    }

    public override string ToString() =>
        (Location is { } at ? $"{at}:{at.Column}: " : "") + $"{Severity.ToString().ToLowerInvariant()} {Id}: {Message}";
}
