using System.Runtime.Versioning;
using System.Text.Json;
using Kconfig.Cli;
using Kconfig.Text;

[assembly: SupportedOSPlatform("linux")]

namespace Kconfig.Tests;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>A scratch folder in which <c>kconf</c> runs in this process, with variables of its own.</summary>
internal sealed class Sandbox : IDisposable
{
    private readonly string top = Directory.CreateTempSubdirectory("kconf-test-").FullName;

    public Sandbox(string kconfig = null)
    {
        Folder = Directory.CreateDirectory(Path.Combine(top, "work")).FullName;
        Outside = Directory.CreateDirectory(Path.Combine(top, "outside")).FullName;
        Variables = new() { ["PATH"] = "/usr/bin:/bin", ["XDG_CACHE_HOME"] = Path.Combine(top, "cache") };
        if (kconfig is not null)
            Write("Kconfig", kconfig);
    }

    public static string Repository { get; } = FindRepository();

    /// <summary>The command that starts kconf in a process of its own.</summary>
    public static (string Host, string Program) Executable { get; } =
        (Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", $"{AppContext.BaseDirectory}kconf.dll");

    public string Folder { get; }

    /// <summary>A second folder, for what must not lie in the tree.</summary>
    public string Outside { get; }

    public Dictionary<string, string> Variables { get; }

    public string this[string path] => RawText.Decode(File.ReadAllBytes(PathOf(path)));

    /// <summary>The assignments of <c>.config</c> on one line, such as "A=y B=n".</summary>
    public string Values => string.Join(' ', this[".config"].Split('\n').Where(line => line.Contains("CONFIG_"))
        .Select(line => line.Replace("# CONFIG_", "").Replace(" is not set", "=n").Replace("CONFIG_", "")));

    public static Sandbox Firmware()
    {
        var sandbox = new Sandbox();
        string example = Path.Combine(Repository, "examples/firmware");
        string[] files = ["Kconfig", "drivers/Kconfig", "configs/sensor_defconfig", "configs/telemetry.config"];
        foreach (string file in files)
            sandbox.Write(file, File.ReadAllText(Path.Combine(example, file)));
        return sandbox;
    }

    public string PathOf(string path) => Path.Combine(Folder, path);

    public bool Has(string path) => Path.Exists(PathOf(path));

    public Sandbox Write(string path, string text) => Write(path, RawText.Encode(text));

    public Sandbox Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(path)));
        File.WriteAllBytes(PathOf(path), bytes);
        return this;
    }

    public Sandbox Script(string path, string body)
    {
        Write(path, $"#!/bin/sh\n{body}\n");
        File.SetUnixFileMode(PathOf(path), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        return this;
    }

    public Outcome Run(string commandLine, string input = "", bool terminal = false) =>
        Run(commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries), input, terminal);

    public Outcome Run(string[] args, string input = "", bool terminal = false)
    {
        using MemoryStream output = new(), errors = new();
        var typed = new MemoryStream(RawText.Encode(input));
        int status = Program.Run(args, new Cli.Output.UserTerminal(typed, output, errors, Variables, Folder)
        {
            InputIsTerminal = terminal,
            OutputIsTerminal = terminal,
        });
        return new Outcome(status, RawText.Decode(output.ToArray()), RawText.Decode(errors.ToArray()));
    }

    /// <summary>Runs a command that must succeed.</summary>
    public Outcome Ok(string commandLine, string input = "")
    {
        var outcome = Run(commandLine, input);
        Assert.True(outcome.Status == 0, $"kconf {commandLine} gave {outcome.Status}:\n{outcome.Errors}");
        return outcome;
    }

    public void Dispose() => Directory.Delete(top, recursive: true);

    private static string FindRepository()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Kconfig.slnx")))
            folder = Path.GetDirectoryName(folder);
        return folder;
    }
}
