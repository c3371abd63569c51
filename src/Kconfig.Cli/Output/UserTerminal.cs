using System.Text;
using System.Text.Json;
using Kconfig.Conf;
using Kconfig.Json;
using Kconfig.Text;

namespace Kconfig.Cli.Output;

/// <summary>The world of one run: its streams, variables and folder. Tests make their own.</summary>
internal sealed class UserTerminal(
    Stream input,
    Stream output,
    Stream errors,
    IReadOnlyDictionary<string, string> variables,
    string folder) : IDialogue
{
    private const int LongestProgress = 70;

    private readonly Lock gate = new();
    private bool showsProgress;

    public IReadOnlyDictionary<string, string> Variables => variables;

    public string Folder => folder;

    public bool InputIsTerminal { get; init; }

    public bool OutputIsTerminal { get; init; }

    public bool ErrorsAreTerminal { get; init; }

    public bool IsInteractive => InputIsTerminal && OutputIsTerminal;

    /// <summary>Send <c>$(info)</c> lines to standard error, as standard output has a result for a script.</summary>
    public bool ReservesOutput { get; set; }

    /// <summary>Give a pipe the bytes of the tree in all output, as <c>conf</c> does.</summary>
    public bool KeepsBytes { get; set; }

    private bool AllowsColour =>
        variables.GetValueOrDefault("NO_COLOR") is null or "" && variables.GetValueOrDefault("TERM") != "dumb";

    /// <summary>
    /// Text for people. A prompt could hold an escape sequence, and a pipe often ends in a pager or a log, so control
    /// characters are made visible there too.
    /// </summary>
    public void Write(string text) => WriteBytes(Shown(text, OutputIsTerminal));

    /// <summary>A result for programs. A pipe gets its very bytes; only a terminal gets them made safe.</summary>
    public void WriteData(string text) => WriteBytes(RawText.Encode(OutputIsTerminal ? RawText.Printable(text) : text));

    public void WriteLine(string text = "") => Write(text + "\n");

    public void Write(string text, Colour colour)
    {
        if (OutputIsTerminal && AllowsColour)
            WriteBytes(RawText.Encode($"\e[{(int)colour}m{RawText.Printable(text)}\e[0m"));
        else
            Write(text);
    }

    public void WriteBytes(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            ClearProgress();
            output.Write(bytes);
        }
    }

    /// <summary>Prints one object, whose properties <paramref name="write"/> adds.</summary>
    public void WriteJson(Action<Utf8JsonWriter> write) => WriteBytes(JsonWriting.Document(write).Span);

    public void Flush() => output.Flush();

    /// <summary>Reads a byte at a time, so that a script's later commands find the rest of their input.</summary>
    public string? ReadLine()
    {
        Flush();
        List<byte> line = [];
        Span<byte> next = stackalloc byte[1];
        while (line is not [.., (byte)'\n'] && input.Read(next) == 1)
            line.Add(next[0]);
        return line.Count == 0 ? null : RawText.Decode([.. line]).Replace("\r\n", "\n");
    }

    public byte[] ReadAll()
    {
        using var all = new MemoryStream();
        input.CopyTo(all);
        return all.ToArray();
    }

    public void Report(Diagnostic diagnostic)
    {
        if (diagnostic.Severity != Severity.Info || ReservesOutput)
            SendError(Encoding.UTF8.GetBytes(diagnostic.Format(ErrorsAreTerminal && AllowsColour)));
        else
            WriteLine(diagnostic.Message);
    }

    public void Report(KconfigException failure)
    {
        foreach (var diagnostic in failure.Diagnostics)
            Report(diagnostic);
    }

    public void Note(string id, string message) => Report(new Diagnostic(Severity.Note, id, message));

    public void Error(string id, string message) => Report(new Diagnostic(Severity.Error, id, message));

    /// <summary>Goes round the buffer, since standard output may be the very thing that failed.</summary>
    public void ReportFailedIO(Exception failure)
    {
        try
        {
            errors.Write(Encoding.UTF8.GetBytes(new Diagnostic(Severity.Error, "io", failure.Message).Format()));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // Only the exit status is left to tell it.
        }
    }

    /// <summary>As <see cref="Write(string)"/>, but to standard error.</summary>
    public void WriteError(ReadOnlySpan<byte> bytes) => SendError(Shown(RawText.Decode(bytes), ErrorsAreTerminal));

    /// <summary>Shows one line that the next output erases, if standard error is a terminal.</summary>
    public void Progress(string text)
    {
        if (!ErrorsAreTerminal)
            return;
        lock (gate)
        {
            SendError(Encoding.UTF8.GetBytes(RawText.Printable(text[..Math.Min(text.Length, LongestProgress)])));
            showsProgress = true;
        }
    }

    public void ClearProgress()
    {
        if (showsProgress)
            errors.Write("\r\e[K"u8);
        showsProgress = false;
    }

    private byte[] Shown(string text, bool isTerminal)
    {
        if (isTerminal)
            return RawText.Encode(RawText.Printable(text));
        return RawText.Encode(KeepsBytes ? text : RawText.WithVisibleControls(text));
    }

    private void SendError(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            ClearProgress();
            Flush();
            errors.Write(bytes);
        }
    }
}
