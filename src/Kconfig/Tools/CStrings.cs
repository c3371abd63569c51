using System.Text;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>Reads the strings of a copy, which forks piece together from literals and macros.</summary>
internal static class CStrings
{
    private static readonly string[] Headers = ["lkc.h", "confdata.c"];
    private static readonly string[] BuildFiles =
        ["Makefile", "Makefile.am", "Makefile.in", "Makefile.br", "GNUmakefile"];

    /// <summary>The string that starts here, to the end of the line or argument. Null if a part is unknown.</summary>
    public static string? At(ToolCopy copy, Location start)
    {
        var text = new StringBuilder();
        string rest = start.File.Slice(start.Offset, start.File.EndOfLine(start.Offset)).Trim();
        while (rest is not ("" or [',' or ')' or ';', ..]))
        {
            int length = rest[0] == '"' ? rest.IndexOf('"', 1) + 1 : rest.TakeWhile(IsNameLetter).Count();
            if (length == 0)
                return null;
            string? part = rest[0] == '"' ? rest[1..(length - 1)] : Macro(copy, rest[..length])?.Text;
            if (part is null)
                return null;
            text.Append(part);
            rest = rest[length..].TrimStart();
        }
        return text.ToString();
    }

    /// <summary>The first string that starts right after these words.</summary>
    public static (string Text, Location Location)? After(ToolCopy copy, string file, string words)
    {
        if (copy.Locate(file, words) is not { } at)
            return null;
        return At(copy, at with { Offset = at.Offset + words.Length }) is { } text ? (text, at) : null;
    }

    /// <summary>What the copy's Makefile defines, or else its sources.</summary>
    public static (string Text, Location Location)? Macro(ToolCopy copy, string name)
    {
        var given = BuildFiles.Select(file => Given(copy, file, name));
        var defined = Headers.Select(file => copy.LiteralAfter(file, $"#define {name} "));
        return given.Concat(defined).FirstOrDefault(found => found is not null);
    }

    // As in -DCONFIG_=\"CT_\", -DCONFIG_='""' and -DPROJECT=\"$(NAME)\".
    private static (string Text, Location Location)? Given(ToolCopy copy, string file, string name)
    {
        string option = $"-D{name}=";
        if (copy.Locate(file, option) is not { } at || at.LineText.TrimStart().StartsWith('#'))
            return null;
        string value = RestOfLine(at, option).Split(' ', '\t')[0].Trim('\\', '"', '\'');
        if (value is not ['$', '(', .. var variable, ')'])
            return (value, at);
        string assignment = $"\n{variable} = ";
        if (copy.Locate(file, assignment) is not { } line)
            return null;
        return (RestOfLine(line, assignment).Trim(), at);
    }

    private static string RestOfLine(Location at, string words)
    {
        int start = at.Offset + words.Length;
        return at.File.Slice(start, at.File.EndOfLine(start));
    }

    private static bool IsNameLetter(char letter) => char.IsAsciiLetterOrDigit(letter) || letter == '_';
}
