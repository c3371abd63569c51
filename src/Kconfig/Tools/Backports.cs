using Kconfig.Dialects;

namespace Kconfig.Tools;

/// <summary>Finds the changes that a copy of the C tools has picked from releases later than its own.</summary>
internal sealed class Backports(ToolCopy tools, List<string> evidence)
{
    private const int ShortShellOutput = 255;
    private const int LongShellOutput = 4095;

    /// <summary>The dialect of a release with those changes, each of which adds a line to the evidence.</summary>
    public Dialect AddTo(Dialect release)
    {
        bool comparesAsNumbers = release.ComparesConstantsAsNumbers
            || Gained("symbol.c", ".type = S_TRISTATE", "n, m and y compare as numbers");
        bool clampKeepsSpelling = release.ClampKeepsSpelling
            || Gained("symbol.c", "range_sym->curr.val", "a clamped value keeps the bound's spelling");
        bool unsetNumbersAreZero = release.UnsetNumbersAreZero
            || Gained("symbol.c", "\"0x0\"", "a number with no value is 0");
        bool comparesClamped =
            Gained("symbol.c", "sym_get_near_range_bound", "savedefconfig compares with the clamped default");
        bool notEqualNIsNeverM = !release.NotEqualNKeepsM
            || Lost("expr.c", "expr_trans_bool", "T != n is never m");
        bool clampsInput = release.OutOfRange == OutOfRangeInput.Clamped
            || Lost("confdata.c", "sym_string_within_range", "a value out of range is clamped");
        bool notSetNeedsSpace = release.NotSetNeedsSpace
            || Gained("confdata.c", "line[1] != ' '", "\"is not set\" needs a space after the #");
        bool exactNotSet = release.ExactNotSet
            || Gained("confdata.c", "strcmp(p, \"is not set\")", "nothing may follow \"is not set\"");
        bool writesEmptyMenuEnds = release.WritesEmptyMenuEnds
            || Gained("confdata.c", "end_check", "an empty menu gets its end line");
        bool honoursWerror = release.HonoursWerror
            || Gained("confdata.c", "KCONFIG_WERROR", "KCONFIG_WERROR is honoured");
        bool keepsLongOutput = release.ShellOutputLimit > ShortShellOutput
            || Gained("preprocess.c", "buf[4096]", "$(shell) keeps 4095 bytes");

        return release with
        {
            ComparesConstantsAsNumbers = comparesAsNumbers,
            ClampKeepsSpelling = clampKeepsSpelling,
            UnsetNumbersAreZero = unsetNumbersAreZero,
            DefconfigComparesClamped = comparesClamped,
            NotEqualNKeepsM = !notEqualNIsNeverM,
            OutOfRange = clampsInput ? OutOfRangeInput.Clamped : release.OutOfRange,
            NotSetNeedsSpace = notSetNeedsSpace,
            ExactNotSet = exactNotSet,
            WritesEmptyMenuEnds = writesEmptyMenuEnds,
            HonoursWerror = honoursWerror,
            ShellOutputLimit = keepsLongOutput ? LongShellOutput : ShortShellOutput,
            Features = release.Features | LaterSyntax(release),
        };
    }

    private Feature LaterSyntax(Dialect release)
    {
        var later = Feature.None;
        if (!release.Has(Feature.Transitional) && Gained("lexer.l", "transitional", "transitional symbols"))
            later |= Feature.Transitional;
        if (!release.Has(Feature.ConditionalDepends) && Gained("parser.y", "T_ON expr if_expr", "depends on X if Y"))
            later |= Feature.ConditionalDepends;
        return later;
    }

    // For a change that brought a word into the file. Both this and Lost note what they find.
    private bool Gained(string file, string word, string change) => NoteIf(tools.Has(file, word), file, change);

    // For a change that took a word out of the file.
    private bool Lost(string file, string word, string change) => NoteIf(!tools.Has(file, word), file, change);

    private bool NoteIf(bool found, string file, string change)
    {
        if (found)
            evidence.Add($"{tools.Folder}/{file} has a later change: {change}");
        return found;
    }
}
