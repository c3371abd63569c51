using System.Runtime.InteropServices;
using System.Runtime.Versioning;

namespace Kconfig.MenuConfig;

/// <summary>Ctrl-Z and <c>fg</c>. A terminal in raw mode sends no signal, so the program stops itself.</summary>
internal static partial class JobControl
{
    private const int OwnProcessGroup = 0;
    private const int StandardInput = 0;
    private const int StopSignal = 20;

    [SupportedOSPlatformGuard("linux")]
    public static bool IsAvailable => OperatingSystem.IsLinux();

    /// <summary>Until the result is disposed, SIGTSTP calls this instead of stopping the process.</summary>
    public static IDisposable? OnStopSignal(Action action)
    {
        if (!IsAvailable)
            return null;
        return PosixSignalRegistration.Create(PosixSignal.SIGTSTP, context =>
        {
            context.Cancel = true;
            action();
        });
    }

    /// <summary>On SIGCONT, .NET would set terminal modes from another thread, over those of the screen.</summary>
    public static IDisposable? KeepModesOnContinue() =>
        IsAvailable ? PosixSignalRegistration.Create(PosixSignal.SIGCONT, context => context.Cancel = true) : null;

    /// <summary>Returns when the job is in the foreground, or at once where no shell could bring it back.</summary>
    public static void Suspend()
    {
        // The whole group, since the shell may be waiting for a make that started us.
        _ = Signal(OwnProcessGroup, StopSignal);
        // After `bg` this stops the job again, before it can draw over the shell.
        _ = Drain(StandardInput);
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Signal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "tcdrain")]
    private static partial int Drain(int descriptor);
}
