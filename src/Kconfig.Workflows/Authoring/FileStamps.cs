namespace Kconfig.Workflows.Authoring;

/// <summary>Changes whenever a file does. That of a missing file is the default.</summary>
internal readonly record struct FileStamp(DateTime Written, long Length)
{
    public static FileStamp Of(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return file.Exists ? new FileStamp(file.LastWriteTimeUtc, file.Length) : default;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return default;
        }
    }
}

/// <summary>How some files stood when they were read. Many editors tell of no change by another program.</summary>
internal sealed class FileStamps
{
    private readonly Dictionary<string, FileStamp> stamps = [];

    public FileStamp Add(string path) => stamps[path] = FileStamp.Of(path);

    public bool HaveChanged() => stamps.Any(file => FileStamp.Of(file.Key) != file.Value);
}
