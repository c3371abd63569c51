using Kconfig.Hosting;

namespace Kconfig.Probes;

/// <summary>
/// The folder that the kernel's <c>cc-option</c> makes and removes around its compiler. Doing that here spares two of
/// the probe's six processes.
/// </summary>
internal sealed class ScratchFolder : IDisposable
{
    /// <summary>As the probes spell it.</summary>
    public const string Name = ".tmp_$$";

    private const string Opening = $"{{ trap \"rm -rf {Name}\" EXIT; mkdir {Name}; ";

    private readonly string path;

    private ScratchFolder(string path, string command)
    {
        this.path = path;
        Command = command;
    }

    /// <summary>The probe without its <c>trap</c> and <c>mkdir</c>.</summary>
    public string Command { get; }

    /// <summary>
    /// Null for any other kind of probe, and where the folder cannot be made: the shell then does as it would have.
    /// </summary>
    public static ScratchFolder? For(string command, string folder)
    {
        // After a single quote or a backslash, `$$` may not be the shell's number.
        if (!command.StartsWith(Opening, StringComparison.Ordinal) || command.AsSpan().ContainsAny('\'', '\\'))
            return null;
        string name = $".tmp_{Machine.UniqueName}";
        string path = Path.Combine(folder, name);
        try
        {
            // One that exists may be in use by a process of the same number in another container.
            if (Path.Exists(path))
                return null;
            Directory.CreateDirectory(path);
            return new ScratchFolder(path, "{ " + command[Opening.Length..].Replace(Name, name));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Dispose()
    {
        try
        {
            Directory.Delete(path, recursive: true);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // The probe's own `rm -rf` would have failed unseen too.
        }
    }
}
