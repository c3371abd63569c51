using Kconfig.Text;

namespace Kconfig.Hosting;

/// <summary>Files held in memory, by relative path.</summary>
public sealed class MemoryFileSystem(IReadOnlyDictionary<string, string> files) : IFileSystem
{
    public byte[]? Read(string path) => files.TryGetValue(path, out string? text) ? RawText.Encode(text) : null;

    public IEnumerable<string> List(string folder)
    {
        string prefix = folder is "" or "." ? "" : folder.TrimEnd('/') + "/";
        return files.Keys
            .Where(path => path.StartsWith(prefix, StringComparison.Ordinal))
            .Select(path => path[prefix.Length..].Split('/')[0])
            .Distinct();
    }
}
