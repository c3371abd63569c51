using System.Text;

namespace Kconfig.Text;

/// <summary>Lays out a diagnostic for a terminal.</summary>
internal static class DiagnosticPrinter
{
    private const int MostSourceColumns = 160;
    private const string SourceIndent = "    ";

    // The terminal's own codes.
    private enum Style
    {
        Bold = 1,
        Red = 31,
        Magenta = 35,
        Cyan = 36,
    }

    public static string Print(Diagnostic diagnostic, bool coloured)
    {
        string message = RawText.Printable(diagnostic.Message);
        if (diagnostic.Severity == Severity.Info)
            return message + "\n";

        var colour = ColourOf(diagnostic.Severity);
        string place = diagnostic.Location is { } at ? $"{RawText.Printable(at.ToString())}:{at.Column}:" : "kconf:";
        var text = new StringBuilder();
        text.AppendJoin(' ', Paint(place, Style.Bold), Paint(diagnostic.Label, colour), message).Append('\n');
        if (diagnostic is { Severity: Severity.Error, Location: { } error })
            AppendSourceLine(text, error, caret: Paint("^", colour));
        foreach (string note in diagnostic.Notes)
            text.Append("  ").Append(RawText.Printable(note)).Append('\n');
        return text.ToString();

        string Paint(string plain, Style style) => coloured ? $"\e[{(int)style}m{plain}\e[0m" : plain;
    }

    public static string PrintAsConf(Diagnostic diagnostic)
    {
        if ((diagnostic.Conf ?? ConfText.Usual(diagnostic)) is not { } conf)
            return Print(diagnostic, coloured: false);
        string lines = RawText.Printable(conf.Lines) + "\n";
        return conf.SaysAll ? lines : lines + Print(diagnostic, coloured: false);
    }

    private static Style ColourOf(Severity severity) => severity switch
    {
        Severity.Error => Style.Red,
        Severity.Warning => Style.Magenta,
        _ => Style.Cyan,
    };

    // Of a long line, only the part around the caret is shown.
    private static void AppendSourceLine(StringBuilder text, Location location, string caret)
    {
        int skipped = Math.Max(location.Column - MostSourceColumns / 2, 0);
        string line = location.LineText[skipped..];
        string shown = RawText.Printable(line[..Math.Min(line.Length, MostSourceColumns)]);
        text.Append(SourceIndent).Append(shown).Append('\n');

        string beforeCaret = RawText.Printable(line[..(location.Column - 1 - skipped)]);
        text.Append(SourceIndent);
        // Tabs stay, so that the caret lines up however wide they are.
        foreach (char c in beforeCaret)
            text.Append(c == '\t' ? '\t' : ' ');
        text.Append(caret).Append('\n');
    }
}
