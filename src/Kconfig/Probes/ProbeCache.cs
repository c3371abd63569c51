using System.Runtime.Versioning;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

internal sealed record ProbeAnswer(byte[] Output, byte[] Errors);

/// <summary>
/// Probe answers by fingerprint, in one small file that is replaced whole. It is only ever a shortcut: a file that is
/// damaged, of another version, or open to other users is ignored, and one that cannot be written is done without.
/// </summary>
/// <param name="folder">Null keeps the answers in memory alone.</param>
public sealed class ProbeCache(string? folder)
{
    internal const int MostBytes = 1 << 20;

    private const UnixFileMode PrivateFolder =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
    private const UnixFileMode WritableByOthers = UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private readonly Lock gate = new();
    private readonly Dictionary<UInt128, ProbeAnswer> used = [];
    private OrderedDictionary<UInt128, ProbeAnswer>? stored;
    private bool hasNews;
    private string? earlierJournal;

    /// <summary>The size in bytes that the file never passes.</summary>
    public static int Capacity => MostBytes;

    /// <summary>Null where the answers are kept in memory alone.</summary>
    public string? FilePath { get; } = folder is null ? null : DiskPath.Exact(Path.Combine(folder, "probes"));

    /// <summary>How many answers the file holds.</summary>
    public int Count => Read().Count;

    /// <summary>How it served the last run that had commands to run; null where none is on record.</summary>
    public CacheUse? LastUse => ProbeJournal.UseIn(RawText.Decode(ReadIfTrusted(JournalPath)));

    internal ProbeJournal Journal { get; } = new();

    private string? JournalPath => FilePath is null ? null : FilePath + "-last-run";

    /// <summary>The user's own cache: under <c>XDG_CACHE_HOME</c>, or else <c>~/.cache</c>.</summary>
    public static ProbeCache For(IReadOnlyDictionary<string, string> variables)
    {
        if (variables.GetValueOrDefault("XDG_CACHE_HOME") is ['/', ..] cache)
            return new ProbeCache($"{cache}/kconf");
        if (variables.GetValueOrDefault("HOME") is ['/', ..] home)
            return new ProbeCache($"{home}/.cache/kconf");
        return new ProbeCache(folder: null);
    }

    /// <exception cref="KconfigException">The file cannot be removed.</exception>
    public void Clear()
    {
        try
        {
            if (File.Exists(FilePath))
                File.Delete(FilePath);
            if (File.Exists(JournalPath))
                File.Delete(JournalPath);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new KconfigException("write-failed", $"cannot remove {FilePath}: {DiskFileSystem.Cause(e)}");
        }
    }

    /// <summary>
    /// Writes new answers, ahead of whatever other runs have stored meanwhile. The oldest fall off the end.
    /// </summary>
    public void Save()
    {
        if (FilePath is null || OperatingSystem.IsWindows())
            return;
        if (TakeNews() is { } news)
        {
            var newestFirst = news.Concat(Read()).DistinctBy(entry => entry.Key);
            Write(FilePath, CacheFormat.Encode(newestFirst, MostBytes));
        }
        if (Journal.IsEmpty)
            return;
        earlierJournal ??= RawText.Decode(ReadIfTrusted(JournalPath));
        Write(JournalPath!, RawText.Encode(Journal.Render(earlierJournal)));
    }

    internal ProbeAnswer? Find(UInt128 key)
    {
        lock (gate)
        {
            if (used.TryGetValue(key, out var answer))
                return answer;
            stored ??= Read();
            if (stored.TryGetValue(key, out answer))
                used[key] = answer;
            return answer;
        }
    }

    internal void Add(UInt128 key, ProbeAnswer answer)
    {
        if (answer.Output.Length + answer.Errors.Length >= CacheFormat.LongestAnswer)
            return;
        lock (gate)
        {
            if (used.TryAdd(key, answer))
                hasNews = true;
        }
    }

    private static bool IsPrivate(string path)
    {
        var status = FileStatus.Of(path);
        return status.Owner == Posix.UserId && ((UnixFileMode)status.Mode & WritableByOthers) == 0;
    }

    [UnsupportedOSPlatform("windows")]
    private static void Write(string path, byte[] bytes)
    {
        string home = Path.GetDirectoryName(path)!;
        try
        {
            Directory.CreateDirectory(home, PrivateFolder);
            if (IsPrivate(home))
                SafeFile.Write(path, bytes, WriteOptions.ReplaceLink | WriteOptions.Private);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or KconfigException)
        {
            // A read-only home costs only time.
        }
    }

    private static byte[] ReadIfTrusted(string? path)
    {
        if (path is null || FileStatus.Of(path) is not { Kind: FileKind.Regular, Size: <= MostBytes })
            return [];
        try
        {
            return IsPrivate(Path.GetDirectoryName(path)!) && IsPrivate(path) ? File.ReadAllBytes(path) : [];
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    // A probe that was started ahead may still be running.
    private KeyValuePair<UInt128, ProbeAnswer>[]? TakeNews()
    {
        lock (gate)
        {
            if (!hasNews)
                return null;
            hasNews = false;
            return [.. used];
        }
    }

    private OrderedDictionary<UInt128, ProbeAnswer> Read()
    {
        byte[] bytes = ReadIfTrusted(FilePath);
        try
        {
            return bytes.Length < CacheFormat.LeastBytes ? [] : CacheFormat.Decode(bytes);
        }
        catch (IOException)
        {
            return [];
        }
    }
}
