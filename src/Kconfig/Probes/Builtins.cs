namespace Kconfig.Probes;

/// <summary>Answers the two idioms in which kernels start a shell only to pick a word or compare two.</summary>
internal static class Builtins
{
    private const string Open = "{ ", Close = "; } >/dev/null 2>&1 && echo \"y\" || echo \"n\"";

    /// <summary>Null for anything else, and wherever a word could mean more to a shell than its letters.</summary>
    public static string? Answer(string command)
    {
        if (command.Split(' ') is ["set", "--", .. var words, "&&", "echo", ['$', >= '1' and <= '9' and var digit]] && words.All(IsPlain))
            return words.ElementAtOrDefault(digit - '1') + "\n";
        if (!command.StartsWith(Open + "test ", StringComparison.Ordinal) || !command.EndsWith(Close, StringComparison.Ordinal))
            return null;
        return command[Open.Length..^Close.Length].Split('"') switch
        {
            ["test -z ", var text, ""] when text.Split(' ').All(word => word.Length == 0 || IsPlain(word)) => text.Length == 0 ? "y\n" : "n\n",
            ["test ", var left, [' ', '=', ' ', .. var right]] when IsPlain(left) && IsPlain(right) => left == right ? "y\n" : "n\n",
            _ => null,
        };
    }

    private static bool IsPlain(string word) => word.Length > 0 && word.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '_');
}
