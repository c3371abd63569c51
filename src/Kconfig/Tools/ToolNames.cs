using System.Text;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>The names that forks of the C tools most often change, each with its place in the copy.</summary>
internal static class ToolNames
{
    private static readonly string[] BuildFiles =
        ["Makefile", "Makefile.am", "Makefile.in", "Makefile.br", "GNUmakefile"];

    /// <summary>What stands before each name in a configuration.</summary>
    public static (string Text, Location Location)? Prefix(ToolCopy copy)
    {
        // From Linux 2.6.37 it is a macro, which the tool's Makefile may define. Before, it is part of each format.
        if (copy.LiteralAfter("lkc.h", "#define CONFIG_ ") is { } usual)
            return BuildFiles.Select(file => Defined(copy, file)).FirstOrDefault(given => given is not null) ?? usual;
        if (copy.Locate("confdata.c", "%s is not set") is not { } format)
            return null;
        string before = format.File.Slice(format.File.StartOfLine(format.Offset), format.Offset);
        return (before[(before.LastIndexOf("# ", StringComparison.Ordinal) + 2)..], format);
    }

    /// <summary>The title of a tree that has no <c>mainmenu</c>.</summary>
    public static (string Text, Location Location)? Title(ToolCopy copy) =>
        copy.LiteralAfter("parser.y", "rootmenu.prompt = menu_add_prompt(P_MENU,")
        ?? copy.LiteralAfter("parser.y", "menu_add_prompt(P_MENU, xstrdup(")
        ?? copy.LiteralAfter("parser.y", "menu_add_prompt(P_MENU, strdup(")
        ?? copy.LiteralAfter("parser.y", "rootmenu.prompt = menu_add_prop(P_MENU,")
        ?? LiteralFrom(copy, "parser.y", "menu_add_prompt(P_MENU, \"");

    /// <summary>The variable that names <c>.config</c>.</summary>
    public static (string Text, Location Location)? ConfigVariable(ToolCopy copy)
    {
        if (copy.Locate("confdata.c", "conf_get_configname(void)") is not { } start)
            return null;
        var rest = start.File.Bytes[start.Offset..];
        var body = rest[..Math.Max(rest.IndexOf("\n}"u8), 0)];
        int call = body.IndexOf("getenv(\""u8);
        if (call < 0)
            return null;
        string name = Encoding.UTF8.GetString(body[call..]).Split('"')[1];
        return (name, start with { Offset = start.Offset + call });
    }

    /// <summary>What <c>--defconfig</c> reads when given no file.</summary>
    public static (string Text, Location Location)? Defconfig(ToolCopy copy) =>
        copy.LiteralAfter("confdata.c", "conf_defname[] =") is var (path, at)
            ? (path.Replace("$(ARCH)", "$ARCH"), at)
            : null;

    // For words that end with the opening quote.
    private static (string Text, Location Location)? LiteralFrom(ToolCopy copy, string file, string words)
    {
        if (copy.Locate(file, words) is not { } at)
            return null;
        return (at.File.Slice(at.Offset, at.File.EndOfLine(at.Offset)).Split('"')[1], at);
    }

    // As in -DCONFIG_=\"CT_\" and -DCONFIG_='""'.
    private static (string Text, Location Location)? Defined(ToolCopy copy, string file)
    {
        const string Option = "-DCONFIG_=";
        if (copy.Locate(file, Option) is not { } at || at.LineText.TrimStart().StartsWith('#'))
            return null;
        string value = at.File.Slice(at.Offset + Option.Length, at.File.EndOfLine(at.Offset)).Split(' ', '\t')[0];
        return (value.Trim('\\', '"', '\''), at);
    }
}
