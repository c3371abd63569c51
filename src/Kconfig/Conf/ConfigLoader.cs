using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>Turns the text of configurations into a <see cref="Configuration"/>, with no disk.</summary>
public static class ConfigLoader
{
    /// <summary>
    /// Does what <c>olddefconfig</c> does. A later file's line for a symbol replaces an earlier file's.
    /// </summary>
    /// <param name="tree">The tree that the files configure.</param>
    /// <param name="files">Whole configurations, defconfigs or fragments.</param>
    /// <param name="dropped">Receives each line that did not take, with the reason.</param>
    /// <param name="report">Receives warnings about the lines themselves.</param>
    public static Configuration Load(
        KconfigTree tree,
        IEnumerable<SourceFile> files,
        Action<DroppedValue>? dropped = null,
        Action<Diagnostic>? report = null)
    {
        var none = new Dictionary<string, string>();
        var host = new Host(new MemoryFileSystem(none), none);
        var session = new ConfSession(tree, host, new DiskFileSystem("."), new RunConsole(dialogue: null, report));
        session.Prepare(ConfMode.OldDefconfig, [.. files.Select(file => new ConfigInput(file))]);
        session.ReportDropped(dropped, request => !request.IsMoot);
        return session.Configuration;
    }
}
