using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

/// <summary>
/// Runs probes, and notices a mishap: a probe that was killed, or ran short of space or memory, says "n" about the
/// moment and not about the compiler.
/// </summary>
internal sealed class ProbeRunner(string folder, IReadOnlyDictionary<string, string> variables, ProcessShell shell)
{
    private const int ScratchBytes = 512 << 10;
    private const int LowestSignalStatus = 129;

    // From the shell, the loader, the C library, gcc, LLVM and rustc. Capitals matter: "compilation terminated" ends
    // any fatal error.
    private static readonly string[] Complaints =
    [
        "Killed", "Terminated", "signal terminated", "terminated with signal", "due to signal", "Bus error",
        "internal compiler error", "limit exceeded", "No space left", "quota exceeded", "Read-only file system",
        "Input/output error", "out of memory", "Out of memory", "memory exhausted", "Cannot allocate",
        "cannot allocate", "memory allocation", "bad_alloc", "failed to map segment", "Cannot fork",
        "temporarily unavailable", "Too many open files", "Text file busy",
    ];

    private static readonly string[] LocaleVariables = ["LC_ALL", "LC_MESSAGES", "LANG", "LANGUAGE"];

    public ProbeAnswer Run(string command)
    {
        var result = Capture(command);
        return new ProbeAnswer(result.Output, result.Errors);
    }

    /// <summary>For an answer that is to be remembered. The mishap is a clause that can follow "because".</summary>
    /// <param name="command">What to run.</param>
    /// <param name="probe">Null for a query of our own, which hides nothing.</param>
    public (ProbeAnswer Answer, string? Mishap) RunWatched(string command, Probe? probe)
    {
        string watched = probe?.Line.Overheard() ?? command;
        string? killsBefore = KillsForMemory();
        var result = Capture(watched);
        // Its pipe was closed then, which /dev/null would never have done.
        if (result.Aside.Length > Limits.MacroLength)
            return (Run(command), "it printed too much");
        bool runsScript = probe is not null && probe.RunsKernelScript;
        string? mishap = MishapIn(result) ?? LackOfRoom(usesFolder: command.Contains(ScratchFolder.Name));
        if (mishap is null && KillsForMemory() != killsBefore)
            mishap = "the system was out of memory";
        // A script hides its messages from us, and translated ones mean nothing to us.
        if (mishap is null && Statuses(result).Any(status => status != 0) && (runsScript || TranslatesMessages()))
            mishap = SecondTry(watched, result);
        return (new ProbeAnswer(result.Output, result.Errors), mishap);
    }

    private CommandResult Capture(string command)
    {
        using var scratch = ScratchFolder.For(command, folder);
        return shell.Capture(scratch?.Command ?? command);
    }

    private string? SecondTry(string command, CommandResult first)
    {
        var second = Capture($"export LC_ALL=C; {command}");
        return MishapIn(second) ?? (second.Output.SequenceEqual(first.Output) ? null : "a second try differed");
    }

    private bool TranslatesMessages() => LocaleVariables.Any(name =>
        variables.GetValueOrDefault(name, "").Split('.', '_', ':')[0] is not ("" or "C" or "POSIX" or "en"));

    private static string? MishapIn(CommandResult result)
    {
        if (Statuses(result).Any(status => status >= LowestSignalStatus))
            return "it was killed";
        string messages = RawText.Decode([.. result.Errors, .. result.Aside, .. result.Output]);
        string? complaint = Array.Find(Complaints, messages.Contains);
        return complaint is null ? null : $"it said \"{complaint}\"";
    }

    // That of the whole line, and each that an `||` swallowed.
    private static IEnumerable<long> Statuses(CommandResult result) => RawText.Decode(result.Aside)
        .Split(ShellWords.StatusMark)
        .Skip(1)
        .Select(text => CNumber.Parse(text, 10).Saturated)
        .Append(result.Status);

    // The count for the whole system, as the victim may lie deep inside a script.
    private static string? KillsForMemory()
    {
        try
        {
            string[] lines = File.ReadAllLines("/proc/vmstat");
            return Array.Find(lines, line => line.StartsWith("oom_kill ", StringComparison.Ordinal));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private string? LackOfRoom(bool usesFolder)
    {
        string temporary = variables.GetValueOrDefault("TMPDIR") is [_, ..] named ? named : "/tmp";
        if (!HasRoom(Path.Combine(folder, temporary)))
            return $"there was no room in {temporary}";
        return usesFolder && !HasRoom(folder) ? $"there was no room in {folder}" : null;
    }

    private static bool HasRoom(string directory)
    {
        try
        {
            string path = DiskPath.Full(Path.Combine(directory, $".tmp_kconf{Machine.UniqueName}"));
            using var file = File.OpenHandle(
                path, FileMode.CreateNew, FileAccess.Write, FileShare.None, FileOptions.DeleteOnClose,
                preallocationSize: ScratchBytes);
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            return false;
        }
    }
}
