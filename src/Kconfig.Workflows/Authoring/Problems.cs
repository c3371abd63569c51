using Kconfig.Analysis.Checks;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>What the problems of all kinds of file share.</summary>
internal static class Problems
{
    // More than anyone reads, and few enough to explain at every edit.
    public const int Most = 500;

    public static IReadOnlyList<Problem> Of(Snapshot snapshot, Document document, IReadOnlyList<Finding> findings)
    {
        var problems = document.Kind switch
        {
            DocumentKind.Kconfig => new KconfigProblems(snapshot, document).Find(findings),
            DocumentKind.Code or DocumentKind.Makefile => new CodeProblems(snapshot, document).Find(),
            _ when document.HoldsValues => new ConfigProblems(snapshot, document).Find(),
            _ => [],
        };
        return [.. problems.Take(Most).Distinct().OrderBy(problem => problem.Span.Start.Line)];
    }

    /// <summary>Underlines the word at the message's place, or its line where that has ended too soon.</summary>
    public static Problem From(Diagnostic diagnostic, Location at)
    {
        string line = at.LineText.TrimEnd();
        int start = at.Column - 1;
        int length = start < line.Length ? line.AsSpan(start).IndexOfAny(' ', '\t') : 0;
        var span = length == 0
            ? TextSpan.InLine(at.Line - 1, line.Length - line.TrimStart().Length, line.Length)
            : TextSpan.InLine(at.Line - 1, start, length < 0 ? line.Length : start + length);
        return new Problem(diagnostic.Severity, diagnostic.Id, Join(diagnostic.Message, diagnostic.Notes), span);
    }

    public static string Join(string message, IEnumerable<string> notes) =>
        RawText.Printable(string.Join('\n', notes.Prepend(message)));

    /// <summary>Says, on a file's first line, what was left unchecked.</summary>
    public static Problem Note(Document document, string id, string message) =>
        new(Severity.Note, id, RawText.Printable(message), document.ContentOf(0));

    /// <summary>The end of a message: "; did you mean A or B?", or nothing.</summary>
    public static string Hint(LoadedTree loaded, string name, string prefix = "") =>
        loaded.NamesNear(name) is [_, ..] near
            ? $"; did you mean {Wording.List(near.Select(each => prefix + each), "or")}?"
            : "";
}
