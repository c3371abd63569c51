using Kconfig.ConfigFiles;
using Kconfig.Text;
using static Kconfig.Hosting.ShellText;

namespace Kconfig.Projects;

/// <summary>U-Boot: one tree for every architecture, and defconfigs that pass through the C preprocessor.</summary>
internal sealed class UBootProject(ProjectSite site) : KbuildProject(site, "U-Boot")
{
    // The shell's exit status is not seen, so this last line is what tells that the preprocessor succeeded.
    private const string Done = "# done";

    private static readonly string[] Directives = ["#if", "#define", "#undef"];

    public override string? Architecture => null;

    public override IEnumerable<string> Architectures => [];

    private protected override IEnumerable<string> UsualDefconfigFolders => ["configs"];

    internal override IEnumerable<string> FragmentFolders => ["configs", .. BoardFragmentFolders];

    private IEnumerable<string> BoardFragmentFolders =>
        FilesUnder("board", depth: 3)
            .Where(path => path.EndsWith(".config", StringComparison.Ordinal))
            .Select(path => Path.GetDirectoryName(path)!)
            .Distinct();

    // `#include` is followed here, which keeps each line's place for messages. Anything more is left to the real
    // preprocessor.
    internal override ConfigInput Input(SourceFile file, bool asMeant) =>
        file.Text.Split('\n').Any(NeedsPreprocessor)
            ? new ConfigInput(Preprocess(file), asMeant)
            : new ConfigInput(file, asMeant) { Include = OpenIncluded };

    private static bool NeedsPreprocessor(string line) =>
        Directives.Any(directive => line.StartsWith(directive, StringComparison.Ordinal));

    private SourceFile? OpenIncluded(string path) =>
        Site.Tree.Read(path) is { } bytes ? new SourceFile(path, bytes) : null;

    private SourceFile Preprocess(SourceFile file)
    {
        string command = $"{Value("CC")} -E -nostdinc -P -I {Quote(Site.Tree.Folder)} -undef -x assembler-with-cpp -";
        string text = Site.Run($"printf %s {Quote(file.Text)} | {command} && echo '{Done}'");
        if (!text.EndsWith(Done, StringComparison.Ordinal))
            throw new KconfigException("unreadable-file", $"the C preprocessor could not read {file.Name}");
        return new SourceFile($"{file.Name} (preprocessed)", RawText.Encode(text.Replace("\n ", "\n")));
    }
}
