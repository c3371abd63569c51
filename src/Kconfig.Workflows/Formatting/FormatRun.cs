using Kconfig.Hosting;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Formatting;

/// <summary>What became of one file.</summary>
/// <param name="Path">As the user would type it.</param>
/// <param name="ChangedLines">How many of its lines the formatter changes.</param>
/// <param name="Failure">Why it was left as it is, if it could not be read, understood or written.</param>
public sealed record FormattedFile(string Path, int ChangedLines, Diagnostic? Failure = null);

/// <summary>Formats files on disk, each in the style of its own project.</summary>
/// <param name="files">Where the user stands.</param>
/// <param name="options">They give the folder to use where no path is named, and may name the dialect.</param>
/// <param name="style">Overrules the projects' styles.</param>
public sealed class FormatRun(UserFiles files, WorkspaceOptions options, FormatStyle? style = null)
{
    private readonly ProjectStyles styles = new(options, style);

    /// <summary>
    /// Formats the files that are named, and the Kconfig files below the folders. One that fails stops no other.
    /// </summary>
    /// <param name="paths">None means the folder of the options.</param>
    /// <param name="writes">Without it, the result only says what would change.</param>
    /// <exception cref="KconfigException">A path is not there, or no file is found. Nothing is written.</exception>
    public IReadOnlyList<FormattedFile> Format(IReadOnlyList<string> paths, bool writes)
    {
        string[] found = [.. paths.DefaultIfEmpty(options.Tree).SelectMany(Expand).Distinct()];
        if (found.Length == 0)
        {
            string folders = Wording.List(paths.DefaultIfEmpty(options.Tree));
            const string Remedy = "a file with an unusual name is formatted if you name it";
            throw new KconfigException("missing-file", $"there is no Kconfig file in {folders}", null, Remedy);
        }
        return Array.ConvertAll(found, path => FormatFile(path, writes));
    }

    /// <summary>Formats bytes as if they were a file in the folder of the options.</summary>
    /// <exception cref="KconfigException">They cannot be formatted.</exception>
    public byte[] FormatBytes(byte[] bytes, string name)
    {
        var formatter = styles.FormatterFor(Path.GetFullPath(Path.Combine(options.Tree, "Kconfig")));
        return RawText.Encode(formatter.Format(RawText.Decode(bytes), name));
    }

    private static int CountChangedLines(string before, string after)
    {
        int changed = before.Split('\n').Zip(after.Split('\n')).Count(pair => pair.First != pair.Second);
        // A final line end may be all that was missing.
        return before == after ? 0 : Math.Max(changed, 1);
    }

    // From the user's folder, or else from the tree that was named.
    private IEnumerable<string> Expand(string path)
    {
        string[] readings = [files.FullPath(path), Path.Combine(options.Tree, path)];
        string full = readings.Where(Path.Exists).Select(DiskPath.Full).FirstOrDefault()
            ?? throw new KconfigException("missing-file", $"there is no file or folder {path}");
        return Directory.Exists(full) ? KconfigFiles.Below(full) : [full];
    }

    private FormattedFile FormatFile(string path, bool writes)
    {
        string name = files.Relative(path);
        if (UserFiles.LeavesTree(name))
            name = path;
        try
        {
            if (FileStatus.Of(path).Kind != FileKind.Regular)
                throw Formatter.Unsure($"{name} is not a regular file", null);
            string before = RawText.Decode(new DiskFileSystem(files.FullPath("")).Read(name));
            string after = styles.FormatterFor(path).Format(before, name);
            if (writes && after != before)
                SafeFile.Write(path, RawText.Encode(after), WriteOptions.Flush);
            return new FormattedFile(name, CountChangedLines(before, after));
        }
        catch (KconfigException e)
        {
            return new FormattedFile(name, 0, e.Diagnostics[0]);
        }
    }
}
