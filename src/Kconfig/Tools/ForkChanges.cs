using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>
/// Finds where a copy of the C tools departs from its release: a name or a behaviour of the fork's own, or a change
/// that it has taken back. Each adds a line to the evidence.
/// </summary>
internal sealed class ForkChanges(ToolCopy copy, Dialect release, List<string> evidence)
{
    private Dialect dialect = release;

    public Dialect Apply()
    {
        ReadNames();
        ReadSyntax();
        ReadValues();
        ReadOutputs();
        return dialect;
    }

    private void ReadNames()
    {
        if (ToolNames.Prefix(copy) is var (prefix, prefixAt) && prefix != dialect.Prefix)
            Note(prefixAt, $"the prefix is \"{prefix}\"", dialect with { Prefix = prefix });
        bool fromVariable = copy.Has("lkc.h", "getenv( \"CONFIG_\"") || copy.Has("lkc.h", "getenv(\"CONFIG_\"");
        dialect = dialect with { PrefixFromVariable = fromVariable };

        if (ToolNames.Title(copy) is var (title, titleAt) && title != dialect.DefaultTitle)
            Note(titleAt, $"the title without a mainmenu is \"{title}\"", dialect with { DefaultTitle = title });
        if (ToolNames.ConfigVariable(copy) is var (variable, variableAt) && variable != dialect.ConfigVariable)
            Note(variableAt, $"{variable} names the configuration", dialect with { ConfigVariable = variable });
        if (ToolNames.Defconfig(copy) is var (path, pathAt) && path != dialect.DefaultDefconfig)
            Note(pathAt, $"--defconfig with no file reads {path}", dialect with { DefaultDefconfig = path });
    }

    private void ReadSyntax()
    {
        if (copy.Has("lexer.l", "wordexp(") || copy.Has("lexer.l", "zconf_nextfiles"))
        {
            var globs = dialect.Features | Feature.SourceGlobs | Feature.SourceInChoice;
            Note("lexer.l", "source takes wildcards, and may match nothing",
                dialect with { Features = globs, SourceIsOptional = true });
        }
    }

    private void ReadValues()
    {
        bool writesHidden = !copy.Has("symbol.c", "if (newval.tri != no)");
        if (writesHidden != dialect.WritesHiddenDefaults)
        {
            string change = $"a hidden symbol whose default is n is {(writesHidden ? "" : "not ")}written";
            Note("symbol.c", change, dialect with { WritesHiddenDefaults = writesHidden });
        }
        bool isWide = copy.Has("symbol.c", "long long") || copy.Has("symbol.c", "static long sym_get_range_val");
        if (isWide == dialect.RangesAre32Bit)
            Note("symbol.c", $"ranges have {(isWide ? 64 : 32)} bits", dialect with { RangesAre32Bit = !isWide });
    }

    private void ReadOutputs()
    {
        bool hasEnabledMacros = copy.Has("confdata.c", "__enabled_");
        dialect = dialect with { WritesEnabledMacros = hasEnabledMacros };
        if (copy.Has("confdata.c", "p[strlen(p) - 1] = 0"))
            Note("confdata.c", "strings are written and read with no escapes", dialect with { EscapesStrings = false });
        if (copy.Has("confdata.c", "KCONFIG_NEGATIVES"))
            Note("confdata.c", "KCONFIG_NEGATIVES is honoured", dialect with { HonoursNegatives = true });
        bool generates = copy.Has("conf.c", "conf_write_autoconf(sync_kconfig)");
        if (!generates && dialect.GeneratesWhenMissing)
            Note("conf.c", "only syncconfig writes the headers", dialect with { GeneratesWhenMissing = false });
    }

    private void Note(string file, string change, Dialect changed)
    {
        evidence.Add($"{copy.Open(file)?.Name ?? file}: {change}");
        dialect = changed;
    }

    private void Note(Location at, string change, Dialect changed)
    {
        evidence.Add($"{at}: {change}");
        dialect = changed;
    }
}
