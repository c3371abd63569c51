using Kconfig.Hosting;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>
/// What a build leaves in a separate build folder, so that make can be run there: a Makefile, a link to the sources and
/// a <c>.gitignore</c>. Each release spells these differently, so they are taken from the tree's own recipe.
/// </summary>
internal sealed class OutputFolder(ProjectSite site, IReadOnlyList<TracedCommand> recipe)
{
    /// <summary>The target that Kbuild, and every build system copied from it, has for this.</summary>
    public const string Target = "outputmakefile";

    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public void Prepare()
    {
        Dictionary<string, string> texts = [];
        foreach (var command in recipe.Where(command => command.IsCertain))
        {
            switch (command.Words)
            {
                case ["ln", ['-', ..] options, var target, var link] when options.Contains('s'):
                    Link(command.PathOf(link), target);
                    break;
                case [":" or "echo", .. var words] when command.Output is { Path: var path } && IsInside(path):
                    string line = command.Program == "echo" ? string.Join(' ', words) + "\n" : "";
                    texts[path] = texts.GetValueOrDefault(path) + line;
                    break;
                case var words when words.Any(word => word.EndsWith("/mkmakefile", StringComparison.Ordinal)):
                    RunScript(command);
                    break;
            }
        }
        foreach (var (path, text) in texts)
            SafeFile.Write(path, RawText.Encode(text));
    }

    private bool IsInside(string path) => Path.GetDirectoryName(path) == site.Output;

    private void Link(string path, string target)
    {
        string? present = new FileInfo(path).LinkTarget;
        if (!IsInside(path) || present == target || (present is null && Directory.Exists(path)))
            return;
        try
        {
            File.Delete(path);
            File.CreateSymbolicLink(path, target);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new KconfigException("write-failed", $"cannot write {path}: {DiskFileSystem.Cause(e)}");
        }
    }

    // It costs a process, so a Makefile that is there is left alone.
    private void RunScript(TracedCommand command)
    {
        if (site.Shell is null || File.Exists(Path.Combine(site.Output, "Makefile")))
            return;
        string words = string.Join(' ', command.Words.Select(ShellText.Quote));
        site.Run($"cd {ShellText.Quote(command.Folder)} && {words}");
    }
}
