namespace Kconfig.Tools;

/// <summary>Tells which release of Linux a copy of the C tools was taken from, by words that came or went.</summary>
internal static class ToolRelease
{
    // Releases are numbered as in DialectCatalog: 612 is 6.12, and 217 is 2.6.17.
    private const int FirstEarly = 211;
    private const int FirstWithPrinters = 302;

    /// <summary>
    /// A copy is as new as the last milestone that it has without a gap, so that one picked change does not age it.
    /// </summary>
    public static int Of(ToolCopy copy)
    {
        bool isEarly = copy.Has("confdata.c", "make config: don't edit");
        return (isEarly ? EarlyMilestones(copy) : Milestones(copy))
            .TakeWhile(milestone => milestone.Holds())
            .Select(milestone => milestone.Release)
            .LastOrDefault(isEarly ? FirstEarly : FirstWithPrinters);
    }

    public static bool IsEarly(int release) => release < FirstWithPrinters;

    private static (int Release, Func<bool> Holds)[] EarlyMilestones(ToolCopy copy) =>
    [
        (217, () => copy.Has("symbol.c", "sym_validate_range")),
        (218, () => copy.Has("confdata.c", "conf_write_autoconf")),
        (219, () => copy.Has("parser.y", "modules_sym = sym_lookup(NULL, 0)")),
        (223, () => copy.Has("conf.c", "int conf_askvalue")),
        (224, () => copy.Has("confdata.c", "!conf_unsaved")),
        (225, () => copy.Has("symbol.c", "prop_add_env")),
        (227, () => copy.Has("confdata.c", "conf_set_all_new_symbols")),
        (233, () => copy.Has("confdata.c", "KCONFIG_TRISTATE")),
        (235, () => copy.Has("symbol.c", "strhash")),
        (236, () => copy.Has("conf.c", "savedefconfig")),
        (238, () => copy.Has("parser.y", "T_VISIBLE")),
        (300, () => !copy.Has("confdata.c", "ctime(")),
    ];

    private static (int Release, Func<bool> Holds)[] Milestones(ToolCopy copy)
    {
        bool Has(string file, string words) => copy.Has(file, words);
        bool IsPastOptions() => Has("confdata.c", "KCONFIG_DEFCONFIG_LIST");
        return
        [
            (307, () => Has("conf.c", "olddefconfig")),
            (310, () => Has("conf.c", "KCONFIG_SEED")),
            (311, () => Has("symbol.c", "SYMBOL_NEED_SET_CHOICE_VALUES") || Has("symbol.c", "choice_members")),
            (312, () => !Has("parser.y", "sym_lookup(\"MODULES\"")),
            (316, () => Has("expr.h", "ALLNOCONFIG_Y") || IsPastOptions()),
            (402, () => Has("expr.h", "E_LTH")),
            (403, () => !Has("expr.c", "expr_eliminate_dups2")),
            (407, () => Has("symbol.c", "choice_sym") || Has("symbol.c", "choice_members")),
            (410, () => Has("symbol.c", "implied")),
            (416, () => Has("expr.c", "!strcmp(str, \"m\") ? 1")),
            (417, () => Has("conf.c", "syncconfig")),
            (418, () => Has("preprocess.c", "error-if")),
            (419, () => Has("symbol.c", "is implied by")),
            (420, () => !Has("conf.c", "oldnoconfig")),
            (500, () => Has("parser.y", "%token T_OPTION\n") || Has("parser.y", "T_MODULES")),
            (502, () => Has("confdata.c", "# end of")),
            (503, () => !Has("confdata.c", "conf_get_default_confname")),
            (506, () => Has("conf.c", "yes2modconfig")),
            (507, () => !Has("symbol.c", "sym->implied.tri == yes")),
            (509, () => !Has("lexer.l", "---help---")),
            (513, IsPastOptions),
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
    }
}
