using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Kconfig.Cli;

/// <summary>Starts menuconfig, which is an executable of its own so that its libraries do not slow the start of every other command.</summary>
internal static partial class MenuConfigCommand
{
    public static void Add(CommandLine line) =>
        line.Add("menuconfig", "Edit the configuration in menus, with search, explanations and the solver.", ["kconf -O build menuconfig"], [],
            (settings, _) => Start(settings));

    /// <summary>With mconf's command line.</summary>
    public static int AsMconf(string[] args, Terminal terminal)
    {
        if (args is not ([not ['-', ..]] or ["-s", _]))
            throw new KconfigException("usage", "mconf takes an optional -s, and then the top Kconfig file");
        using var settings = new Settings(terminal) { Silent = args.Length == 2 };
        settings.Options = settings.Options with { AsGiven = true, Root = args[^1] };
        return Start(settings);
    }

    private static int Start(Settings settings)
    {
        var (terminal, options) = (settings.Terminal, settings.Options);
        if (!terminal.IsInteractive || options.Variables.GetValueOrDefault("TERM") == "dumb")
            throw new KconfigException("needs-terminal", "menuconfig needs a terminal", null, "in a script, use `kconf set SYMBOL=VALUE`");
        static string? If(bool isSet) => isSet ? "" : null;
        (string Name, string? Value)[] all =
        [
            ("tree", options.Tree), ("output", options.Output), ("arch", options.Architecture), ("dialect", options.Dialect),
            ("root", options.Root), ("config", options.Config), ("no-shell", If(options.NoShell)), ("mconf", If(options.AsGiven)),
            ("cache", If(settings.Cache is not null)), ("silent", If(settings.Silent)),
        ];
        string[] command = [.. Executable(), .. all.Where(setting => setting.Value is not null).Select(setting => $"{setting.Name}={setting.Value}")];
        if (OperatingSystem.IsWindows())
            return RunAndWait(command, options.Variables);
        // Taking the place of this process leaves signals and the exit status to one program.
        _ = Execute(command[0], [.. command, null], [.. options.Variables.Select(variable => $"{variable.Key}={variable.Value}"), null]);
        throw new KconfigException("missing-file", $"cannot start {command[0]}: {Marshal.GetLastPInvokeErrorMessage()}", null, "it belongs beside kconf");
    }

    // In the .NET tool it is an assembly, for the runtime that runs this one.
    private static string[] Executable()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "kconf-menuconfig");
        return File.Exists(path + ".dll")
            ? [Path.GetFullPath("../../../dotnet", RuntimeEnvironment.GetRuntimeDirectory()), path + ".dll"]
            : [path];
    }

    private static int RunAndWait(string[] command, IReadOnlyDictionary<string, string> variables)
    {
        var start = new ProcessStartInfo(command[0], command[1..]);
        foreach (var (name, value) in variables)
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        process.WaitForExit();
        return process.ExitCode;
    }

    [LibraryImport("libc", EntryPoint = "execve", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int Execute(string path, string?[] arguments, string?[] environment);
}
