using System.Collections.Concurrent;

namespace Kconfig.Probes;

/// <summary>Lets the <see cref="Scout"/> and the parser share each file, whichever of them comes to it first.</summary>
internal sealed class ReadAhead(Host host)
{
    private readonly ConcurrentDictionary<string, Lazy<SourceFile?>> files = new(1, 2048);

    public SourceFile? Open(string path) => files.GetOrAdd(path, name => new(() => host.Open(name))).Value;

    public void Forget() => files.Clear();
}
