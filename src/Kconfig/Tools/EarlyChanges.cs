using Kconfig.Dialects;

namespace Kconfig.Tools;

/// <summary>
/// Finds where a copy from the years of Linux 2.6 departs from its release. Those tools had no settings, so every
/// project edited the names in them, and many the rules too.
/// </summary>
internal sealed class EarlyChanges(ToolCopy copy, Findings findings)
{
    private readonly List<string> writing = copy.StatementsOf("confdata.c", "conf_write");

    private Dialect Dialect => findings.Dialect;

    public void Find()
    {
        ReadNames();
        ReadBanner();
        ReadLines();
        ReadModes();
        ReadHeader();
        ReadDependencyFile();
    }

    private void ReadNames()
    {
        string builtIn = string.Join(' ', LookedUp(copy.StatementsOf("symbol.c", "sym_init")));
        findings.Note("symbol.c", $"it defines the symbols {builtIn}", Dialect with { BuiltInSymbols = builtIn });
        if (copy.LiteralAfter("confdata.c", "conf_def_filename[] =") is var (name, at))
            findings.Note(at, $"the configuration is {name}", Dialect with { ConfigName = name });
        if (Fallbacks() is { } files)
            findings.Note("confdata.c", $"without one it reads {files}", Dialect with { FallbackConfigs = files });
    }

    private string? Fallbacks()
    {
        if (copy.Locate("confdata.c", "conf_confnames[] = {") is not { } list)
            return null;
        string text = list.File.Slice(list.Offset, list.File.Length).Split('{', '}')[1];
        var files = text.Split(',', StringSplitOptions.TrimEntries)
            .Skip(1)
            .Select(entry => entry == "conf_defname" ? Dialect.DefaultDefconfig : QuotedIn(entry).FirstOrDefault());
        return string.Join(' ', files.OfType<string>());
    }

    private void ReadBanner()
    {
        if (ToolNames.BannerLine(copy) is var (format, at))
        {
            string? line = format == "%s" ? null : format.Replace("%s", $"${LookedUp(writing).FirstOrDefault()}");
            findings.Note(at, $"the banner's line is \"{line ?? "the title"}\"", Dialect with { BannerLine = line });
        }
        bool isDated = copy.Has("confdata.c", "ctime(");
        findings.Note("confdata.c", $"the banner has {(isDated ? "a" : "no")} date", Dialect with
        {
            WritesDate = isDated,
            HonoursNoTimestamp = !isDated || copy.Has("confdata.c", "KCONFIG_NOTIMESTAMP"),
        });
        findings.NoteIf(
            "confdata.c", "SOURCE_DATE_EPOCH", "SOURCE_DATE_EPOCH is honoured",
            Dialect with { HonoursSourceDateEpoch = true });
    }

    private void ReadLines()
    {
        if (Writes("SYMBOL_FORCEWRITE"))
            Note("hidden symbols are written too", Dialect with { WrittenSymbols = WrittenSymbols.EverySymbol });
        else if (!Writes("& SYMBOL_WRITE") && Writes("SYMBOL_CHOICE"))
            Note("every definition is written", Dialect with { WrittenSymbols = WrittenSymbols.EveryDefinition });
        if (Writes("*str ? str : \"0\""))
            Note("an empty number is 0", Dialect with { WritesEmptyIntAsZero = true, WritesEmptyHexAsZero = true });
        if (Writes("str = \"0\""))
            Note("an empty int is 0", Dialect with { WritesEmptyIntAsZero = true });
        findings.NoteIf("confdata.c", "case mod:\n#if 0", "modules get no line", Dialect with { OmitsModules = true });
        findings.NoteIf(
            "confdata.c", "line[1]!=' '", "\"is not set\" needs a space after the #",
            Dialect with { NotSetNeedsSpace = true });
    }

    private void ReadModes()
    {
        if (copy.StatementsOf("conf.c", "main").Count(statement => statement.Contains("conf(&rootmenu)")) > 2)
            findings.Note("conf.c", "allnoconfig and its kin go round twice", Dialect with { FillsTwice = true });
        findings.NoteIf(
            "conf.c", "if (!fgets(line, 128, stdin))", "the end of the input is an error",
            Dialect with { FailsAtEndOfInput = true });
        bool failsOnLoops = copy.Has("parser.y", "if (sym_check_deps") && Dialect.TakesLetterModes;
        findings.Note(
            "parser.y", $"a loop is {(failsOnLoops ? "an" : "no")} error",
            Dialect with { LoopsAreErrors = failsOnLoops });
        // toybox keeps conf for its questions alone.
        findings.NoteIf(
            "../scripts/kconfig.c", "read_Config", "the goals use a generator of the project's own",
            Dialect with { GoalsUsePlainGenerator = true });
    }

    private void ReadHeader()
    {
        bool opens = copy.Locate("confdata.c", "AUTOCONF_INCLUDED") is { } macro && !macro.LineText.Contains("//");
        if (!opens && Dialect.HeaderOpening != "")
        {
            string opening = Dialect.HeaderFollowsConfig ? "\n" : "";
            Note("the header lacks AUTOCONF_INCLUDED", Dialect with { HeaderOpening = opening });
        }
        string? rename = writing.Find(statement => statement.StartsWith("rename(") && statement.Contains(".h\""));
        if (QuotedIn(rename ?? "").ToList() is [_, var header])
            Note($"the header is {header}", Dialect with { HeaderFile = header });
        if (copy.Locate("confdata.c", "\" * Automatically generated") is { } at && CStrings.At(copy, at) is { } line)
        {
            string banner = line[" * ".Length..].Replace("\\n", "");
            findings.Note(at, $"the header starts \"{banner}\"", Dialect with { HeaderBanner = banner });
        }
        findings.NoteIf(
            "confdata.c", "AUTOCONF_TIMESTAMP", "the header has its date in a macro",
            Dialect with { HeaderDatedByMacro = true });
        findings.NoteIf(
            "confdata.c", "#define IF_NOT_%s", "the header has ENABLE_ and IF_ macros",
            Dialect with { HeaderHasEnableMacros = true });
    }

    private void ReadDependencyFile()
    {
        findings.NoteIf(
            "util.c", ".h: .config", "the header depends on the configuration",
            Dialect with { DependencyLayout = DependencyLayout.HeaderAfterConfig });
        // A tool that writes one temporary file and renames another leaves no such file.
        var statements = copy.StatementsOf("util.c", "file_write_dep");
        var named = statements.Where(each => each.Contains("fopen(") || each.StartsWith("rename("));
        if (named.SelectMany(each => QuotedIn(each).Take(1)).Distinct().Count() > 1)
            findings.Note("util.c", "no rules for make are left", Dialect with { DependencyFile = "" });
    }

    private bool Writes(string words) => writing.Exists(statement => statement.Contains(words));

    private void Note(string change, Dialect changed) => findings.Note("confdata.c", change, changed);

    private static IEnumerable<string> LookedUp(List<string> statements) =>
        statements.Where(each => each.Contains("sym_lookup(")).SelectMany(QuotedIn);

    private static IEnumerable<string> QuotedIn(string code) => code.Split('"').Where((_, index) => index % 2 == 1);
}
