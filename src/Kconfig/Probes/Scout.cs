using Kconfig.Syntax;

namespace Kconfig.Probes;

/// <summary>
/// Runs ahead of the parser to read the files and start the probes that it will need. It looks only at macros and <c>source</c>, and nothing
/// rests on it being right: the parser asks for every answer itself, so a wrong guess only wastes a probe.
/// </summary>
internal sealed class Scout : IShell
{
    // An answer that has not come yet stands in the text as one private-use character.
    private const char FirstMark = '\uE000', LastMark = '\uF8FF';

    private readonly Host host;
    private readonly Dialect dialect;
    private readonly ProbeShell shell;
    private readonly List<Location> lines = [];
    private readonly List<ProbeShell.Job> marked = [], awaited = [];
    private readonly HashSet<string> seen = [];
    private MacroExpander macros = null!;
    private bool halted;

    public Scout(Host host, Dialect dialect, ProbeShell shell) => (this.host, this.dialect, this.shell) = (host with { Shell = this }, dialect, shell);

    public void Run(string root)
    {
        try
        {
            Restart();
            Walk(root, 0);
            // Some commands are built from other answers: wait for those, and go over the lines again.
            while (awaited.Count > 0 && !shell.IsStopped)
            {
                awaited.ForEach(job => job.Wait(Timeout.Infinite));
                Restart();
                for (int i = 0; i < lines.Count && !halted; i++)
                    Expand(lines[i]);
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
        if (depth > Limits.SourceDepth || !seen.Add(path) || host.OpenKconfig(path) is not { } file)
            return;
        int macro = dialect.Has(Feature.Macros) ? Find(file, "$("u8, 0) : int.MaxValue, source = Find(file, "source \""u8, 0);
        for (int next; (next = Math.Min(macro, source)) < file.Bytes.Length && !halted && !shell.IsStopped;)
        {
            var line = new Location(file, file.StartOfLine(next));
            int end = file.EndOfLine(next);
            if (macro < end)
                lines.Add(line);
            if ((macro < end ? Expand(line) : line.LineText.TrimStart()).Split('"') is ["source ", var included, ..])
                Walk(included, depth + 1);
            (macro, source) = (macro < end ? Find(file, "$("u8, end) : macro, source < end ? Find(file, "source \""u8, end) : source);
        }
    }

    private static int Find(SourceFile file, ReadOnlySpan<byte> text, int from) =>
        file.Bytes.AsSpan(from).IndexOf(text) is >= 0 and var found ? from + found : int.MaxValue;

    private string Expand(Location line)
    {
        string text = line.LineText.TrimStart();
        try
        {
            int equals = text.IndexOf('=');
            string name = equals > 0 ? text[..equals].TrimEnd(':', '+').TrimEnd() : "";
            if (name.Length == 0 || !name.All(c => char.IsAsciiLetterOrDigit(c) || c is '_' or '-'))
                return text is ['#', ..] ? "" : macros.Expand(text, line);
            var assignment = text[equals - 1] switch { ':' => TokenKind.ColonEqual, '+' => TokenKind.PlusEqual, _ => TokenKind.Equal };
            macros.Assign(name, assignment, text[(equals + 1)..].TrimStart(), line);
        }
        catch (SyntaxException)
        {
            // Most likely a help text that mentions a macro.
        }
        return "";
    }
}
