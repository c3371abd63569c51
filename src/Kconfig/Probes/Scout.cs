using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Runs ahead of the parser to read the files and start the probes that it will need. It looks only at macros and
/// <c>source</c>, and nothing rests on it being right: the parser asks for every answer itself, so a wrong guess only
/// wastes a probe.
/// </summary>
internal sealed class Scout : IShell
{
    // An answer that has not come yet stands in the text as one private-use character.
    private const char FirstMark = '\uE000';
    private const char LastMark = '\uF8FF';
    private const string Source = "source \"";
    private const int NotFound = int.MaxValue;

    private static readonly Location Nowhere = new(new SourceFile("", []), 0);

    private readonly Host host;
    private readonly Dialect dialect;
    private readonly ProbeShell shell;
    private readonly ReadAhead files;
    private readonly List<string> macroLines = [];
    private readonly HashSet<string> seen = [];

    // The probe that each mark stands for, and those whose marks went into another command.
    private readonly List<ProbeJob> marked = [];
    private readonly List<ProbeJob> awaited = [];
    private MacroExpander macros = null!;
    private bool halted;

    public Scout(Host host, Dialect dialect, ProbeShell shell, ReadAhead files)
    {
        this.host = host with { Shell = this };
        this.dialect = dialect;
        this.shell = shell;
        this.files = files;
    }

    /// <summary>The lines that use a macro, set one outright, or hold a <c>source</c>, without their indent.</summary>
    public static string[] LinesOf(ReadOnlySpan<byte> text)
    {
        List<string>? lines = null;
        // The next place of each, which is sought again only once it has been passed.
        int macro = -1;
        int assignment = -1;
        int source = -1;
        int end = 0;
        while (true)
        {
            if (macro < end)
                macro = Find(text, "$("u8, end);
            if (assignment < end)
                assignment = Find(text, ":="u8, end);
            if (source < end)
                source = Find(text, "source \""u8, end);
            int next = Math.Min(Math.Min(macro, assignment), source);
            if (next == NotFound)
                return lines?.ToArray() ?? [];

            int start = text[..next].LastIndexOf((byte)'\n') + 1;
            end = Find(text, "\n"u8, next);
            lines ??= [];
            lines.Add(RawText.Decode(text[start..end].TrimStart(" \t"u8)));
        }
    }

    public void Run(string root)
    {
        try
        {
            Restart();
            Walk(root, 0);
            files.EndPeeking();
            // Some commands are built from other answers: wait for those, and go over the lines again.
            while (awaited.Count > 0 && !shell.IsStopped)
            {
                awaited.ForEach(job => job.Wait(Timeout.Infinite));
                Restart();
                for (int i = 0; i < macroLines.Count && !halted; i++)
                    Expand(macroLines[i]);
            }
        }
        catch (KconfigException)
        {
            // The parser will come to the same error, and report it.
        }
    }

    byte[] IShell.Run(string command)
    {
        int at = command.AsSpan().IndexOfAnyInRange(FirstMark, LastMark);
        if (at >= 0 && command[at] - FirstMark < marked.Count)
        {
            awaited.Add(marked[command[at] - FirstMark]);
            return RawText.Encode([command[at]]);
        }
        // Past a command with unknown effects, nothing can be asked in advance.
        bool isOutOfMarks = marked.Count > LastMark - FirstMark;
        if (halted || isOutOfMarks || shell.Submit(command, urgent: false) is not { } job)
        {
            halted = true;
            return [];
        }
        if (job.Wait(0))
            return job.Answer?.Output ?? [];
        char mark = (char)(FirstMark + marked.Count);
        marked.Add(job);
        return RawText.Encode([mark]);
    }

    private static int Find(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word, int from)
    {
        int distance = text[from..].IndexOf(word);
        return distance >= 0 ? from + distance : NotFound;
    }

    private void Restart()
    {
        macros = new MacroExpander(host, dialect, new DiagnosticBag(null));
        halted = false;
        marked.Clear();
        awaited.Clear();
    }

    private void Walk(string path, int depth)
    {
        if (depth > Limits.SourceDepth || !seen.Add(path))
            return;
        foreach (string line in files.Peek(path))
        {
            if (halted || shell.IsStopped)
                return;
            bool hasMacro = dialect.Has(Feature.Macros) && (line.Contains("$(") || line.Contains(":="));
            if (hasMacro)
                macroLines.Add(line);
            string text = hasMacro ? Expand(line) : line;
            if (SourcedPath(text) is { } sourced)
                Walk(sourced, depth + 1);
        }
    }

    private static string? SourcedPath(string line)
    {
        if (!line.StartsWith(Source, StringComparison.Ordinal))
            return null;
        int end = line.IndexOf('"', Source.Length);
        return end < 0 ? null : line[Source.Length..end];
    }

    // An assignment takes effect, and expands to nothing.
    private string Expand(string text)
    {
        try
        {
            int equals = text.IndexOf('=');
            string name = equals > 0 ? text[..equals].TrimEnd(':', '+').TrimEnd() : "";
            bool isAssignment = name.Length > 0 && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-');
            if (!isAssignment)
                return text is ['#', ..] ? "" : macros.Expand(text, Nowhere);
            var assignment = text[equals - 1] switch
            {
                ':' => TokenKind.ColonEqual,
                '+' => TokenKind.PlusEqual,
                _ => TokenKind.Equal,
            };
            macros.Assign(name, assignment, text[(equals + 1)..].TrimStart(), Nowhere);
        }
        catch (SyntaxException)
        {
            // Most likely a help text that mentions a macro.
        }
        return "";
    }
}
