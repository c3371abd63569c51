using Kconfig.ConfigFiles;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>U-Boot: one tree for every architecture, and defconfigs that pass through the C preprocessor.</summary>
internal sealed class UBootProject(ProjectSite site) : KbuildProject(site, "U-Boot")
{
    private static readonly string[] Directives = ["#if", "#define", "#undef"];

    public override string? Architecture => null;

    public override IEnumerable<string> Architectures => [];

    internal override IEnumerable<string> DefconfigFolders => ["configs"];

    internal override IEnumerable<string> FragmentFolders =>
        ["configs", .. FilesUnder("board", 3).Where(path => path.EndsWith(".config", StringComparison.Ordinal))
            .Select(path => Path.GetDirectoryName(path)!).Distinct()];

    // `#include` is followed here, which keeps each line's place for messages. Anything more is left to the real preprocessor.
    internal override ConfigInput Input(SourceFile file, bool asMeant)
    {
        if (!file.Text.Split('\n').Any(line => Directives.Any(directive => line.StartsWith(directive, StringComparison.Ordinal))))
            return new ConfigInput(file, asMeant) { Include = path => Site.Tree.Read(path) is { } bytes ? new SourceFile(path, bytes) : null };
        string preprocess = $"{Value("CC")} -E -nostdinc -P -I {Quoted(Site.Tree.Folder)} -undef -x assembler-with-cpp -";
        string text = Site.Run($"printf %s {Quoted(file.Text)} | {preprocess} && echo '# done'");
        return text.EndsWith("# done", StringComparison.Ordinal)
            ? new ConfigInput(new SourceFile($"{file.Name} (preprocessed)", RawText.Encode(text.Replace("\n ", "\n"))), asMeant)
            : throw new KconfigException("unreadable-file", $"the C preprocessor could not read {file.Name}");
    }

    private static string Quoted(string text) => $"'{text.Replace("'", "'\\''")}'";
}
