using System.Collections.Concurrent;
using Kconfig.Workflows.Authoring;

namespace Kconfig.LanguageServer;

/// <summary>
/// The editor's files, by their addresses. The library resolves links, and an editor would take a resolved path for
/// another file, so paths are turned back into the editor's own spelling.
/// </summary>
/// <param name="root">The folder that the editor has opened, as it spells it.</param>
internal sealed class OpenFiles(string? root)
{
    private readonly string? realRoot = root is null ? null : Document.RealPath(root);
    private readonly ConcurrentDictionary<string, Document> documents = [];
    private readonly ConcurrentDictionary<string, string> addresses = [];

    /// <summary>Null for what is no file, such as an old version that git shows.</summary>
    public static string? PathOf(string address)
    {
        const string Scheme = "file://";
        if (!address.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
            return null;
        int start = address.IndexOf('/', Scheme.Length);
        string path = start < 0 ? "" : Uri.UnescapeDataString(address[start..]);
        if (OperatingSystem.IsWindows())
            path = path.TrimStart('/');
        return path.Length == 0 || path.Contains('\0') ? null : path;
    }

    public Document Open(Fields item)
    {
        string address = item["uri"].Text;
        // Text that is no file gets a path that no tree can reach.
        string path = PathOf(address) ?? $"/dev/null/{Uri.EscapeDataString(address)}";
        var kind = KindOf(item["languageId"].OptionalText);
        var document = new Document(path, item["text"].Text, VersionIn(item), kind);
        documents[address] = document;
        addresses[document.Path] = address;
        return document;
    }

    public Document Change(Fields item, IEnumerable<Fields> changes)
    {
        var document = Find(item) ?? throw item["uri"].Invalid("that of an open file");
        foreach (var change in changes)
        {
            var span = change["range"].IsPresent ? change["range"].Span : (TextSpan?)null;
            document = document.Changed(span, change["text"].Text, VersionIn(item));
        }
        return documents[item["uri"].Text] = document;
    }

    public Document? Close(Fields item) => documents.TryRemove(item["uri"].Text, out var closed) ? closed : null;

    public Document? Find(Fields item) => documents.GetValueOrDefault(item["uri"].Text);

    public string AddressOf(string path)
    {
        if (addresses.TryGetValue(path, out string? known))
            return known;
        if (realRoot is not null && path.StartsWith(realRoot + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            path = Path.Join(root, path.AsSpan(realRoot.Length + 1));
        var names = path.Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
        return $"file:///{string.Join('/', names.Select(Uri.EscapeDataString))}";
    }

    private static int VersionIn(Fields item) => item["version"].IsPresent ? item["version"].Number : 0;

    private static DocumentKind KindOf(string? language) => language switch
    {
        "kconfig" => DocumentKind.Kconfig,
        "kconfig-config" or "dotconfig" => DocumentKind.Fragment,
        "c" or "cpp" => DocumentKind.Code,
        "make" or "makefile" => DocumentKind.Makefile,
        _ => DocumentKind.Other,
    };
}
