using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Hosting;

/// <summary>
/// Runs each command with <c>/bin/sh</c>, in one folder and with exactly the given variables. It calls <c>posix_spawn</c> itself, which
/// costs less than <c>Process</c> and passes bytes that are not UTF-8 on unchanged.
/// </summary>
public sealed partial class ProcessShell(string folder, IReadOnlyDictionary<string, string> variables) : IShell
{
    private const short Readable = 1, DefaultSignals = 4;
    private const int Kill = 9, BrokenPipe = 13, NoHang = 1;

    private readonly byte[][] environment = [.. variables.Select(variable => Posix.CString($"{variable.Key}={variable.Value}"))];

    /// <summary>A command that takes longer is killed, and named in an error.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(120);

    public byte[] Run(string command) => Execute(command, capture: false).Output;

    /// <summary>Runs a command with no input and holds back its messages, so that several can run at once.</summary>
    internal (byte[] Output, byte[] Errors, bool WasKilled) Capture(string command) => Execute(command, capture: true);

    private (byte[] Output, byte[] Errors, bool WasKilled) Execute(string command, bool capture)
    {
        if (!OperatingSystem.IsLinux())
            throw new KconfigException("shell-failed", $"cannot run `{command}`: commands can be run only on Linux");
        Span<int> output = [-1, -1], errors = [-1, -1];
        int process = 0, failure = Pipe(output, Posix.CloseOnExec) != 0 || (capture && Pipe(errors, Posix.CloseOnExec) != 0)
            ? Marshal.GetLastPInvokeError()
            : Start(command, output[1], errors[1], out process);
        Close(ref output[1]);
        Close(ref errors[1]);
        Span<Watch> watches = [new(output[0]), new(errors[0])];
        ByteWriter[] texts = [new(64), new(0)];
        long deadline = Environment.TickCount64 + (long)Timeout.TotalMilliseconds;
        bool ended = failure == 0 && Drain(watches, texts, deadline);
        Close(ref watches[0].Descriptor);
        Close(ref watches[1].Descriptor);
        if (failure != 0)
            throw new KconfigException("shell-failed", $"cannot run `{command}`: {Marshal.GetPInvokeErrorMessage(failure)}");
        if (!ended || Await(process, deadline) is not { } status)
        {
            KillTree(process);
            _ = Wait(process, out _, 0);
            throw new KconfigException("shell-timeout", $"this command gave no answer in {Timeout.TotalSeconds} s: {command}",
                null, "KCONF_SHELL_TIMEOUT sets the limit, in seconds");
        }
        return (texts[0].Bytes.ToArray(), texts[1].Bytes.ToArray(), (status & 0x7F) != 0 || status >> 8 > 128);
    }

    private static bool Drain(Span<Watch> watches, ByteWriter[] texts, long deadline)
    {
        Span<byte> chunk = stackalloc byte[4096];
        while (watches[0].Descriptor >= 0 || watches[1].Descriptor >= 0)
        {
            int ready = Poll(watches, 2, (int)Math.Clamp(deadline - Environment.TickCount64, 0, int.MaxValue));
            if (ready == 0 || Environment.TickCount64 > deadline)
                return false;
            for (int i = 0; i < 2 && ready > 0; i++)
            {
                if (watches[i].Happened == 0)
                    continue;
                int count = (int)Posix.Read(watches[i].Descriptor, chunk, chunk.Length);
                if (count < 0 && Marshal.GetLastPInvokeError() == Posix.Interrupted)
                    continue;
                // Closing the pipe ends a command that never stops writing, as it does under the C tools.
                if (count <= 0 || texts[i].Add(chunk[..count]).Bytes.Length > Limits.MacroLength)
                    Close(ref watches[i].Descriptor);
            }
        }
        return true;
    }

    // The output has ended, so the exit is nearly always a moment away.
    private static int? Await(int process, long deadline)
    {
        for (int pause = 20; Environment.TickCount64 <= deadline; pause = Math.Min(pause * 2, 10_000))
        {
            if (Wait(process, out int status, NoHang) != 0)
                return status;
            _ = Sleep(pause);
        }
        return null;
    }

    // The command stays in our process group, so that Ctrl-C reaches it; its children are found through /proc.
    private static void KillTree(int process)
    {
        string children = RawText.Decode(new DiskFileSystem("/").Read($"/proc/{process}/task/{process}/children"));
        _ = Signal(process, Kill);
        foreach (string child in children.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            KillTree((int)CNumber.Parse(child, 10).Value);
    }

    private unsafe int Start(string command, int output, int errors, out int process)
    {
        byte[][] texts = [Posix.CString("sh"), Posix.CString("-c"), Posix.CString(command), .. environment];
        byte[] block = [.. texts.SelectMany(text => text)];
        var pointers = new nint[texts.Length + 2];
        // Room enough for any C library's own layout of these.
        Span<long> actions = stackalloc long[32], attributes = stackalloc long[64], signals = stackalloc long[16];
        signals.Clear();
        // .NET ignores SIGPIPE, which commands such as `yes | head` need.
        signals[0] = 1L << (BrokenPipe - 1);
        int failure = InitActions(actions) | InitAttributes(attributes) | SetDefaultSignals(attributes, signals) | SetFlags(attributes, DefaultSignals)
            | AddChdir(actions, Posix.CString(folder)) | AddDup(actions, output, 1)
            | (errors < 0 ? 0 : AddDup(actions, errors, 2) | AddOpen(actions, 0, "/dev/null\0"u8, 0, 0));
        process = 0;
        fixed (byte* start = block)
        {
            for (int i = 0, offset = 0; i < texts.Length; offset += texts[i++].Length)
                pointers[i < 3 ? i : i + 1] = (nint)(start + offset);
            failure = failure != 0 ? failure : Spawn(out process, "/bin/sh\0"u8, actions, attributes, pointers, pointers.AsSpan(4));
        }
        _ = DestroyActions(actions);
        return failure;
    }

    private static void Close(ref int descriptor)
    {
        _ = descriptor < 0 ? 0 : Posix.Close(descriptor);
        descriptor = -1;
    }

    [LibraryImport("libc", EntryPoint = "pipe2", SetLastError = true)]
    private static partial int Pipe(Span<int> ends, int flags);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(Span<Watch> watches, nuint count, int milliseconds);

    [LibraryImport("libc", EntryPoint = "waitpid")]
    private static partial int Wait(int process, out int status, int options);

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int Sleep(int microseconds);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "posix_spawn")]
    private static partial int Spawn(out int process, ReadOnlySpan<byte> path, Span<long> actions,
        Span<long> attributes, Span<nint> arguments, Span<nint> variables);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_init")]
    private static partial int InitActions(Span<long> actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_destroy")]
    private static partial int DestroyActions(Span<long> actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_adddup2")]
    private static partial int AddDup(Span<long> actions, int from, int to);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_addopen")]
    private static partial int AddOpen(Span<long> actions, int descriptor, ReadOnlySpan<byte> path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_addchdir_np")]
    private static partial int AddChdir(Span<long> actions, ReadOnlySpan<byte> path);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_init")]
    private static partial int InitAttributes(Span<long> attributes);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setsigdefault")]
    private static partial int SetDefaultSignals(Span<long> attributes, Span<long> signals);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setflags")]
    private static partial int SetFlags(Span<long> attributes, short flags);

    private struct Watch(int descriptor)
    {
        public int Descriptor = descriptor;
        public short Wanted = Readable, Happened;
    }
}
