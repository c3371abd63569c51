using System.Globalization;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>
/// Finds the code in a copy that we cannot account for. <c>KnownStatements.txt</c> has a checksum for each statement,
/// joined with the one before it so that a removal shows too, of the copies whose results we reproduce.
/// </summary>
internal static class KnownStatements
{
    // Eight hexadecimal digits and a newline, in order.
    private const int EntryLength = 9;

    private static readonly string[] CFiles =
        ["symbol.c", "expr.c", "menu.c", "confdata.c", "conf.c", "preprocess.c", "lexer.l", "parser.y"];

    // Parts of the names of the functions that only talk to the user, or check what is an error anyway.
    private static readonly string[] Talking =
    [
        "expr_print", "expr_gstr", "expr_fprint", "print_expr", "help", "usage", "warn", "message", "error",
        "notice", "sym_check_", "dep_stack", "sym_re_search", "sym_rel_comp", "zconfdump", "zconfprint", "_tokenname",
        "print_quoted", "_unmet_dep", "check_stdin", "xfgets", "random", "randconfig", "expr_free", "__attribute__",
        "__repr__", "__str__", "custom_str", "name_and_loc",
    ];

    // Likewise, of those that write the headers, auto.conf and the stamps.
    private static readonly string[] Generating =
    [
        "autoconf", "header_print", "tristate_print", "_for_c", "rustccfg", "split_config", "touch_dep", "write_dep",
        "autoheader", "autobase", "sync_deps", "old_vals",
    ];

    /// <summary>The first statement that is not known, in each function that has one.</summary>
    public static List<ToolStatement> UnknownIn(ToolCopy copy)
    {
        byte[] known = ReadKnown();
        // A function of the fork's own matters only through a call, which is then unknown in its caller.
        var unknown = Chained(copy)
            .GroupBy(statement => statement.Function)
            .Where(function => Contains(known, NameSum(function.Key)))
            .SelectMany(function => function.Where(statement => !Contains(known, statement.Sum)).Take(1));
        return [.. unknown];
    }

    public static bool OnlyGenerates(string function) => Array.Exists(Generating, function.Contains);

    /// <summary>The lines of <c>KnownStatements.txt</c> that would make this copy known.</summary>
    public static IEnumerable<string> EntriesOf(ToolCopy copy, bool withGenerated) =>
        from statement in Chained(copy)
        where withGenerated || !OnlyGenerates(statement.Function)
        from sum in (uint[])[NameSum(statement.Function), statement.Sum]
        select Spell(sum);

    public static string ChecksumOf(ToolCopy copy) =>
        Spell(Chained(copy).Select(statement => statement.Sum).Aggregate(0u, StatementSum.Join));

    private static IEnumerable<ToolStatement> Chained(ToolCopy copy)
    {
        foreach (var function in StatementsOf(copy).GroupBy(statement => statement.Function))
        {
            if (OnlyTalks(function.Key))
                continue;
            uint previous = 0;
            foreach (var statement in function)
            {
                yield return statement with { Sum = StatementSum.Join(previous, statement.Sum) };
                previous = statement.Sum;
            }
            // What is cut from the end of a function has no statement after it to show that.
            yield return function.Last() with { Sum = StatementSum.Join(previous, 0) };
        }
    }

    private static IEnumerable<ToolStatement> StatementsOf(ToolCopy copy)
    {
        if (copy.IsPython)
            return PythonStatements.Read(copy.Open(ToolCopy.Kconfiglib)!);
        string?[] names =
        [
            ToolNames.Title(copy)?.Text,
            ToolNames.BannerLine(copy)?.Text is { Length: > 2 } line ? line : null,
            ToolNames.ConfigVariable(copy)?.Text,
            ToolNames.Prefix(copy)?.Text,
        ];
        byte[][] ownNames = [.. names.Where(name => name is [_, ..]).Select(name => RawText.Encode(name))];
        var files = CFiles.Select(copy.Open).OfType<SourceFile>();
        return files.SelectMany(file => new CStatements(file, ownNames).Read());
    }

    private static bool OnlyTalks(string function) =>
        function is ['g', 'e', 't', '_', .., '_', 's', 't', 'r'] || Array.Exists(Talking, function.Contains);

    private static uint NameSum(string function) => StatementSum.Add(StatementSum.Empty, RawText.Encode(function));

    private static string Spell(uint sum) => sum.ToString("x8", CultureInfo.InvariantCulture);

    private static bool Contains(ReadOnlySpan<byte> known, uint sum)
    {
        Span<byte> wanted = stackalloc byte[EntryLength - 1];
        sum.TryFormat(wanted, out _, "x8", CultureInfo.InvariantCulture);
        int low = 0;
        int high = known.Length / EntryLength;
        while (low < high)
        {
            int middle = (low + high) / 2;
            int order = known.Slice(middle * EntryLength, wanted.Length).SequenceCompareTo(wanted);
            if (order == 0)
                return true;
            if (order < 0)
                low = middle + 1;
            else
                high = middle;
        }
        return false;
    }

    private static byte[] ReadKnown()
    {
        using var stream = typeof(KnownStatements).Assembly.GetManifestResourceStream("KnownStatements.txt")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
