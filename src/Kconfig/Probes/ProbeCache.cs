using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Probes;

internal sealed record ProbeAnswer(byte[] Output, byte[] Errors);

/// <summary>
/// Probe answers by fingerprint, in one small file that is replaced whole. It is only ever a shortcut: a file that is damaged, of
/// another version, or open to other users is ignored, and one that cannot be written is done without.
/// </summary>
/// <param name="folder">Null keeps the answers in memory alone.</param>
public sealed class ProbeCache(string? folder)
{
    internal const int MostBytes = 1 << 20;

    private const int Magic = 0x4250434B, Version = 1, LongestAnswer = 16 << 10;

    private readonly Lock gate = new();
    private readonly Dictionary<UInt128, ProbeAnswer> used = [];
    private OrderedDictionary<UInt128, ProbeAnswer>? stored;
    private bool hasNews;

    internal string? FilePath { get; } = folder is null ? null : Path.Combine(folder, "probes");

    internal int Count => Read().Count;

    /// <summary>The user's own cache: under <c>XDG_CACHE_HOME</c>, or else <c>~/.cache</c>.</summary>
    public static ProbeCache For(IReadOnlyDictionary<string, string> variables) =>
        new(variables.GetValueOrDefault("XDG_CACHE_HOME") is ['/', ..] cache ? $"{cache}/kconf"
            : variables.GetValueOrDefault("HOME") is ['/', ..] home ? $"{home}/.cache/kconf" : null);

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

    /// <summary>Writes new answers, ahead of whatever other runs have stored meanwhile. The oldest fall off the end.</summary>
    public void Save()
    {
        KeyValuePair<UInt128, ProbeAnswer>[] news;
        // A probe that was started ahead may still be running.
        lock (gate)
        {
            if (!hasNews || folder is null || OperatingSystem.IsWindows())
                return;
            (news, hasNews) = ([.. used], false);
        }
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Magic);
        writer.Write(Version);
        foreach (var (key, answer) in news.Concat(Read()).DistinctBy(entry => entry.Key).TakeWhile(_ => bytes.Length < MostBytes - 3 * LongestAnswer))
        {
            writer.Write((ulong)(key >> 64));
            writer.Write((ulong)key);
            foreach (var part in (byte[][])[answer.Output, answer.Errors])
            {
                writer.Write((ushort)part.Length);
                writer.Write(part);
            }
        }
        writer.Write(Checksum.Of(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
        try
        {
            Directory.CreateDirectory(folder, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            if (IsPrivate(folder) && SafeFile.Write(FilePath!, bytes.ToArray(), WriteOptions.ReplaceLink))
                File.SetUnixFileMode(FilePath!, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or KconfigException)
        {
            // A read-only home costs only time.
        }
    }

    internal ProbeAnswer? Find(UInt128 key)
    {
        lock (gate)
            return used.TryGetValue(key, out var answer) || (stored ??= Read()).TryGetValue(key, out answer) ? used[key] = answer : null;
    }

    internal void Add(UInt128 key, ProbeAnswer answer)
    {
        lock (gate)
            hasNews |= answer.Output.Length + answer.Errors.Length < LongestAnswer && used.TryAdd(key, answer);
    }

    private static bool IsPrivate(string path) =>
        FileStatus.Of(path) is var status && status.Owner == Posix.UserId
            && ((UnixFileMode)status.Mode & (UnixFileMode.GroupWrite | UnixFileMode.OtherWrite)) == 0;

    private OrderedDictionary<UInt128, ProbeAnswer> Read()
    {
        OrderedDictionary<UInt128, ProbeAnswer> answers = [];
        if (FilePath is null || FileStatus.Of(FilePath) is not { Kind: FileKind.Regular, Size: >= 12 and <= MostBytes }
            || !IsPrivate(folder!) || !IsPrivate(FilePath))
            return answers;
        try
        {
            byte[] bytes = File.ReadAllBytes(FilePath);
            using var reader = new BinaryReader(new MemoryStream(bytes));
            if (reader.ReadInt32() != Magic || reader.ReadInt32() != Version || Checksum.Of(bytes.AsSpan(..^4)) != BitConverter.ToUInt32(bytes.AsSpan(^4)))
                return answers;
            while (reader.BaseStream.Position < bytes.Length - 4)
                answers[new UInt128(reader.ReadUInt64(), reader.ReadUInt64())] =
                    new(reader.ReadBytes(reader.ReadUInt16()), reader.ReadBytes(reader.ReadUInt16()));
            return answers;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
