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

    private const UnixFileMode PrivateFile = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode PrivateFolder = PrivateFile | UnixFileMode.UserExecute;
    private const UnixFileMode WritableByOthers = UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private readonly Lock gate = new();
    private readonly Dictionary<UInt128, ProbeAnswer> used = [];
    private OrderedDictionary<UInt128, ProbeAnswer>? stored;
    private bool hasNews;

    /// <summary>The size in bytes that the file never passes.</summary>
    public static int Capacity => MostBytes;

    /// <summary>Null where the answers are kept in memory alone.</summary>
    public string? FilePath { get; } = folder is null ? null : Path.Combine(folder, "probes");

    /// <summary>How many answers the file holds.</summary>
    public int Count => Read().Count;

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
        KeyValuePair<UInt128, ProbeAnswer>[] news;
        // A probe that was started ahead may still be running.
        lock (gate)
        {
            if (!hasNews || folder is null || OperatingSystem.IsWindows())
                return;
            news = [.. used];
            hasNews = false;
        }
        var newestFirst = news.Concat(Read()).DistinctBy(entry => entry.Key);
        byte[] bytes = CacheFormat.Encode(newestFirst, MostBytes);
        try
        {
            Directory.CreateDirectory(folder, PrivateFolder);
            if (IsPrivate(folder))
                SafeFile.Write(FilePath!, bytes, WriteOptions.ReplaceLink | WriteOptions.Private);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or KconfigException)
        {
            // A read-only home costs only time.
        }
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

    private static bool IsPlausible(string path) =>
        FileStatus.Of(path) is { Kind: FileKind.Regular, Size: >= CacheFormat.LeastBytes and <= MostBytes };

    private OrderedDictionary<UInt128, ProbeAnswer> Read()
    {
        if (FilePath is null || !IsPlausible(FilePath) || !IsPrivate(folder!) || !IsPrivate(FilePath))
            return [];
        try
        {
            return CacheFormat.Decode(File.ReadAllBytes(FilePath));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
