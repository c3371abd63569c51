using Kconfig.Text;

namespace Kconfig.Hosting;

/// <summary>The real file system, seen from one folder.</summary>
public sealed class DiskFileSystem(string folder) : IFileSystem
{
    internal string Folder { get; } = DiskPath.Full(folder);

    internal string Resolve(string path) => DiskPath.Exact(Path.Combine(Folder, path));

    internal bool Exists(string path) => FileStatus.Of(Resolve(path)).Kind != FileKind.Missing;

    /// <summary>The paths that match a shell pattern, in order.</summary>
    internal IEnumerable<string> Matching(string pattern) => Glob.Expand(this, "", pattern).Where(Exists);

    public byte[]? Read(string path)
    {
        string full = Resolve(path);
        var status = FileStatus.Of(full);
        if (status.Kind is FileKind.Missing or FileKind.Folder)
            return null;
        try
        {
            if (status.Size > Limits.FileBytes)
                throw TooLarge();
            if (status.Size == 0)
                return ReadStream(full);
            var bytes = GC.AllocateUninitializedArray<byte>((int)status.Size);
            return Posix.ReadWhole(Posix.CString(full), bytes) ? bytes : File.ReadAllBytes(full);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new KconfigException("unreadable-file", $"cannot read {path}: {Cause(e)}");
        }
    }

    public IEnumerable<string> List(string folder)
    {
        string full = Resolve(folder);
        if (!Directory.Exists(full))
            return [];
        var hiddenToo = new EnumerationOptions { AttributesToSkip = FileAttributes.None };
        return Directory.GetFileSystemEntries(full, "*", hiddenToo).Select(path => Path.GetFileName(path));
    }

    string? IFileSystem.WhyMissing(string top, string path) => MissingPath.Cause(Resolve(top), path);

    /// <summary>The reason in an I/O exception, without the path that .NET repeats in it.</summary>
    internal static string Cause(Exception e) =>
        e is UnauthorizedAccessException ? "permission denied" : e.Message.Split(" : '")[0].TrimEnd('.');

    // Pipes, devices and the files of /proc have no size in advance.
    private static byte[] ReadStream(string path)
    {
        using var input = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0);
        using var bytes = new MemoryStream();
        var chunk = new byte[16 << 10];
        while (true)
        {
            int count = input.Read(chunk);
            if (count == 0)
                return bytes.ToArray();
            bytes.Write(chunk, 0, count);
            if (bytes.Length > Limits.FileBytes)
                throw TooLarge();
        }
    }

    private static IOException TooLarge() => new($"it is larger than {Limits.FileBytes >> 20} MiB");
}
