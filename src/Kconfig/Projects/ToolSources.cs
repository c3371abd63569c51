using System.Globalization;
using System.Text;
using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Projects;

/// <summary>Reads a dialect from a project's own copy of the C tools, by words that came or went with each change of behaviour.</summary>
internal sealed class ToolSources(ProjectSite site, string folder)
{
    private readonly Dictionary<string, byte[]> sources = [];

    // A fork is as new as the last of these that it has without a gap, so that one picked change does not age it.
    private (int Release, Func<bool> Holds)[] Milestones =>
    [
        (316, () => Has("expr.h", "ALLNOCONFIG_Y") || Has("confdata.c", "KCONFIG_DEFCONFIG_LIST")),
        (402, () => Has("expr.h", "E_LTH")),
        (410, () => Has("symbol.c", "implied")),
        (417, () => Has("conf.c", "syncconfig")),
        (418, () => Has("preprocess.c", "error-if")),
        (419, () => Has("symbol.c", "is implied by")),
        (420, () => !Has("conf.c", "oldnoconfig")),
        (500, () => Has("parser.y", "T_OPTION") || Has("parser.y", "T_MODULES")),
        (502, () => Has("confdata.c", "# end of")),
        (503, () => !Has("confdata.c", "conf_get_default_confname")),
        (506, () => Has("conf.c", "yes2modconfig")),
        (507, () => !Has("symbol.c", "sym->implied.tri == yes")),
        (509, () => !Has("lexer.l", "---help---")),
        (513, () => Has("confdata.c", "KCONFIG_DEFCONFIG_LIST")),
        (516, () => Has("confdata.c", "comment_style")),
        (517, () => Has("conf.c", "mod2noconfig")),
        (518, () => Has("confdata.c", "end_check")),
        (601, () => Has("confdata.c", "KCONFIG_RUSTCCFG")),
        (606, () => Has("confdata.c", "KCONFIG_WERROR")),
        (608, () => Has("confdata.c", "getline_stripped")),
        (609, () => Has("confdata.c", "autoconfig :=")),
        (610, () => !Has("parser.y", "T_OPTIONAL")),
        (612, () => Has("parser.y", "choice_members")),
        (613, () => !Has("parser.y", "T_BOOL T_WORD_QUOTE")),
        (618, () => Has("lexer.l", "transitional")),
        (700, () => Has("parser.y", "T_ON expr if_expr")),
    ];

    private bool ArePresent => Has("symbol.c", "sym_calc_value");

    public (Dialect?, List<string>) Linux()
    {
        string[] lines = site.Text("Makefile").Split('\n', 12);
        int Number(string name) =>
            lines.Select(line => line.Split('=', StringSplitOptions.TrimEntries)).FirstOrDefault(parts => parts[0] == name) is [_, var text]
            && int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0;
        var (major, minor) = (Number("VERSION"), Number("PATCHLEVEL"));
        if (major * 100 + minor < 300)
            throw new KconfigException("unsupported-project", $"the Makefile says that this is Linux {major}.{minor}, which is older than any dialect");
        var dialect = DialectCatalog.Linux(DialectCatalog.NearestRelease(major, minor));
        List<string> evidence = [$"Makefile gives the version {major}.{minor}"
            + (dialect.Name == $"linux-{major}.{minor}" ? "" : $", and {dialect} is the nearest known")];
        return ArePresent ? WithBackports(dialect, evidence) : (Number("SUBLEVEL") > 0 ? DialectCatalog.Named(dialect.Name) : dialect, evidence);
    }

    public (Dialect, List<string>) Fork(Func<int, Dialect> basedOn, string name)
    {
        if (!ArePresent)
            return (DialectCatalog.Named(name), [$"{folder} is missing, so the project's present dialect is assumed"]);
        int release = Milestones.TakeWhile(milestone => milestone.Holds()).Select(milestone => milestone.Release).LastOrDefault(313);
        return WithBackports(basedOn(release), [$"{folder} is a copy of the tools of about Linux {release / 100}.{release % 100}"]);
    }

    private (Dialect, List<string>) WithBackports(Dialect dialect, List<string> evidence)
    {
        bool Backport(bool inRelease, string file, bool found, string what)
        {
            if (found && !inRelease)
                evidence.Add($"{folder}/{file} has a later change: {what}");
            return inRelease || found;
        }

        bool Word(bool inRelease, string file, string word, string what) => Backport(inRelease, file, !inRelease && Has(file, word), what);
        bool NoWord(bool inRelease, string file, string word, string what) => Backport(inRelease, file, !inRelease && !Has(file, word), what);
        Feature Syntax(Feature feature, string file, string word, string what) => Word(dialect.Has(feature), file, word, what) ? feature : 0;

        return (dialect with
        {
            ComparesConstantsAsNumbers = Word(dialect.ComparesConstantsAsNumbers, "symbol.c", ".type = S_TRISTATE", "n, m and y compare as numbers"),
            ClampKeepsSpelling = Word(dialect.ClampKeepsSpelling, "symbol.c", "range_sym->curr.val", "a clamped value keeps the bound's spelling"),
            UnsetNumbersAreZero = Word(dialect.UnsetNumbersAreZero, "symbol.c", "\"0x0\"", "a number with no value is 0"),
            DefconfigComparesClamped = Word(false, "symbol.c", "sym_get_near_range_bound", "savedefconfig compares with the clamped default"),
            NotEqualNKeepsM = !NoWord(!dialect.NotEqualNKeepsM, "expr.c", "expr_trans_bool", "T != n is never m"),
            OutOfRange = NoWord(dialect.OutOfRange == OutOfRangeInput.Clamped, "confdata.c", "sym_string_within_range", "a value out of range is clamped")
                ? OutOfRangeInput.Clamped : dialect.OutOfRange,
            NotSetNeedsSpace = Word(dialect.NotSetNeedsSpace, "confdata.c", "line[1] != ' '", "\"is not set\" needs a space after the #"),
            ExactNotSet = Word(dialect.ExactNotSet, "confdata.c", "strcmp(p, \"is not set\")", "nothing may follow \"is not set\""),
            WritesEmptyMenuEnds = Word(dialect.WritesEmptyMenuEnds, "confdata.c", "end_check", "an empty menu gets its end line"),
            HonoursWerror = Word(dialect.HonoursWerror, "confdata.c", "KCONFIG_WERROR", "KCONFIG_WERROR is honoured"),
            ShellOutputLimit = Word(dialect.ShellOutputLimit > 255, "preprocess.c", "buf[4096]", "$(shell) keeps 4095 bytes") ? 4095 : 255,
            Features = dialect.Features | Syntax(Feature.Transitional, "lexer.l", "transitional", "transitional symbols")
                | Syntax(Feature.ConditionalDepends, "parser.y", "T_ON expr if_expr", "depends on X if Y"),
        }, evidence);
    }

    private bool Has(string file, string word)
    {
        if (!sources.TryGetValue(file, out var bytes))
            sources[file] = bytes = site.Tree.Read($"{folder}/{file}") ?? [];
        return bytes.AsSpan().IndexOf(Encoding.ASCII.GetBytes(word)) >= 0;
    }
}
