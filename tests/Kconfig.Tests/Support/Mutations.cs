namespace Kconfig.Tests;

/// <summary>Damages a text in the ways that are likely to upset one of our readers.</summary>
internal static class Mutations
{
    private static readonly string[] Pieces =
    [
        "$(", ")", ",", "\"", "'", "\\", "\\\n", "\n", "\r", "\t", "#", "/*", "*/",
        "&&", "||", "!", "=", ":=", "+=", "(", "%", "/", "..", "\0", "é", "\uDCFF",
        "0x", "-1", "99999999999999999999", " / 0", " << 99",
        "if ", "endif\n", "else\n", "#elif ", "#endif\n",
        "choice\n", "endchoice\n", "menu \"m\"\n", "help\n", "select ", "default ", "range ",
        "define ", "endef\n", "include ", "$(foreach ", "$(call ", "$(word ",
        "@@ -1,9 +1,9 @@\n", "CONFIG_",
    ];

    public static string Of(string text, Random random)
    {
        int count = random.Next(1, 6);
        for (int i = 0; i < count; i++)
            text = Mutate(text, random);
        return text;
    }

    private static string Mutate(string text, Random random)
    {
        int at = random.Next(text.Length + 1);
        int length = Math.Min(random.Next(24), text.Length - at);
        int lineStart = text.AsSpan(0, at).LastIndexOf('\n') + 1;
        string[] words = text.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return random.Next(7) switch
        {
            0 => text.Remove(at, length),
            1 => text.Insert(random.Next(text.Length + 1), text.Substring(at, length)),
            2 => text.Insert(at, $"{(char)random.Next(128)}"),
            3 => text.Insert(lineStart, Any(Pieces, random)),
            // Whole lines and words keep the syntax sound, and so reach the stages behind the parser.
            4 => text.Insert(lineStart, Any(text.Split('\n'), random) + "\n"),
            5 when words.Length > 0 => text.Replace(Any(words, random), Any(words, random)),
            _ => text.Insert(at, Any(Pieces, random)),
        };
    }

    private static string Any(string[] texts, Random random) => texts[random.Next(texts.Length)];
}
