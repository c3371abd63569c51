using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Runs ahead of the parser to read the files and start the probes that it will need. It looks only at macros and <c>source</c>, and nothing
/// rests on it being right: the parser asks for every answer itself, so a wrong guess only wastes a probe.
/// </summary>
internal sealed class Scout : IShell
{
    // An answer that has not come yet stands in the text as one private-use character.
    private const char FirstMark = '\uE000', LastMark = '\uF8FF';
    private const string Source = "source \"";

    private static readonly Location Nowhere = new(new SourceFile("", []), 0);

    private readonly Host host;
    private readonly Dialect dialect;
    private readonly ProbeShell shell;
    private readonly ReadAhead files;
    private readonly List<string> macroLines = [];
    private readonly List<ProbeShell.Job> marked = [], awaited = [];
    private readonly HashSet<string> seen = [];
    private MacroExpander macros = null!;
    private bool halted;

    public Scout(Host host, Dialect dialect, ProbeShell shell, ReadAhead files) =>
        (this.host, this.dialect, this.shell, this.files) = (host with { Shell = this }, dialect, shell, files);

    /// <summary>The lines that use a macro, set one outright, or hold a <c>source</c>, without their indent.</summary>
    public static string[] LinesOf(ReadOnlySpan<byte> text)
    {
        static int Find(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word, int from) =>
            text[from..].IndexOf(word) is >= 0 and var found ? from + found : int.MaxValue;

        List<string>? lines = null;
        for (int macro = -1, assignment = -1, source = -1, end = 0; ;)
        {
            macro = macro < end ? Find(text, "$("u8, end) : macro;
            assignment = assignment < end ? Find(text, ":="u8, end) : assignment;
            source = source < end ? Find(text, "source \""u8, end) : source;
            int next = Math.Min(Math.Min(macro, assignment), source);
            if (next == int.MaxValue)
                return lines?.ToArray() ?? [];
            end = Find(text, "\n"u8, next);
            (lines ??= []).Add(RawText.Decode(text[(text[..next].LastIndexOf((byte)'\n') + 1)..end].TrimStart(" \t"u8)));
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
        if (command.AsSpan().IndexOfAnyInRange(FirstMark, LastMark) is >= 0 and var mark && command[mark] - FirstMark < marked.Count)
        {
            awaited.Add(marked[command[mark] - FirstMark]);
            return RawText.Encode(command.AsSpan(mark, 1));
        }
        // Past a command with unknown effects, nothing can be asked in advance.
        if (halted || marked.Count > LastMark - FirstMark || shell.Submit(command, urgent: false) is not { } job)
        {
            halted = true;
            return [];
        }
        if (job.Wait(0))
            return job.Answer?.Output ?? [];
        marked.Add(job);
        return RawText.Encode([(char)(FirstMark + marked.Count - 1)]);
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
            if (text.StartsWith(Source, StringComparison.Ordinal) && text.IndexOf('"', Source.Length) is > 0 and var end)
                Walk(text[Source.Length..end], depth + 1);
        }
    }

    private string Expand(string text)
    {
        try
        {
            int equals = text.IndexOf('=');
            string name = equals > 0 ? text[..equals].TrimEnd(':', '+').TrimEnd() : "";
            if (name.Length == 0 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'))
                return text is ['#', ..] ? "" : macros.Expand(text, Nowhere);
            var assignment = text[equals - 1] switch { ':' => TokenKind.ColonEqual, '+' => TokenKind.PlusEqual, _ => TokenKind.Equal };
            macros.Assign(name, assignment, text[(equals + 1)..].TrimStart(), Nowhere);
        }
        catch (SyntaxException)
        {
            // Most likely a help text that mentions a macro.
        }
        return "";
    }
}
