using Kconfig.Text;
using Microsoft.Win32.SafeHandles;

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

    /// <summary>
    /// Write into the existing file, for hard links and bind mounts, and flush it. This alone is not atomic, though a
    /// write that fails is undone.
    /// </summary>
    InPlace = 8,

    /// <summary>Let only the owner read it.</summary>
    Private = 16,

    /// <summary>Have it on the disk before it replaces the old file. This is slow: it is for a user's work.</summary>
    Flush = 32,
}

/// <summary>Writes files so that a reader, or a crash, sees the old content or the new and never a part.</summary>
internal static class SafeFile
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode OfGroup = UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.GroupExecute;

    /// <summary>
    /// Returns false where the file already held these bytes and was left alone. A device or pipe is written to, never
    /// replaced.
    /// </summary>
    /// <exception cref="KconfigException">The file cannot be written.</exception>
    public static bool Write(string path, ReadOnlySpan<byte> bytes, WriteOptions options = WriteOptions.None)
    {
        try
        {
            string full = DiskPath.Full(path);
            var status = FileStatus.Of(full);
            if (status.Kind == FileKind.Folder)
                throw new IOException("it is a folder");
            if (status.Kind == FileKind.Special || (status.Kind == FileKind.Regular && IsOpenDescriptor(full)))
            {
                using var stream = new FileStream(full, FileMode.Append, FileAccess.Write, FileShare.ReadWrite, 0);
                stream.Write(bytes);
                return true;
            }
            return WriteRegular(full, status, bytes, options);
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
            string full = DiskPath.Full(path);
            if (FileStatus.Of(full).Kind != FileKind.Missing)
            {
                // .NET would set the time of a link, and make looks at that of its file.
                File.SetLastWriteTimeUtc(DiskPath.Chain(full).Last(), DateTime.UtcNow);
                return;
            }
            Directory.CreateDirectory(Path.GetDirectoryName(full)!);
            File.OpenHandle(full, FileMode.OpenOrCreate, FileAccess.Write).Dispose();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Failure(path, e);
        }
    }

    private static bool WriteRegular(string path, FileStatus status, ReadOnlySpan<byte> bytes, WriteOptions options)
    {
        byte[]? old = status.Kind == FileKind.Regular ? File.ReadAllBytes(path) : null;
        if (old is not null && bytes.SequenceEqual(old))
        {
            if (options.HasFlag(WriteOptions.BackupUnchanged))
                Replace(path + ".old", old, status, options);
            return false;
        }

        bool inPlace = old is not null && options.HasFlag(WriteOptions.InPlace);
        string target = inPlace || options.HasFlag(WriteOptions.ReplaceLink) ? path : WritableTarget(path, status);
        if (old is not null && options.HasFlag(WriteOptions.Backup))
            Replace(path + ".old", old, status, options);
        if (inPlace)
            Overwrite(path, old, bytes);
        else
            Replace(target, bytes, status, options);
        return true;
    }

    private static KconfigException Failure(string path, Exception e) =>
        new("write-failed", $"cannot write {path}: {DiskFileSystem.Cause(e)}");

    // /dev/stdout leads to a regular file when the shell redirects it, and replacing that would cut off the shell's
    // other output.
    private static bool IsOpenDescriptor(string path) => DiskPath.Chain(path).Any(step =>
        step.Split('/') is ["", "dev", "stdout" or "stderr"] or ["", "dev", "fd", _] or ["", "proc", .., "fd", _]);

    // Renaming could do more to the far end of a link than writing through the link is allowed to.
    private static string WritableTarget(string path, FileStatus status)
    {
        string target = DiskPath.Chain(path).Last();
        if (RawText.Unicode(target) != target)
            throw new IOException("it leads to a path that is not UTF-8");
        if (target == path)
            return path;
        if (FileStatus.Of(Path.GetDirectoryName(target)!).Kind != FileKind.Folder)
            throw new IOException($"it is a link to {target}, whose folder does not exist");
        if (status.Kind == FileKind.Regular && !Posix.MayWrite(target))
            throw new IOException($"it is a link to {target}, which is read-only");
        return target;
    }

    // The file is cut last, so that its old bytes still have their room if the new ones find none.
    private static void Overwrite(string path, ReadOnlySpan<byte> old, ReadOnlySpan<byte> bytes)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        try
        {
            Fill(file, bytes);
        }
        catch (Exception e) when (e is IOException or ArgumentOutOfRangeException)
        {
            Fill(file, old);
            throw;
        }
    }

    private static void Fill(SafeFileHandle file, ReadOnlySpan<byte> bytes)
    {
        RandomAccess.Write(file, bytes, 0);
        RandomAccess.SetLength(file, bytes.Length);
        Posix.Flush(file);
    }

    private static void Replace(string path, ReadOnlySpan<byte> bytes, FileStatus old, WriteOptions options)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        string temporary = $"{path}.{Machine.UniqueName}.tmp";
        try
        {
            using (var file = File.OpenHandle(temporary, FileMode.Create, FileAccess.Write))
            {
                SetRights(file, old, options);
                RandomAccess.Write(file, bytes, 0);
                if (options.HasFlag(WriteOptions.Flush))
                    Posix.Flush(file);
            }
            File.Move(temporary, path, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }

    // A configuration may hold keys, so a file that was private stays private. A new one is left to the umask.
    private static void SetRights(SafeFileHandle file, FileStatus old, WriteOptions options)
    {
        if (OperatingSystem.IsWindows())
            return;
        if (options.HasFlag(WriteOptions.Private))
        {
            File.SetUnixFileMode(file, OwnerOnly);
            return;
        }
        if (old.Kind != FileKind.Regular)
            return;
        var mode = (UnixFileMode)old.Mode | UnixFileMode.UserWrite;
        if (OperatingSystem.IsLinux() && !Posix.SetOwner(file, old.Owner, old.Group))
            mode = WithoutGroupPrivileges(mode);
        File.SetUnixFileMode(file, mode);
    }

    // What one group was allowed is not for another, which gets no more than everyone does.
    private static UnixFileMode WithoutGroupPrivileges(UnixFileMode mode)
    {
        var ofOthers = (UnixFileMode)((int)mode << 3);
        return mode & (~OfGroup | ofOthers);
    }
}
