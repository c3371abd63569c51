namespace Kconfig.Make;

/// <summary>The shell's <c>test</c>. Null stands for an answer that we cannot tell.</summary>
/// <param name="ofFile">Answers an option such as <c>-f</c> for a path.</param>
internal sealed class ShellTest(Func<string, string, bool?> ofFile)
{
    public bool? Holds(string[] words) =>
        Parts(words, "-o").Aggregate((bool?)false, (any, part) => any | AllHold(part));

    private bool? AllHold(string[] words) => Parts(words, "-a").Aggregate((bool?)true, (all, part) => all & One(part));

    private bool? One(string[] words)
    {
        if (words is ["!", not "!", ..])
            return !One(words[1..]);
        if (words.Any(word => word.Contains(ShellExpansion.Unknown)))
            return null;
        return words switch
        {
            [] => false,
            [var text] => text.Length > 0,
            ["-n", var text] => text.Length > 0,
            ["-z", var text] => text.Length == 0,
            [var option, var path] => ofFile(option, path),
            [var left, "=" or "==", var right] => left == right,
            [var left, "!=", var right] => left != right,
            _ => null,
        };
    }

    private static List<string[]> Parts(string[] words, string separator)
    {
        List<string[]> parts = [];
        foreach (var range in words.AsSpan().Split(separator))
            parts.Add(words[range]);
        return parts;
    }
}
