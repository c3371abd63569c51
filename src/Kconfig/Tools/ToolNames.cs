using System.Text;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>The names that forks of the C tools most often change, each with its place in the copy.</summary>
internal static class ToolNames
{
    /// <summary>What stands before each name in a configuration.</summary>
    public static (string Text, Location Location)? Prefix(ToolCopy copy)
    {
        // From Linux 2.6.37 it is a macro, which the tool's Makefile may define. Before, it is part of each format.
        if (copy.Has("lkc.h", "#define CONFIG_ "))
            return CStrings.Macro(copy, "CONFIG_");
        if (copy.Locate("confdata.c", "%s is not set") is not { } format)
            return null;
        var line = format.File.Bytes[..format.Offset];
        var start = format with { Offset = line.LastIndexOf("\"# "u8) };
        return start.Offset >= 0 && CStrings.At(copy, start)?.Split("%s")[0] is ['#', ' ', .. var prefix]
            ? (prefix, format)
            : null;
    }

    /// <summary>Of the banner before Linux 3.1, the format of the second line; "" where there is none.</summary>
    public static (string Text, Location Location)? BannerLine(ToolCopy copy)
    {
        if (copy.Locate("confdata.c", "make config: don't edit") is not { } first)
            return null;
        var second = first with { Offset = Math.Min(first.File.EndOfLine(first.Offset) + 1, first.File.Length) };
        if (CStrings.At(copy, second) is not { } format)
            return null;
        return (format is ['#', ' ', .. var words, '\\', 'n'] ? words : "", second);
    }

    /// <summary>The title of a tree that has no <c>mainmenu</c>.</summary>
    public static (string Text, Location Location)? Title(ToolCopy copy) =>
        CStrings.After(copy, "parser.y", "rootmenu.prompt = menu_add_prompt(P_MENU,")
        ?? copy.LiteralAfter("parser.y", "rootmenu.prompt = menu_add_prompt(P_MENU,")
        ?? copy.LiteralAfter("parser.y", "menu_add_prompt(P_MENU, xstrdup(")
        ?? copy.LiteralAfter("parser.y", "menu_add_prompt(P_MENU, strdup(")
        ?? copy.LiteralAfter("parser.y", "rootmenu.prompt = menu_add_prop(P_MENU,")
        ?? CStrings.After(copy, "parser.y", "menu_add_prompt(P_MENU, ");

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
}
