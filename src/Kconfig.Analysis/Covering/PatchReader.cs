using System.Text.RegularExpressions;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

/// <summary>Reads what git and diff write, alone or in a mailbox or log, as a list of changes to files.</summary>
internal sealed partial class PatchReader
{
    private readonly PatchLines lines;
    private readonly HunkReader hunks;

    private PatchReader(SourceFile patch)
    {
        lines = new PatchLines(patch);
        hunks = new HunkReader(lines);
    }

    private bool IsAtNames =>
        (lines.StartsWith("+++ ") && lines.StartsWith("@@", ahead: 1))
        || (lines.StartsWith("--- ") && lines.StartsWith("+++ ", ahead: 1))
        || (lines.StartsWith("*** ") && lines.StartsWith("--- ", ahead: 1) && lines.StartsWith("****", ahead: 2));

    /// <exception cref="KconfigException">It is not a diff, or some part of it cannot be read.</exception>
    public static List<FileChange> Read(SourceFile patch)
    {
        var reader = new PatchReader(patch);
        List<FileChange> changes = [];
        while (!reader.lines.AtEnd)
        {
            if (reader.ReadNext() is { } change)
                changes.Add(change);
        }
        if (changes.Count == 0 && patch.Text.Trim().Length > 0)
            throw new KconfigException("bad-patch", $"{patch.Name} is not a unified diff, nor a context diff");
        return changes;
    }

    /// <summary>Whether it begins as <c>git log</c> does.</summary>
    public static bool IsLog(SourceFile patch) => Commit().IsMatch(new PatchLines(patch).Current);

    // Null for a line of prose.
    private FileChange? ReadNext()
    {
        var change = new FileChange(lines.Here);
        if (GitHeader().IsMatch(lines.Current))
            return ReadGit(change);
        if (IsAtNames)
            return ReadPlain(change);
        RefuseHiddenChange();
        if (Remark().Match(lines.Take()) is not { Success: true } remark)
            return null;
        change.NewName = string.Join('/', remark.Groups["name"].Captures.Select(part => part.Value));
        change.IsOpaque = true;
        return change;
    }

    // To pass over these as prose would be to lose a change.
    private void RefuseHiddenChange()
    {
        const string Remedy = "apply the patches, and pass the output of `git diff` or `diff -u`";
        if (hunks.IsAtHunk)
            throw lines.Fault("no file is named before this hunk", Remedy);
        if (EncodedMail().IsMatch(lines.Current))
            throw lines.Fault("this mail is encoded, so its patch cannot be read", Remedy);
        if (NormalHunk().IsMatch(lines.Current) && lines.Peek(1) is ['<' or '>', ..])
            throw lines.Fault("this is not a unified diff, nor a context diff", Remedy);
    }

    private FileChange ReadPlain(FileChange change)
    {
        var (oldName, newName) = ReadNames();
        change.OldName = oldName;
        change.NewName = newName;
        change.HasPrefix = PatchNames.HavePrefix(oldName, newName);
        if (oldName is null && newName is null)
            throw lines.Fault("no file is named before this hunk");
        if (newName is null)
            change.Kind = ChangeKind.Deletion;
        return ReadHunks(change);
    }

    private FileChange ReadGit(FileChange change)
    {
        var header = GitHeader().Match(lines.Take());
        string names = header.Groups["names"].Value;
        bool isMerge = header.Groups["merge"].Success;
        var (oldName, newName) = PatchNames.OfGitHeader(isMerge ? $"{names} {names}" : names);
        change.OldName = oldName;
        change.NewName = newName;
        change.HasPrefix = oldName != newName;
        bool changesText = false;
        while (GitDetail().Match(lines.Current) is { Success: true } detail)
        {
            lines.Take();
            changesText |= detail.Groups["key"].Value == "index";
            Note(change, detail.Groups["key"].Value, detail.Groups["value"].Value);
        }
        // A merge may name the file once for each parent.
        while (isMerge && lines.StartsWith("--- ") && lines.StartsWith("--- ", ahead: 1))
            lines.Take();
        if (!IsAtNames)
        {
            change.IsOpaque |= changesText && change.Kind is not (ChangeKind.Creation or ChangeKind.Deletion);
            return change;
        }
        (oldName, newName) = ReadNames();
        if (!change.IsMove && !isMerge)
        {
            change.OldName = oldName;
            change.NewName = newName;
        }
        if (newName is null)
            change.Kind = ChangeKind.Deletion;
        return change.Names.Any() ? ReadHunks(change) : throw lines.Fault("no file is named before this hunk");
    }

    private static void Note(FileChange change, string key, string value)
    {
        const string LinkMode = "120000";
        change.IsOpaque |= key is "Binary files" or "GIT binary";
        switch (key)
        {
            case "rename from" or "copy from":
                change.OldName = PatchNames.Unquoted(value);
                break;
            case "rename to" or "copy to":
                change.NewName = PatchNames.Unquoted(value);
                change.Kind = key == "copy to" ? ChangeKind.Copy : ChangeKind.Rename;
                change.HasPrefix = false;
                break;
            case "new file mode":
                change.Kind = ChangeKind.Creation;
                change.IsOpaque |= value == LinkMode;
                break;
            case "deleted file mode":
                change.Kind = ChangeKind.Deletion;
                break;
            case "index":
                change.IsOpaque |= value.EndsWith($" {LinkMode}", StringComparison.Ordinal);
                break;
        }
    }

    // Null for a side on which the file does not exist.
    private (string? Old, string? New) ReadNames()
    {
        string? Name() => PatchNames.OfFileHeader(lines.Take()["--- ".Length..]);

        string? oldName = lines.StartsWith("+++ ") ? null : Name();
        return (oldName, Name());
    }

    private FileChange ReadHunks(FileChange change)
    {
        hunks.ReadInto(change);
        // A merge's hunks are left out where it takes each from one parent or another.
        change.IsOpaque |= change.Hunks.Count == 0;
        return change;
    }

    [GeneratedRegex(@"^(?:commit )?[0-9a-f]{7,}\b")]
    private static partial Regex Commit();

    [GeneratedRegex(@"^diff --(?:git|(?<merge>cc|combined)) (?<names>.+)")]
    private static partial Regex GitHeader();

    [GeneratedRegex(
        "^(?<key>(?:old |new |new file |deleted file )?mode|(?:rename|copy) (?:from|to)|(?:(?:dis)?similarity )?index"
        + "|Binary files|GIT binary) (?<value>.*)")]
    private static partial Regex GitDetail();

    // What diff and git say in place of a change.
    [GeneratedRegex(
        @"^(?:Only in (?<name>\S+?)/?: (?<name>.+)|(?:Binary files|Files|Symbolic links) .+ and (?<name>.+) differ"
        + @"|\* Unmerged path (?<name>.+)|Submodule (?<name>\S+) [0-9a-f]+\.\.+[0-9a-f]+.*)$")]
    private static partial Regex Remark();

    [GeneratedRegex(@"^Content-Transfer-Encoding:\s*(?:base64|quoted-printable)", RegexOptions.IgnoreCase)]
    private static partial Regex EncodedMail();

    [GeneratedRegex(@"^[0-9]+(?:,[0-9]+)?[acd][0-9]+(?:,[0-9]+)?$")]
    private static partial Regex NormalHunk();
}
