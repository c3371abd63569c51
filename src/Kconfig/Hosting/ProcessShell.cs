using System.ComponentModel;
using System.Diagnostics;

namespace Kconfig.Hosting;

/// <summary>Runs each command with <c>/bin/sh</c>, in one folder and with exactly the given variables.</summary>
public sealed class ProcessShell(string folder, IReadOnlyDictionary<string, string> variables) : IShell
{
    public byte[] Run(string command)
    {
        using var process = Start(command, capture: false);
        return Drain(process, process.StandardOutput.BaseStream);
    }

    /// <summary>Runs a command with no input and holds back its messages, so that several can run at once.</summary>
    internal (byte[] Output, byte[] Errors, int Status) Capture(string command)
    {
        using var process = Start(command, capture: true);
        process.StandardInput.Close();
        using var errors = new MemoryStream();
        var reader = new Thread(() => process.StandardError.BaseStream.CopyTo(errors, 4096), 256 << 10);
        reader.Start();
        var output = Drain(process, process.StandardOutput.BaseStream);
        reader.Join();
        return (output, errors.ToArray(), process.ExitCode);
    }

    private static byte[] Drain(Process process, Stream stream)
    {
        using var output = new MemoryStream();
        Span<byte> chunk = stackalloc byte[4096];
        // Closing the pipe ends a command that never stops writing, as it does under the C tools.
        for (int count; output.Length < Limits.MacroLength && (count = stream.Read(chunk)) > 0;)
            output.Write(chunk[..count]);
        stream.Close();
        process.WaitForExit();
        return output.ToArray();
    }

    private Process Start(string command, bool capture)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-c", command])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardInput = capture,
            RedirectStandardError = capture,
        };
        start.Environment.Clear();
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception e)
        {
            throw new KconfigException("shell-failed", $"cannot run `{command}`: {e.Message}");
        }
    }
}
