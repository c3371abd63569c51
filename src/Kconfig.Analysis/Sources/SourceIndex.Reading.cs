using System.Buffers;
using System.Text;
using System.Text.RegularExpressions;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Text;

namespace Kconfig.Analysis.Sources;

// What is noted of each kind of file.
internal sealed partial class SourceIndex
{
    private const int MostDirectiveLines = 12;

    // How far after a macro that pastes a name its argument may end, in bytes.
    private const int MostArgumentBytes = 120;

    private static readonly SearchValues<byte> NameBytes =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"u8);

    private static ReadOnlySpan<byte> Blanks => " \t"u8;

    private void Index(string path, Span<byte> text)
    {
        if (Path.GetFileName(path).StartsWith("Kconfig", StringComparison.Ordinal))
        {
            IndexKconfig(RawText.Decode(text));
            return;
        }
        bool mentions = Has(text, "CONFIG_"u8);
        // Most headers have no directive that matters here: no test of the configuration, and no include of a source
        // file.
        if (Paths.IsPreprocessed(path) && (mentions || Has(text, "MODULE"u8) || MayIncludeSource(text)))
            IndexDirectives(path, text);
        else if (Paths.IsMakefile(path))
            IndexMakefile(path, text);
        if (mentions)
            IndexNames(path, text);
    }

    private static bool Has(ReadOnlySpan<byte> text, ReadOnlySpan<byte> part) => text.IndexOf(part) >= 0;

    private static bool MayIncludeSource(ReadOnlySpan<byte> text) =>
        Has(text, ".c\""u8) || Has(text, ".c>"u8) || Has(text, ".S"u8);

    private void IndexKconfig(string text)
    {
        foreach (Match line in KconfigLine().Matches(text))
        {
            if (line.Groups["defined"].Success)
                kconfigNames[line.Groups["defined"].Value] = true;
            foreach (Match name in Name().Matches(line.Groups["read"].Value))
                used[name.Value] = true;
        }
    }

    private void IndexDirectives(string path, Span<byte> text)
    {
        var all = Directives.Read(text);
        foreach (var directive in all)
        {
            if (directive.Kind is DirectiveKind.Define or DirectiveKind.Undef)
                definitions.Enqueue((directive.Argument, path));
            else if (directive.Kind == DirectiveKind.Include && Paths.IsCompiled(directive.Argument))
                includes.Enqueue((Path.GetFileName(directive.Argument), path));
        }
        directives[path] = all.FindAll(directive => !IncludesHeader(directive));
    }

    private static bool IncludesHeader(Directive directive) =>
        directive.Kind == DirectiveKind.Include && !Paths.IsCompiled(directive.Argument);

    private void IndexMakefile(string path, Span<byte> text)
    {
        BlankComments(text);
        string content = RawText.Decode(text);
        makefiles.AddOrUpdate(Paths.FolderOf(path), content, (_, others) => others + content);
        foreach (Match match in MakeDefinition().Matches(content))
            definitions.Enqueue((match.Groups[1].Value, path));
    }

    private static void BlankComments(Span<byte> makefile)
    {
        while (true)
        {
            int hash = makefile.IndexOf((byte)'#');
            if (hash < 0)
                return;
            makefile = makefile[hash..];
            int end = makefile.IndexOf((byte)'\n');
            var comment = end < 0 ? makefile : makefile[..end];
            comment.Fill((byte)' ');
        }
    }

