using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using Kconfig.Text;

namespace Kconfig.Cli.Input;

/// <summary>Hands the settings over to one of the executables that lie beside kconf.</summary>
internal static partial class Companion
{
    /// <summary>Returns its exit status, unless it takes the place of this process.</summary>
    /// <param name="name">That of its file.</param>
    /// <param name="settings">Are passed as <c>name=value</c>.</param>
    /// <param name="more">Further arguments of that form.</param>
    public static int Run(string name, Settings settings, params string[] more)
    {
        string[] command = [.. Executable(name), .. Arguments(settings), .. more];
        var variables = settings.AllVariables;
        settings.Terminal.Flush();
        if (OperatingSystem.IsWindows() || settings.IsFollowed)
            return RunAndWait(command, variables);
        // Taking the place of this process leaves signals and the exit status to one program.
        var environment = variables.Select(variable => $"{variable.Key}={variable.Value}");
        _ = Execute(command[0], [.. command, null], [.. environment, null]);
        throw CannotStart(command[0], Marshal.GetLastPInvokeError());
    }

    private static KconfigException CannotStart(string program, int error)
    {
        string message = $"cannot start {program}: {Marshal.GetPInvokeErrorMessage(error)}";
        return new KconfigException("missing-file", message, null, "it belongs beside kconf");
    }

    // Each is name=value, with an empty value for a flag that is set.
    private static IEnumerable<string> Arguments(Settings settings)
    {
        static string? Flag(bool isSet) => isSet ? "" : null;
        var options = settings.Options;
        (string Name, string? Value)[] all =
        [
            ("tree", options.Tree),
            ("output", options.Output),
            .. options.Arguments.Select(argument => ("argument", $"{argument.Key}={argument.Value}")),
            ("arch", options.Architecture),
            ("dialect", options.Dialect),
            ("root", options.Root),
            ("config", options.Config),
            ("no-shell", Flag(options.NoShell)),
            ("mconf", Flag(options.AsGiven)),
            ("cache", Flag(settings.Cache is not null)),
            ("silent", Flag(options.Silent)),
        ];
        return all.Where(setting => setting.Value is not null).Select(setting => $"{setting.Name}={setting.Value}");
    }

    // In the .NET tool it is an assembly, for the runtime that runs this one.
    private static string[] Executable(string name)
    {
        string path = Path.Combine(AppContext.BaseDirectory, name);
        return File.Exists(path + ".dll")
            ? [Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory()), path + ".dll"]
            : [path];
    }

    private static int RunAndWait(string[] command, IReadOnlyDictionary<string, string> variables)
    {
        var start = new ProcessStartInfo(command[0], command[1..]);
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        try
        {
            using var process = Process.Start(start)!;
            process.WaitForExit();
            return process.ExitCode;
        }
        catch (Win32Exception e)
        {
            throw CannotStart(command[0], e.NativeErrorCode);
        }
    }

    [LibraryImport("libc", EntryPoint = "execve", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Execute(string path, string?[] arguments, string?[] environment);
}
