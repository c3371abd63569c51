using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>What a file holds at some point of a recipe.</summary>
/// <param name="Text">Given the result of <paramref name="Step"/>.</param>
/// <param name="Step">The run of the tool from which it comes, if any.</param>
internal sealed record Content(Func<Configuration?, string> Text, Step? Step = null)
{
    /// <summary>The file on disk, or the configuration of the step, that it is with no change.</summary>
    public string? Original { get; init; }

    /// <summary>The command that wrote it in a way that we cannot follow.</summary>
    public TracedCommand? Obscured { get; init; }

    public static Content Of(string text) => new(_ => text);

    public static Content ResultOf(Step step, string path) =>
        new(result => RawText.Decode(ConfigWriter.DotConfig(result!).Span), step) { Original = path };
}

/// <summary>Follows what the commands of a recipe do to files, in memory.</summary>
/// <param name="site">The tree.</param>
/// <param name="onDisk">Gives the file that stands for a path of the recipe.</param>
internal sealed class RecipeFiles(ProjectSite site, Func<string, string> onDisk)
{
    private static readonly string[] Readers =
    [
        "grep", "egrep", "cmp", "diff", "ls", "head", "tail", "wc", "sort", "awk", "gawk", "tr", "printf", "chmod",
        "mkdir", "sleep", "sync", "date", "yes", "stat", "md5sum", "sha256sum", "dirname", "basename",
    ];

    // Null for a file that is removed.
    private readonly Dictionary<string, Content?> files = [];

    /// <summary>Null where there is no such file.</summary>
    public Content? this[string path]
    {
        get
        {
            if (files.TryGetValue(path, out var content))
                return content;
            string real = onDisk(path);
            if (site.Tree.Read(real) is not { } bytes)
                return null;
            return Content.Of(RawText.Decode(bytes)) with { Original = real };
        }
        set => files[path] = value;
    }

    public bool IsChanged(string path) => files.ContainsKey(path);

    public void Obscure(string path, TracedCommand command) => files[path] = Unknown(command);

    public void Apply(TracedCommand command)
    {
        string[] operands = [.. command.Words.Skip(1).Where(word => word is not ['-', _, ..])];
        if (command.Output is { } output && !output.Path.StartsWith("/dev/", StringComparison.Ordinal))
        {
            var before = command.Words is [":"] ? Content.Of("") : this[output.Path];
            Write(command, output.Path, Join(command, before, Printed(command, operands)));
        }
        switch (command.Program, operands)
        {
            case ("cp" or "mv" or "install", [var from, var to]):
                Copy(command, command.PathOf(from), command.PathOf(to));
                break;
            case ("rm", _):
                Array.ForEach(operands, word => Write(command, command.PathOf(word), null));
                break;
            case ("touch", _):
                foreach (string path in operands.Select(command.PathOf).Where(path => this[path] is null))
                    Write(command, path, Content.Of(""));
                break;
            case ("sed" or "gsed", [_, .., var edited]) when command.Words.Contains("-i"):
                Write(command, command.PathOf(edited), Filtered(command));
                break;
            case ("sed" or "gsed", _) when !command.Words.Any(word => word is ['-', 'i', ..] or ['-', '-', 'i', ..]):
            case (":" or "echo" or "cat", _):
                break;
            case (var program, _) when !Readers.Contains(program):
                foreach (string word in command.Words.Skip(1))
                    Obscure(command.PathOf(word.Split('=')[^1]), command);
                break;
        }
    }

    private static Content Unknown(TracedCommand command) => Content.Of("") with { Obscured = command };

    private static bool IsClear(TracedCommand command) =>
        command.IsCertain && !command.Words.Any(word => word.Contains(ShellExpansion.Unknown));

    private void Write(TracedCommand command, string path, Content? content) =>
        files[path] = IsClear(command) ? content : Unknown(command);

    // A copy of nothing fails, and recipes allow for that.
    private void Copy(TracedCommand command, string from, string to)
    {
        if (IsClear(command) && this[from] is null)
            return;
        Write(command, Directory.Exists(to) ? Path.Combine(to, Path.GetFileName(from)) : to, this[from]);
        if (command.Program == "mv")
            Write(command, from, null);
    }

    private Content Printed(TracedCommand command, string[] operands) => command.Words switch
    {
        [":"] => Content.Of(""),
        ["echo", .. var words] when words is not [['-', ..], ..] && !words.Any(word => word.Contains('\\')) =>
            Content.Of(string.Join(' ', words) + "\n"),
        ["cat", _, ..] when operands.Length + 1 == command.Words.Length => operands
            .Select(word => this[command.PathOf(word)] ?? Unknown(command))
            .Aggregate((all, next) => Join(command, all, next)),
        [_, _, _, ..] when command is { Program: "grep" or "sed", ReadsPipe: false } => Filtered(command),
        _ => Unknown(command),
    };

    private static Content Join(TracedCommand command, Content? first, Content second)
    {
        if (first is null)
            return second;
        if ((first.Obscured ?? second.Obscured) is { } cause)
            return Unknown(cause);
        if (first.Step is not null && second.Step is not null && !ReferenceEquals(first.Step, second.Step))
            return Unknown(command);
        return new Content(result => first.Text(result) + second.Text(result), first.Step ?? second.Step);
    }

    // The real program does the work, on a copy of the file that is its last word.
    private Content Filtered(TracedCommand command)
    {
        if (this[command.PathOf(command.Words[^1])] is not { Obscured: null } input)
            return Unknown(command);
        var words = command.Words[..^1].Where(word => word != "-i" || command.Program == "grep");
        string filter = string.Join(' ', words.Select(ShellText.Quote));
        return new Content(result => Filter(command, filter, input.Text(result)), input.Step);
    }

    private string Filter(TracedCommand command, string filter, string text)
    {
        const string Done = "# done";
        string folder = site.Variables.GetValueOrDefault("TMPDIR") is ['/', ..] named ? named : "/tmp";
        string path = Path.Combine(folder, $"kconf-{Path.GetRandomFileName()}");
        SafeFile.Write(path, RawText.Encode(text), WriteOptions.Private);
        try
        {
            // grep gives 1 where it leaves no line.
            int worst = command.Program == "grep" ? 1 : 0;
            string output;
            lock (site.Make.Gate)
                output = site.Run($"{filter} {ShellText.Quote(path)}; [ $? -le {worst} ] && echo '{Done}'");
            if (!output.EndsWith(Done, StringComparison.Ordinal))
                throw new KconfigException("shell-failed", $"`{command.Text}` failed", command.Location);
            return output[..^Done.Length];
        }
        finally
        {
            File.Delete(path);
        }
    }
}