    private void IndexNames(string path, ReadOnlySpan<byte> text)
    {
        List<NameTest> found = [];
        bool isCode = Paths.IsPreprocessed(path);
        bool isMakefile = !isCode && Paths.IsMakefile(path);
        var conditionals = DirectivesOf(path).FindAll(IsConditional);
        int end = 0;
        int line = 1;
        int counted = 0;
        while (true)
        {
            int offset = text[end..].IndexOf("CONFIG_"u8);
            if (offset < 0)
                break;
            int start = end + offset;
            end = EndOfName(text, start);
            string name = Encoding.ASCII.GetString(text[(start + BuildMap.Prefix.Length)..end]);
            if (IsPasted(name, text[end..]))
            {
                NotePasting(name, text, after: text[end..].TrimStart(Blanks));
                continue;
            }
            used[name] = true;
            bool isEndOfLongerWord = start > 0 && NameBytes.Contains(text[start - 1]);
            if (name.Length == 0 || isEndOfLongerWord)
                continue;
            line += Directives.CountLines(text[counted..start]);
            counted = start;
            var before = text[..start].TrimEnd(Blanks);
            if (isCode && ConditionalTesting(name, line, conditionals) is { } directive)
                found.Add(new NameTest(name, line, directive.Text));
            else if ((isCode && OpensCodeTest(before)) || (isMakefile && OpensMakeTest(before)))
                found.Add(new NameTest(name, line, ""));
        }
        if (found.Count > 0)
            tests[path] = found;
    }

    private static bool IsConditional(Directive directive) => directive.Kind is DirectiveKind.If or DirectiveKind.Elif;

    private static int EndOfName(ReadOnlySpan<byte> text, int start)
    {
        int length = text[start..].IndexOfAnyExcept(NameBytes);
        return length < 0 ? text.Length : start + length;
    }

    // The real name is put together: by one of U-Boot's macros, by ##, or with a variable of make.
    private static bool IsPasted(string name, ReadOnlySpan<byte> rest)
    {
        var after = rest.TrimStart(Blanks);
        bool isPastingMacro = after.StartsWith("("u8) && name is "IS_ENABLED" or "VAL" or "IF_ENABLED_INT";
        return isPastingMacro || after.StartsWith("##"u8) || rest.StartsWith("$"u8);
    }

    private static Directive? ConditionalTesting(string name, int line, List<Directive> conditionals)
    {
        var last = conditionals.FindLast(directive => directive.Line <= line);
        if (last is null || line - last.Line >= MostDirectiveLines)
            return null;
        return Name().Matches(last.Argument).Any(word => word.Value == BuildMap.Prefix + name) ? last : null;
    }

    private static bool OpensCodeTest(ReadOnlySpan<byte> before) =>
        before.EndsWith("IS_ENABLED("u8)
        || before.EndsWith("IS_BUILTIN("u8)
        || before.EndsWith("IS_MODULE("u8)
        || before.EndsWith("IS_REACHABLE("u8);

    // "def" is the end of ifdef and of ifndef.
    private static bool OpensMakeTest(ReadOnlySpan<byte> before) =>
        before.EndsWith("$("u8) || before.EndsWith("${"u8) || before.EndsWith("def"u8);

    // A name that is put together could be any that starts alike or, with no start at all, any word nearby.
    private void NotePasting(string start, ReadOnlySpan<byte> text, ReadOnlySpan<byte> after)
    {
        if (start.Length > 0 && !after.StartsWith("("u8))
        {
            pastedPrefixes[start] = true;
            return;
        }
        var nearby = after.StartsWith("##"u8) ? text : after[..Math.Min(after.Length, MostArgumentBytes)];
        foreach (Match word in Name().Matches(RawText.Decode(nearby)))
        {
            foreach (string phase in (string[])["", "SPL_", "TPL_", "VPL_", "TOOLS_"])
                used[phase + word.Value] = true;
        }
    }

    [GeneratedRegex("""
        ^[ \t]*
        (?: (?:menu)?config[ \t]+(?<defined>\w+)
          | (?:depends\ on|default|def_\w+|range|if|visible\ if)\b(?<read>(?:.*\\\n)*.*)
          | (?:select|imply|prompt|bool|tristate|int|hex|string)\b.*?\sif\b(?<read>(?:.*\\\n)*.*) )
        """, RegexOptions.Multiline | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex KconfigLine();

    // A compiler flag -DCONFIG_FOO or -UCONFIG_FOO, or an assignment to CONFIG_FOO.
    [GeneratedRegex(
        @"(?:-[DU][ \t]*|^[ \t]*(?:export[ \t]+)?(?=\w+[ \t]*[:?+]?=))(CONFIG_\w+)", RegexOptions.Multiline)]
    private static partial Regex MakeDefinition();

    [GeneratedRegex(@"[A-Za-z0-9_]+")]
    private static partial Regex Name();
}
