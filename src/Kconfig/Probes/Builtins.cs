namespace Kconfig.Probes;

/// <summary>Answers the two idioms in which kernels start a shell only to pick a word or compare two.</summary>
internal static class Builtins
{
    private const string Open = "{ ";
    private const string Close = "; } >/dev/null 2>&1 && echo \"y\" || echo \"n\"";

    /// <summary>Null for anything else, and wherever a word could mean more to a shell than its letters.</summary>
    public static string? Answer(string command) => PickWord(command) ?? Test(command);

    // set -- WORDS && echo $N
    private static string? PickWord(string command)
    {
        if (command.Split(' ') is not ["set", "--", .. var words, "&&", "echo", ['$', var digit]])
            return null;
        if (digit is < '1' or > '9' || !words.All(IsPlain))
            return null;
        return words.ElementAtOrDefault(digit - '1') + "\n";
    }

    // $(success,test -z "TEXT") and $(success,test "LEFT" = RIGHT)
    private static string? Test(string command)
    {
        bool isTest = command.StartsWith(Open + "test ", StringComparison.Ordinal)
            && command.EndsWith(Close, StringComparison.Ordinal);
        if (!isTest)
            return null;
        return command[Open.Length..^Close.Length].Split('"') switch
        {
            ["test -z ", var text, ""] when HasOnlyPlainWords(text) => YesOrNo(text.Length == 0),
            ["test ", var left, [' ', '=', ' ', .. var right]] when IsPlain(left) && IsPlain(right) =>
                YesOrNo(left == right),
            _ => null,
        };
    }

    private static string YesOrNo(bool holds) => holds ? "y\n" : "n\n";

    private static bool HasOnlyPlainWords(string text) =>
        text.Split(' ', StringSplitOptions.RemoveEmptyEntries).All(IsPlain);

    private static bool IsPlain(string word) =>
        word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_');
}
