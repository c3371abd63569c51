using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// Finds and reads the files of a source tree, passing over documentation, configurations and what a build leaves
/// behind.
/// </summary>
internal static class SourceFiles
{
    private const int MostBytes = 1 << 27;

    // How a UTF-8 byte order mark begins.
    private const byte MarkStart = 0xEF;

    public static List<string> List(DiskFileSystem sources) => [.. Walk(sources, "").Order(StringComparer.Ordinal)];

    /// <summary>
    /// Empty for a file that is binary, huge or unreadable. The text may lie in <paramref name="buffer"/>, which grows
    /// as needed.
    /// </summary>
    public static Span<byte> Load(DiskFileSystem sources, string path, ref byte[] buffer)
    {
        string fullPath = sources.Resolve(path);
        try
        {
            if (new FileInfo(fullPath).Length is 0 or > MostBytes)
                return [];
            using var handle = File.OpenHandle(fullPath);
            int length = RandomAccess.Read(handle, buffer, 0);
            // Only room to spare shows that the whole file was read.
            while (length == buffer.Length)
            {
                buffer = new byte[RandomAccess.GetLength(handle) + 1];
                length = RandomAccess.Read(handle, buffer, 0);
            }
            return AsText(path, buffer.AsSpan(0, length));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or KconfigException)
        {
            return [];
        }
    }

    // Only files that will be parsed are worth ridding of carriage returns and byte order marks.
    private static Span<byte> AsText(string path, Span<byte> bytes)
    {
        if (!bytes.ContainsAny((byte)'\r', (byte)0) && bytes is not [MarkStart, ..])
            return bytes;
        if (Paths.IsPreprocessed(path) || Paths.IsMakefile(path) || path.Contains("Kconfig"))
            return RawText.Encode(new SourceFile(path, bytes.ToArray()).Text);
        return bytes.Contains((byte)0) ? [] : bytes;
    }

    private static IEnumerable<string> Walk(DiskFileSystem sources, string folder)
    {
        var options = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint };
        var entries = new DirectoryInfo(sources.Resolve(folder)).EnumerateFileSystemInfos("*", options);
        return entries.SelectMany(entry => FilesAt(sources, Paths.Join(folder, entry.Name), entry is DirectoryInfo));
    }

    private static IEnumerable<string> FilesAt(DiskFileSystem sources, string path, bool isFolder)
    {
        if (path is "include/config" or "include/generated")
            return [];
        // .NET cannot find a folder again whose name is not UTF-8.
        if (isFolder)
            return IsBuildFolder(sources, path) || !sources.Exists(path) ? [] : Walk(sources, path);
        return IsDocumentation(path) || IsBuilt(path) || IsConfiguration(path) ? [] : [path];
    }

    private static bool IsBuildFolder(DiskFileSystem sources, string path) => sources.Exists($"{path}/include/config");

    private static bool IsDocumentation(string path) =>
        !Paths.IsMakefile(path) && Paths.FoldersAbove(path).Any(IsDocumentationFolder);

    private static bool IsDocumentationFolder(string folder) =>
        Path.GetFileName(folder) is "Documentation" or "doc" or "docs";

    private static bool IsBuilt(string path) =>
        path is [.., '.', 'o' or 'a'] or [.., '.', 'k', 'o'] || path.EndsWith(".mod.c", StringComparison.Ordinal);

    private static bool IsConfiguration(string path) =>
        path.EndsWith("config", StringComparison.Ordinal) && !path.EndsWith("Kconfig", StringComparison.Ordinal);
}
