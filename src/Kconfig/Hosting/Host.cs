using Kconfig.Text;

namespace Kconfig.Hosting;

/// <summary>Where a tree's files come from. Relative paths start at the implementation's own folder.</summary>
public interface IFileSystem
{
    /// <summary>The file's bytes, or null where there is no such file.</summary>
    /// <exception cref="KconfigException">The file exists but cannot be read.</exception>
    byte[]? Read(string path);

    /// <summary>The names in a folder, in any order; none where there is no such folder.</summary>
    IEnumerable<string> List(string folder);

    /// <summary>Why a path below <paramref name="top"/> leads to no file, where there is more to say.</summary>
    internal string? WhyMissing(string top, string path) => null;
}

/// <summary>Runs the commands of <c>$(shell,…)</c>.</summary>
public interface IShell
{
    /// <summary>What the command writes to its standard output.</summary>
    byte[] Run(string command);
}

/// <summary>Supplies the parser with Kconfig files, which another thread may have read already.</summary>
internal interface IKconfigSource
{
    SourceFile? Open(string path);

    /// <summary>The parser is done with this file.</summary>
    void Close(SourceFile file);
}

/// <summary>All that the library may know of the outside world.</summary>
/// <param name="Files">Kconfig files and configurations.</param>
/// <param name="Variables">The environment that macros and the <c>KCONFIG_*</c> settings see.</param>
/// <param name="Shell">Without one, <c>$(shell,…)</c> is an error.</param>
public sealed record Host(IFileSystem Files, IReadOnlyDictionary<string, string> Variables, IShell? Shell = null)
{
    /// <summary>
    /// Supplies variables that cost something to work out, and so are left until a tree asks for them.
    /// </summary>
    internal Func<string, string?>? MoreVariables { get; init; }

    /// <summary>For the dates in what older dialects write.</summary>
    internal TimeProvider Clock { get; init; } = TimeProvider.System;

    /// <summary>Takes the place of <see cref="Open"/> for Kconfig files.</summary>
    internal IKconfigSource? KconfigSource { get; init; }

    /// <summary>Receives each Kconfig file before it is parsed.</summary>
    internal Action<SourceFile>? Opened { get; init; }

    internal SourceFile? OpenKconfig(string path)
    {
        var file = KconfigSource is null ? Open(path) : KconfigSource.Open(path);
        if (file is not null)
            Opened?.Invoke(file);
        return file;
    }

    /// <exception cref="KconfigException">There is no shell, or the command could not be run.</exception>
    internal byte[] Run(string command)
    {
        if (Shell is null)
            throw new KconfigException("no-shell", $"commands are not allowed, and this one was not run: {command}");
        return Shell.Run(command);
    }

    internal string? Variable(string name) => Variables.GetValueOrDefault(name) ?? MoreVariables?.Invoke(name);

    /// <summary>Why <see cref="Open"/> found nothing, as the end of a sentence; or else nothing.</summary>
    internal string WhyMissing(string path) =>
        Files.WhyMissing(Variable("srctree") ?? "", path) is { } cause ? $": {cause}" : "";

    /// <summary>Opens a file as the C tools do: as named, and failing that under <c>$srctree</c>.</summary>
    internal SourceFile? Open(string path)
    {
        var bytes = Files.Read(path);
        if (bytes is null && !path.StartsWith('/') && Variable("srctree") is { } tree)
            bytes = Files.Read($"{tree}/{path}");
        return bytes is null ? null : new SourceFile(path, bytes);
    }
}
