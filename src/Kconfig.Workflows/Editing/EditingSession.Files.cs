using Kconfig.Analysis.Formulas;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Editing;

// Loading, saving and recovery. Each throws KconfigException for a file that cannot be read or written.
public sealed partial class EditingSession
{
    /// <summary>Stands before the text of a <c>.config</c>, so that the file can be used by hand too.</summary>
    private static ReadOnlySpan<byte> UnsavedHeader => "# kconf menuconfig: unsaved edits, version 1\n"u8;

    // The state that Path holds.
    private Configuration saved;

    // The state that a restart would get back.
    private Configuration kept;

    // What Path held when it was last read or written.
    private byte[]? onDisk;

    // Saving would change the file even with no edit.
    private bool fileIsBehind;

    /// <summary>The file that was last saved to; at first, the workspace's <c>.config</c>.</summary>
    public string Path { get; private set; }

    /// <summary>Where the project's own <c>savedefconfig</c> writes.</summary>
    public string MinimalPath => workspace.Project.SavedDefconfigPath(Current);

    /// <summary>Counts new symbols, and values that were dropped as the file was read.</summary>
    public bool HasUnsavedChanges => fileIsBehind || (Current != saved && Current.DifferencesFrom(saved).Any());

    /// <summary>Something else has written <see cref="Path"/> since it was read or saved.</summary>
    public bool ChangedOnDisk => workspace.Disk.Read(Path) is { } now && (onDisk is null || !now.SequenceEqual(onDisk));

    private string UnsavedPath => workspace.ConfigPath + ".unsaved";

    /// <summary>The lines that saving would change.</summary>
    public IReadOnlyList<ConfigDifference> Unsaved()
    {
        var before = new SourceFile(Path, onDisk ?? []);
        var after = new SourceFile(Path, workspace.ConfigFile.Render(Current).ToArray());
        return ConfigDiff.Compare(before, after, Tree.Prefix);
    }

    /// <summary>Takes the values of another file, as one edit. <see cref="Path"/> stays as it is.</summary>
    /// <exception cref="KconfigException">The file cannot be read.</exception>
    public Edit Load(string path)
    {
        var bytes = workspace.Disk.Read(path) ?? throw new KconfigException("missing-file", $"there is no file {path}");
        return Record(Parse(path, bytes), $"load {System.IO.Path.GetFileName(path)}");
    }

    /// <summary>Writes the whole configuration, to what becomes <see cref="Path"/>.</summary>
    /// <exception cref="KconfigException">The file cannot be written.</exception>
    public void Save(string path)
    {
        // Under another name it gets no auto.conf or header, which make would take for those of .config.
        if (path == workspace.ConfigPath)
            workspace.Write(Current);
        else
            workspace.ConfigFile.Write(Current, workspace.Disk.Resolve(path));
        onDisk = workspace.Disk.Read(path);
        Path = path;
        saved = Current;
        fileIsBehind = false;
        ForgetEdits();
    }

    /// <summary>Writes only the values that differ from their defaults.</summary>
    /// <exception cref="KconfigException">The file cannot be written.</exception>
    public void SaveMinimal(string path) =>
        SafeFile.Write(workspace.Disk.Resolve(path), workspace.Minimal(Current), WriteOptions.InPlace);

    /// <summary>
    /// Puts the edits where the next session will find them, should this one end without warning. Call it when idle:
    /// it does nothing where nothing has changed.
    /// </summary>
    /// <exception cref="KconfigException">The file cannot be written.</exception>
    public void KeepEdits()
    {
        if (kept == Current)
            return;
        if (Current == saved)
        {
            ForgetEdits();
            return;
        }
        kept = Current;
        byte[] bytes = [.. UnsavedHeader, .. ConfigWriter.DotConfig(Current).Span];
        SafeFile.Write(UnsavedPath, bytes, WriteOptions.Private);
    }

    /// <summary>What an earlier session kept and never saved; null where that would change nothing.</summary>
    /// <exception cref="KconfigException">They are in a form that this release does not read.</exception>
    public LostEdits? FindLostEdits()
    {
        if (workspace.Disk.Read(UnsavedPath) is not { } bytes)
            return null;
        if (!bytes.AsSpan().StartsWith(UnsavedHeader))
        {
            string message = $"{UnsavedPath} is not in a form that this version reads; move it away first";
            throw new KconfigException("unreadable-file", message);
        }
        var state = Parse(UnsavedPath, bytes);
        var changes = Differences(Current, state);
        return changes.Count == 0 ? null : new LostEdits(state, File.GetLastWriteTime(UnsavedPath), changes);
    }

    /// <summary>Takes them up again, as one edit.</summary>
    public Edit Restore(LostEdits lost) => Record(lost.State, "restore");

    /// <summary>Removes what <see cref="KeepEdits"/> wrote, in this session or an earlier one.</summary>
    public void ForgetEdits()
    {
        kept = Current;
        if (File.Exists(UnsavedPath))
            File.Delete(UnsavedPath);
    }

    private Configuration Parse(string name, byte[] bytes)
    {
        var input = new ConfigInput(new SourceFile(name, bytes), AsMeant: true);
        return workspace.Run([Step.Reading(ConfMode.OldDefconfig, input)]).Configuration;
    }
}
