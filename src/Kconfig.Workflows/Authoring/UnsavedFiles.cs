using Kconfig.Hosting;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>Gives one load the editor's text in place of a file's, and notes when each file was last written.</summary>
/// <param name="disk">Reads the saved files.</param>
/// <param name="unsaved">By path.</param>
/// <param name="known">The saved files of earlier loads, by name. This load adds to them.</param>
/// <param name="pathOf">The path for the name in a <c>source</c> line.</param>
internal sealed class UnsavedFiles(
    Host disk,
    IReadOnlyDictionary<string, Document> unsaved,
    Dictionary<string, (FileStamp Stamp, SourceFile? File)> known,
    Func<string, string> pathOf) : IKconfigSource
{
    /// <summary>Of every file that was asked for, so that one which appears is noticed too.</summary>
    public FileStamps Stamps { get; } = new();

    public SourceFile? Open(string path)
    {
        string full = pathOf(path);
        var stamp = Stamps.Add(full);
        // Whatever reads ahead expects to be asked for every file.
        if (!known.TryGetValue(path, out var saved) || saved.Stamp != stamp || saved.File is null)
            known[path] = saved = (stamp, disk.OpenKconfig(path));
        return unsaved.TryGetValue(full, out var document) ? document.AsSource(path) : saved.File;
    }

    public void Close(SourceFile file)
    {
        // The text is kept, for help and places.
    }
}
