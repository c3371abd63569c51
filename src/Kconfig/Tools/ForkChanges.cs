using Kconfig.Dialects;

namespace Kconfig.Tools;

/// <summary>
/// Finds where a copy of the C tools departs from its release: a name or a behaviour of the fork's own, or a change
/// that it has taken back.
/// </summary>
internal sealed class ForkChanges(ToolCopy copy, Findings findings)
{
    private Dialect Dialect => findings.Dialect;

    public void Find()
    {
        ReadNames();
        ReadSources();
        ReadSyntax();
        ReadValues();
        ReadOutputs();
        ReadModes();
    }

    private void ReadNames()
    {
        if (ToolNames.Prefix(copy) is var (prefix, prefixAt))
            findings.Note(prefixAt, $"the prefix is \"{prefix}\"", Dialect with { Prefix = prefix });
        bool fromVariable = copy.Has("lkc.h", "getenv( \"CONFIG_\"") || copy.Has("lkc.h", "getenv(\"CONFIG_\"");
        findings.Note(
            "lkc.h", $"the variable CONFIG_ {(fromVariable ? "sets" : "does not set")} the prefix",
            Dialect with { PrefixFromVariable = fromVariable });

        if (ToolNames.Title(copy) is var (title, titleAt))
            findings.Note(titleAt, $"the usual title is \"{title}\"", Dialect with { DefaultTitle = title });
        if (ToolNames.ConfigVariable(copy) is var (name, nameAt))
            findings.Note(nameAt, $"{name} names the configuration", Dialect with { ConfigVariable = name });
        if (ToolNames.Defconfig(copy) is var (path, pathAt))
            findings.Note(pathAt, $"the usual defconfig is {path}", Dialect with { DefaultDefconfig = path });
    }

    private void ReadSources()
    {
        if (copy.Has("lexer.l", "wordexp(") || copy.Has("lexer.l", "zconf_nextfiles"))
        {
            findings.Note("lexer.l", "source takes wildcards, and may match nothing", Dialect with
            {
                Features = Dialect.Features | Feature.SourceGlobs | Feature.SourceInChoice,
                SourceIsOptional = true,
            });
        }
        findings.NoteIf("lexer.l", "__zconf_nextfile(gl.gl_pathv", "source takes wildcards, last match first",
            Dialect with { Features = Dialect.Features | Feature.SourceGlobs, SourcesMatchesInReverse = true });
        findings.NoteIf("lexer.l", "strchr(name, '*')", "a wildcard may match nothing",
            Dialect with { StarMayMatchNothing = true });
        findings.NoteIf("lexer.l", "\"%s/%s\", dirname(", "source also looks beside the file that has it",
            Dialect with { SourceTriesOwnFolder = true });
    }

    private void ReadSyntax()
    {
        findings.NoteIf("lexer.l", "({n}|[/.])+", "a word may hold dots and slashes",
            Dialect with { Features = Dialect.Features | Feature.LooseWords });
        findings.NoteIf("parser.y", "T_RESET", "a choice may have `reset`",
            Dialect with { Features = Dialect.Features | Feature.Reset });
        findings.NoteIf("symbol.c", "recursive_is_error", "a loop is no error",
            Dialect with { LoopsAreErrors = false });
    }

    private void ReadValues()
    {
        bool writesHidden = !copy.Has("symbol.c", "if (newval.tri != no)");
        findings.Note(
            "symbol.c", $"a hidden symbol whose default is n is {(writesHidden ? "" : "not ")}written",
            Dialect with { WritesHiddenDefaults = writesHidden });
        bool isWide = copy.Has("symbol.c", "long long") || copy.Has("symbol.c", "static long sym_get_range_val");
        findings.Note("symbol.c", $"ranges have {(isWide ? 64 : 32)} bits", Dialect with { RangesAre32Bit = !isWide });
        if (copy.Has("symbol.c", "unmet"))
            return;
        findings.NoteIf(
            "symbol.c", "sym->dir_dep.tri == no && sym->rev_dep.tri != no", "select cannot beat dependencies",
            Dialect with { SelectNeedsDependencies = true, WarnsOfUnmetSelects = false });
    }

    private void ReadOutputs()
    {
        bool hasEnabledMacros = copy.Has("confdata.c", "__enabled_");
        findings.Note(
            "confdata.c", $"the header has {(hasEnabledMacros ? "" : "no ")}__enabled_ macros",
            Dialect with
            {
                WritesEnabledMacros = hasEnabledMacros,
                EnabledMacrosNeedLine = hasEnabledMacros && !copy.Has("confdata.c", "header__enabled_printer_cb"),
            });
        if (copy.Has("symbol.c", "flags &= def_sym->flags"))
            findings.Note("symbol.c", "a choice is new in mode y alone", Dialect with { ChoiceIsNewInAnyMode = false });
        findings.NoteIf("confdata.c", "p[strlen(p) - 1] = 0", "strings are written and read with no escapes",
            Dialect with { EscapesStrings = false });
        findings.NoteIf("confdata.c", "KCONFIG_NEGATIVES", "KCONFIG_NEGATIVES is honoured",
            Dialect with { HonoursNegatives = true });
        findings.NoteIf("symbol.c", "case S_HEX:\n\t\treturn \"0\";", "savedefconfig keeps every number but 0",
            Dialect with { DefconfigComparesWithZero = true });
        if (!copy.Has("conf.c", "conf_write_autoconf(sync_kconfig)"))
            findings.Note("conf.c", "only syncconfig writes headers", Dialect with { GeneratesWhenMissing = false });
        if (!copy.Has("confdata.c", "reassign") && !Dialect.WalksMenus)
            findings.Note("confdata.c", "a repeated line gets no warning", Dialect with { WarnsOfRepeats = false });
        if (copy.Has("confdata.c", "_DOES_NOT_WANT_THIS"))
        {
            var idle = Dialect with { HeaderFile = "", WritesAutoConf = false, GeneratesWhenMissing = false };
            findings.Note("confdata.c", "no header and no auto.conf is written", idle);
        }
    }

    private void ReadModes()
    {
        findings.NoteIf("conf.c", "r:w:", "-r and -w name the files", Dialect with { TakesFileOptions = true });
        if (Dialect.ReadsSeed && !copy.Has("conf.c", "KCONFIG_ALLCONFIG") && copy.Has("conf.c", "conf_read("))
        {
            var change = Dialect with { FillStartsFromConfig = true, FillSkipsModules = true };
            findings.Note("conf.c", "allnoconfig and its kin start from the configuration", change);
        }
    }
}
