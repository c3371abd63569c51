using Kconfig.Text;

namespace Kconfig.Hosting;

[Flags]
internal enum WriteOptions
{
    None = 0,

    /// <summary>Keep the former content as <c>NAME.old</c>.</summary>
    Backup = 1,

    /// <summary>Make the backup even when nothing changes, as older tools do.</summary>
    BackupUnchanged = 2,

    /// <summary>Replace a symbolic link, instead of the file that it names.</summary>
    ReplaceLink = 4,

    /// <summary>Write into the existing file, for hard links and bind mounts. This alone is not atomic.</summary>
    InPlace = 8,

    /// <summary>Let only the owner read it.</summary>
    Private = 16,
}

/// <summary>Writes files so that a reader, or a crash, sees the old content or the new and never a part.</summary>
internal static class SafeFile
{
    /// <summary>
    /// Returns false where the file already held these bytes and was left alone. A device or pipe is written to, never
    /// replaced.
    /// </summary>
    /// <exception cref="KconfigException">The file cannot be written.</exception>
    public static bool Write(string path, ReadOnlySpan<byte> bytes, WriteOptions options = WriteOptions.None)
    {
        try
        {
            var status = FileStatus.Of(path);
            if (status.Kind == FileKind.Folder)
                throw new IOException("it is a folder");
            if (status.Kind == FileKind.Special || IsOpenDescriptor(path))
            {
                using var stream = new FileStream(path, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0);
                stream.Write(bytes);
                return true;
            }
            return WriteRegular(path, status, bytes, options);
        }
        catch (ArgumentOutOfRangeException)
        {
            // This is how .NET reports EFBIG.
            throw Failure(path, new IOException("it would pass the limit on the size of files"));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Failure(path, e);
        }
    }

    /// <summary>Creates an empty file, or gives an existing one the present time.</summary>
    internal static void Touch(string path)
    {
        try
        {
            if (File.Exists(path))
            {
                File.SetLastWriteTimeUtc(path, DateTime.UtcNow);
                return;
            }
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.OpenHandle(path, FileMode.OpenOrCreate, FileAccess.Write).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Failure(path, e);
        }
    }

    private static bool WriteRegular(string path, FileStatus status, ReadOnlySpan<byte> bytes, WriteOptions options)
    {
        byte[]? old = status.Kind == FileKind.Regular ? File.ReadAllBytes(path) : null;
        bool changed = old is null || !bytes.SequenceEqual(old);
        var mode = ModeFor(status, options);
        bool wantsBackup = options.HasFlag(changed ? WriteOptions.Backup : WriteOptions.BackupUnchanged);
        if (old is not null && wantsBackup)
            Replace(path + ".old", old, mode);
        if (!changed)
            return false;

        if (old is not null && options.HasFlag(WriteOptions.InPlace))
            File.WriteAllBytes(path, bytes);
        else if (options.HasFlag(WriteOptions.ReplaceLink))
            Replace(path, bytes, mode);
        else
            Replace(LinkTarget(path), bytes, mode);
        return true;
    }

    // Null leaves the mode to the umask.
    private static UnixFileMode? ModeFor(FileStatus old, WriteOptions options)
    {
        if (options.HasFlag(WriteOptions.Private))
            return UnixFileMode.UserRead;
        // A configuration may hold keys, so a file that was private stays private.
        return old.Kind == FileKind.Regular ? (UnixFileMode)old.Mode : null;
    }

    private static KconfigException Failure(string path, Exception e) =>
        new("write-failed", $"cannot write {path}: {DiskFileSystem.Cause(e)}");

    // /dev/stdout leads to a regular file when the shell redirects it, and replacing that would cut off the shell's
    // other output.
    private static bool IsOpenDescriptor(string path) =>
        path is "/dev/stdout" or "/dev/stderr"
        || path.StartsWith("/dev/fd/", StringComparison.Ordinal)
        || path.StartsWith("/proc/self/fd/", StringComparison.Ordinal);

    private static string LinkTarget(string path) =>
        new FileInfo(path).LinkTarget is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)!.FullName;

    private static void Replace(string path, ReadOnlySpan<byte> bytes, UnixFileMode? mode)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        string temporary = $"{path}.{Machine.UniqueName}.tmp";
        try
        {
            using (var handle = File.OpenHandle(temporary, FileMode.Create, FileAccess.Write))
            {
                if (mode is not null && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(handle, mode.Value | UnixFileMode.UserWrite);
                RandomAccess.Write(handle, bytes, 0);
            }
            File.Move(temporary, path, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }
}
