using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Hosting;

/// <summary>
/// Starts, awaits and kills one <c>/bin/sh</c>. It calls <c>posix_spawn</c> itself, which costs less than
/// <c>Process</c> and passes bytes that are not UTF-8 on unchanged.
/// </summary>
internal static partial class ShellProcess
{
    /// <summary>The highest descriptor that every shell can name.</summary>
    public const int Aside = 9;

    private const int StandardInput = 0;
    private const int StandardOutput = 1;
    private const int StandardError = 2;

    // SIGKILL, SIGPIPE, WNOHANG and POSIX_SPAWN_SETSIGDEF.
    private const int KillSignal = 9;
    private const int BrokenPipeSignal = 13;
    private const int NoHang = 1;
    private const short DefaultSignals = 4;

    private const int FirstPauseMicroseconds = 20;
    private const int LongestPauseMicroseconds = 10_000;

    /// <summary>
    /// Returns 0, or the number of the error. Given descriptors for <paramref name="errors"/> and
    /// <paramref name="aside"/>, the command has no input; given -1, it shares our input and our messages.
    /// </summary>
    public static unsafe int Start(
        string command, string folder, byte[][] environment, int output, int errors, int aside, out int process)
    {
        process = 0;
        byte[][] arguments = [Posix.CString("sh"), Posix.CString("-c"), Posix.CString(command)];
        // One block, so that one `fixed` pins every string.
        byte[] block = [.. arguments.Concat(environment).SelectMany(text => text)];
        int argumentBytes = arguments.Sum(text => text.Length);

        // Room enough for any C library's own layout of these.
        Span<long> actions = stackalloc long[32];
        Span<long> attributes = stackalloc long[64];
        int failure = PrepareActions(actions, folder, output, errors, aside);
        failure |= PrepareAttributes(attributes);
        if (failure == 0)
        {
            fixed (byte* start = block)
            {
                nint[] argumentList = PointersTo(arguments, (nint)start);
                nint[] variableList = PointersTo(environment, (nint)start + argumentBytes);
                failure = Spawn(out process, "/bin/sh\0"u8, actions, attributes, argumentList, variableList);
            }
        }
        _ = DestroyActions(actions);
        return failure;
    }

    /// <summary>The status with which it ended; null if it is still running at the deadline.</summary>
    public static int? Await(int process, long deadline)
    {
        // The output has ended, so the exit is nearly always a moment away.
        int pause = FirstPauseMicroseconds;
        while (Environment.TickCount64 <= deadline)
        {
            if (Wait(process, out int status, NoHang) != 0)
                return status;
            _ = Sleep(pause);
            pause = Math.Min(pause * 2, LongestPauseMicroseconds);
        }
        return null;
    }

    /// <summary>What a shell would put in <c>$?</c>.</summary>
    public static int ExitStatus(int status)
    {
        int signal = status & 0x7F;
        return signal != 0 ? 128 + signal : status >> 8;
    }

    /// <summary>Ends the shell and all that it started.</summary>
    public static void Kill(int process)
    {
        KillTree(process);
        _ = Wait(process, out _, options: 0);
    }

    // The command stays in our process group, so that Ctrl-C reaches it; its children are found through /proc.
    private static void KillTree(int process)
    {
        string children = RawText.Decode(new DiskFileSystem("/").Read($"/proc/{process}/task/{process}/children"));
        _ = Signal(process, KillSignal);
        foreach (string child in children.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            KillTree((int)CNumber.Parse(child, 10).Value);
    }

    private static int PrepareActions(Span<long> actions, string folder, int output, int errors, int aside)
    {
        int failure = InitActions(actions);
        failure |= AddChdir(actions, Posix.CString(folder));
        failure |= AddDup(actions, output, StandardOutput);
        if (errors >= 0)
        {
            failure |= AddDup(actions, errors, StandardError);
            failure |= AddDup(actions, aside, Aside);
            failure |= AddOpen(actions, StandardInput, "/dev/null\0"u8, flags: 0, mode: 0);
        }
        return failure;
    }

    // .NET ignores SIGPIPE, which commands such as `yes | head` need.
    private static int PrepareAttributes(Span<long> attributes)
    {
        Span<long> signals = stackalloc long[16];
        signals.Clear();
        signals[0] = 1L << (BrokenPipeSignal - 1);
        int failure = InitAttributes(attributes);
        failure |= SetDefaultSignals(attributes, signals);
        failure |= SetFlags(attributes, DefaultSignals);
        return failure;
    }

    // For strings that lie end to end from this address. A null pointer ends the list.
    private static nint[] PointersTo(byte[][] texts, nint address)
    {
        var pointers = new nint[texts.Length + 1];
        for (int i = 0; i < texts.Length; i++)
        {
            pointers[i] = address;
            address += texts[i].Length;
        }
        return pointers;
    }

    [LibraryImport("libc", EntryPoint = "waitpid")]
    private static partial int Wait(int process, out int status, int options);

    [LibraryImport("libc", EntryPoint = "usleep")]
    private static partial int Sleep(int microseconds);

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "posix_spawn")]
    private static partial int Spawn(
        out int process, ReadOnlySpan<byte> path, Span<long> actions, Span<long> attributes,
        Span<nint> arguments, Span<nint> variables);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_init")]
    private static partial int InitActions(Span<long> actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_destroy")]
    private static partial int DestroyActions(Span<long> actions);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_adddup2")]
    private static partial int AddDup(Span<long> actions, int from, int to);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_addopen")]
    private static partial int AddOpen(
        Span<long> actions, int descriptor, ReadOnlySpan<byte> path, int flags, int mode);

    [LibraryImport("libc", EntryPoint = "posix_spawn_file_actions_addchdir_np")]
    private static partial int AddChdir(Span<long> actions, ReadOnlySpan<byte> path);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_init")]
    private static partial int InitAttributes(Span<long> attributes);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setsigdefault")]
    private static partial int SetDefaultSignals(Span<long> attributes, Span<long> signals);

    [LibraryImport("libc", EntryPoint = "posix_spawnattr_setflags")]
    private static partial int SetFlags(Span<long> attributes, short flags);
}
