using Kconfig.Analysis.Formulas;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>The configuration that is being edited: every state that it has been in, and its files.</summary>
internal sealed class Document
{
    /// <summary>Stands before the text of a <c>.config</c>, so that the file can be used by hand too.</summary>
    private const string UnsavedHeader = "# kconf menuconfig: unsaved edits, version 1\n";

    private readonly Workspace workspace;
    private readonly IConsole console;
    private readonly List<(Configuration State, string Edit)> history = [];
    private int position;

    // The state that Path holds, and the one that a restart would get back.
    private Configuration saved, kept;

    // What Path held when it was last read or written.
    private byte[]? onDisk;

    // Saving would change the file even with no edit.
    private bool fileIsBehind;

    public Document(Workspace workspace, IConsole console)
    {
        this.workspace = workspace;
        this.console = console;
        Path = workspace.ConfigPath;
        onDisk = Read(Path);
        saved = kept = workspace.Run([new Step(ConfMode.OldDefconfig)], console, silent: true).Configuration;
        history.Add((saved, ""));
        fileIsBehind = onDisk is null || Unsaved().Count > 0;
    }

    public Configuration Current => history[position].State;

    public KconfigTree Tree => workspace.Tree;

    public string Path { get; private set; }

    /// <summary>Counts new symbols, and values that were dropped as the file was read.</summary>
    public bool HasUnsavedChanges => fileIsBehind || (Current != saved && Current.DifferencesFrom(saved).Any());

    public bool ChangedOnDisk => Read(Path) is { } now && (onDisk is null || !now.SequenceEqual(onDisk));

    public string MinimalPath => workspace.Project.SavedDefconfigPath(Current);

    private string UnsavedPath => workspace.ConfigPath + ".unsaved";

    public void Record(Configuration state, string edit)
    {
        history.RemoveRange(position + 1, history.Count - position - 1);
        history.Add((state, edit));
        position++;
    }

    /// <summary>The edit that was taken back, or null at the start.</summary>
    public string? Undo() => position > 0 ? history[position--].Edit : null;

    public string? Redo() => position + 1 < history.Count ? history[++position].Edit : null;

    /// <summary>The lines that saving would change.</summary>
    public IReadOnlyList<ConfigDifference> Unsaved() =>
        ConfigDiff.Compare(new SourceFile(Path, onDisk ?? []), new SourceFile(Path, Render().ToArray()), Tree.Prefix);

    public Configuration Load(string path) => Parse(path, Read(path) ?? throw new KconfigException("missing-file", $"there is no file {path}"));

    public void Save(string path)
    {
        if (path == workspace.ConfigPath)
            workspace.Write(Current, console, silent: true);
        else
            SaveElsewhere(path);
        onDisk = Read(path);
        Path = path;
        saved = Current;
        fileIsBehind = false;
        ForgetEdits();
    }

    public void SaveMinimal(string path) => SafeFile.Write(path, workspace.Minimal(Current));

    /// <summary>Puts the edits where the next start will find them, should this run end without warning.</summary>
    public void KeepEdits()
    {
        if (kept == Current)
            return;
        kept = Current;
        if (Current == saved)
            ForgetEdits();
        else
            SafeFile.Write(UnsavedPath, [.. RawText.Encode(UnsavedHeader), .. ConfigWriter.DotConfig(Current).Span], WriteOptions.Private);
    }

    /// <summary>What an earlier run left unsaved, and when.</summary>
    public (Configuration State, DateTime When)? LostEdits()
    {
        if (Read(UnsavedPath) is not { } bytes)
            return null;
        return bytes.StartsWith(RawText.Encode(UnsavedHeader))
            ? (Parse(UnsavedPath, bytes), File.GetLastWriteTime(UnsavedPath))
            : throw new KconfigException("unreadable-file", $"{UnsavedPath} is not in a form that this version reads; move it away first");
    }

    public void ForgetEdits()
    {
        kept = Current;
        if (File.Exists(UnsavedPath))
            File.Delete(UnsavedPath);
    }

    // Not through the workspace, which may also write auto.conf and the headers: make would take those for the ones of .config.
    private void SaveElsewhere(string path)
    {
        bool inPlace = workspace.Host.Variable("KCONFIG_OVERWRITECONFIG") is [_, ..];
        SafeFile.Write(path, Render().Span, inPlace ? WriteOptions.InPlace : WriteOptions.Backup);
    }

    private ReadOnlyMemory<byte> Render() => ConfigWriter.DotConfig(Current, workspace.Host.Variable("KCONFIG_CONFIG_HEADER"));

    private Configuration Parse(string name, byte[] bytes) =>
        workspace.Run([Step.Reading(ConfMode.OldDefconfig, new ConfigInput(new SourceFile(name, bytes), AsMeant: true))], console).Configuration;

    private byte[]? Read(string path) => workspace.Disk.Read(path);
}
