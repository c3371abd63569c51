using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Hosting;

/// <summary><c>Aside</c> is what went to the descriptor <see cref="ShellProcess.Aside"/>.</summary>
internal readonly record struct CommandResult(byte[] Output, byte[] Errors, byte[] Aside, int Status);

/// <summary>
/// Runs each command with <c>/bin/sh</c>, in one folder and with exactly the given variables. Bytes that are not UTF-8
/// pass unchanged.
/// </summary>
public sealed partial class ProcessShell(string folder, IReadOnlyDictionary<string, string> variables) : IShell
{
    private const int Closed = -1;
    private const int ReadEnd = 0;
    private const int WriteEnd = 1;
    private const short Readable = 1;

    private readonly byte[][] environment =
        [.. variables.Select(variable => Posix.CString($"{variable.Key}={variable.Value}"))];

    /// <summary>A command that takes longer is killed, and named in an error.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(120);

    public byte[] Run(string command) => Execute(command, capture: false).Output;

    /// <summary>Runs a command with no input and holds back its messages, so that several can run at once.</summary>
    internal CommandResult Capture(string command) => Execute(command, capture: true);

    /// <summary>Runs a command with no input, and gives the lines that it printed on either stream.</summary>
    internal (bool Succeeded, string[] Lines) Attempt(string command)
    {
        // A command that prints without end is cut off, and so never comes to the mark.
        byte[] output = Capture($"(\n{command}\n) 2>&1 && printf '\\0'").Output;
        string text = RawText.Decode(output).TrimEnd('\0');
        return (output is [.., 0], text.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }

    private CommandResult Execute(string command, bool capture)
    {
        if (!OperatingSystem.IsLinux())
            throw CannotRun(command, "commands can be run only on Linux");
        Span<int> outputPipe = [Closed, Closed];
        Span<int> errorPipe = [Closed, Closed];
        Span<int> asidePipe = [Closed, Closed];
        int process = 0;
        int failure = OpenPipe(outputPipe);
        if (failure == 0 && capture)
            failure = OpenPipe(errorPipe);
        if (failure == 0 && capture)
            failure = OpenPipe(asidePipe);
        if (failure == 0)
        {
            failure = ShellProcess.Start(
                command, folder, environment, outputPipe[WriteEnd], errorPipe[WriteEnd], asidePipe[WriteEnd],
                out process);
        }
        Close(ref outputPipe[WriteEnd]);
        Close(ref errorPipe[WriteEnd]);
        Close(ref asidePipe[WriteEnd]);

        var output = new ByteWriter(64);
        var errors = new ByteWriter(0);
        var aside = new ByteWriter(0);
        Span<Watch> watches = [new(outputPipe[ReadEnd]), new(errorPipe[ReadEnd]), new(asidePipe[ReadEnd])];
        long deadline = Environment.TickCount64 + (long)Timeout.TotalMilliseconds;
        bool ended = failure == 0 && Drain(watches, [output, errors, aside], deadline);
        foreach (ref var watch in watches)
            Close(ref watch.Descriptor);

        if (failure != 0)
            throw CannotRun(command, Marshal.GetPInvokeErrorMessage(failure));
        if (!ended || ShellProcess.Await(process, deadline) is not { } status)
        {
            ShellProcess.Kill(process);
            throw TimedOut(command);
        }
        int exitStatus = ShellProcess.ExitStatus(status);
        return new(output.Bytes.ToArray(), errors.Bytes.ToArray(), aside.Bytes.ToArray(), exitStatus);
    }

    private static KconfigException CannotRun(string command, string cause) =>
        new("shell-failed", $"cannot run `{command}`: {cause}");

    private KconfigException TimedOut(string command)
    {
        string message = $"this command gave no answer in {Timeout.TotalSeconds} s: {command}";
        return new("shell-timeout", message, location: null, "KCONF_SHELL_TIMEOUT sets the limit, in seconds");
    }

    // Reads output and errors to their ends. False where the deadline comes first. Of the third pipe it takes only what
    // is there by then, since a server that the command left running may keep it open.
    private static bool Drain(Span<Watch> watches, ReadOnlySpan<ByteWriter> texts, long deadline)
    {
        Span<byte> chunk = stackalloc byte[4096];
        while (true)
        {
            bool hasEnded = watches[0].Descriptor == Closed && watches[1].Descriptor == Closed;
            int millisecondsLeft = (int)Math.Clamp(deadline - Environment.TickCount64, 0, int.MaxValue);
            int ready = Poll(watches, (nuint)watches.Length, hasEnded ? 0 : millisecondsLeft);
            if (ready == 0 && hasEnded)
                return true;
            if (ready == 0 || Environment.TickCount64 > deadline)
                return false;
            // A signal cut the wait short.
            if (ready < 0)
                continue;
            for (int i = 0; i < watches.Length; i++)
            {
                if (watches[i].Happened != 0)
                    ReadSome(ref watches[i].Descriptor, chunk, texts[i]);
            }
        }
    }

    private static void ReadSome(ref int descriptor, Span<byte> chunk, ByteWriter text)
    {
        int count = (int)Posix.Read(descriptor, chunk, chunk.Length);
        if (count < 0 && Marshal.GetLastPInvokeError() == Posix.Interrupted)
            return;
        if (count > 0)
            text.Add(chunk[..count]);
        // Closing the pipe ends a command that never stops writing, as it does under the C tools.
        if (count <= 0 || text.Bytes.Length > Limits.MacroLength)
            Close(ref descriptor);
    }

    // Returns 0, or the number of the error.
    private static int OpenPipe(Span<int> ends) =>
        Pipe(ends, Posix.CloseOnExec) == 0 ? 0 : Marshal.GetLastPInvokeError();

    private static void Close(ref int descriptor)
    {
        if (descriptor != Closed)
            _ = Posix.Close(descriptor);
        descriptor = Closed;
    }

    [LibraryImport("libc", EntryPoint = "pipe2", SetLastError = true)]
    private static partial int Pipe(Span<int> ends, int flags);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(Span<Watch> watches, nuint count, int milliseconds);

    // C's struct pollfd.
    private struct Watch(int descriptor)
    {
        public int Descriptor = descriptor;
        public short Wanted = Readable;
        public short Happened;
    }
}
