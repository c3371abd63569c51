using System.Globalization;
using Kconfig.Text;

namespace Kconfig.Make;

/// <summary>The syntax of make's references, and those of its functions that only turn text into text.</summary>
internal static class MakeText
{
    public static string[] Words(string text) => text.Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Cuts a text into plain pieces and the insides of its references.</summary>
    public static IEnumerable<(string Text, bool IsReference)> Pieces(string text)
    {
        int done = 0;
        for (int dollar; (dollar = text.IndexOf('$', done)) >= 0 && dollar + 1 < text.Length;)
        {
            if (dollar > done)
                yield return (text[done..dollar], false);
            char open = text[dollar + 1], close = open == '(' ? ')' : '}';
            done = dollar + 2;
            if (open is not ('(' or '{'))
            {
                yield return (open.ToString(), open != '$');
                continue;
            }
            for (int depth = 1; depth > 0 && done < text.Length; done++)
                depth += text[done] == open ? 1 : text[done] == close ? -1 : 0;
            yield return (text[(dollar + 2)..Math.Max(done - 1, dollar + 2)], true);
        }
        if (done < text.Length)
            yield return (text[done..], false);
    }

    /// <summary>Splits the inside of a reference into a function's name and its unexpanded arguments. Null for a variable.</summary>
    public static (string Name, List<string> Arguments)? AsCall(string reference)
    {
        int blank = reference.AsSpan().IndexOfAny(' ', '\t');
        if (blank <= 0 || !reference.Take(blank).All(c => char.IsAsciiLetterLower(c) || c == '-'))
            return null;
        string name = reference[..blank], rest = reference[blank..].TrimStart();
        int most = name switch
        {
            "call" or "or" or "and" => int.MaxValue,
            "subst" or "patsubst" or "wordlist" or "if" or "foreach" => 3,
            "findstring" or "filter" or "filter-out" or "word" or "addprefix" or "addsuffix" or "join" => 2,
            _ => 1,
        };
        List<string> arguments = [];
        for (int comma; arguments.Count + 1 < most && (comma = MakeParser.IndexOutside(rest, ",")) >= 0; rest = rest[(comma + 1)..])
            arguments.Add(rest[..comma]);
        return (name, [.. arguments, rest]);
    }

    /// <summary>Reads <c>NAME:from=to</c> as the arguments of the <c>patsubst</c> that it stands for.</summary>
    public static (string Name, string From, string To)? AsSubstitution(string reference)
    {
        int colon = MakeParser.IndexOutside(reference, ":");
        if (colon < 0 || reference[(colon + 1)..].Split('=', 2) is not [var from, var to])
            return null;
        return from.Contains('%') ? (reference[..colon], from, to) : (reference[..colon], "%" + from, "%" + to);
    }

    /// <summary>Null for any function that needs more than its expanded arguments.</summary>
    public static string? Apply(string function, IReadOnlyList<string> arguments) => (function, arguments) switch
    {
        ("subst", [var from, var to, var text]) => from.Length == 0 ? text + to : text.Replace(from, to),
        ("patsubst", [var from, var to, var text]) =>
            Map(text, word => Stem(from.Trim(), word) is { } stem ? WithStem(to, from.Contains('%') ? stem : "%") : word),
        ("strip", [var text]) => Map(text, word => word),
        ("findstring", [var part, var text]) => text.Contains(part) ? part : "",
        ("filter" or "filter-out", [var patterns, var text]) =>
            Map(text, word => Words(patterns).Any(pattern => Stem(pattern, word) is not null) == (function == "filter") ? word : ""),
        ("sort", [var text]) => string.Join(' ', Words(text).Distinct().Order(StringComparer.Ordinal)),
        ("word", [var index, var text]) => Words(text).ElementAtOrDefault(Number(index) - 1) ?? "",
        ("wordlist", [var first, var last, var text]) => string.Join(' ', Words(text).Take(Number(last)).Skip(Number(first) - 1)),
        ("words", [var text]) => Words(text).Length.ToString(CultureInfo.InvariantCulture),
        ("firstword", [var text]) => Words(text).FirstOrDefault(""),
        ("lastword", [var text]) => Words(text).LastOrDefault(""),
        ("dir", [var text]) => Map(text, word => word.Contains('/') ? word[..(word.LastIndexOf('/') + 1)] : "./"),
        ("notdir", [var text]) => Map(text, word => word[(word.LastIndexOf('/') + 1)..]),
        ("suffix", [var text]) => Map(text, word => Path.GetExtension(word)),
        ("basename", [var text]) => Map(text, word => word[..^Path.GetExtension(word).Length]),
        ("addprefix", [var prefix, var text]) => Map(text, word => prefix + word),
        ("addsuffix", [var suffix, var text]) => Map(text, word => word + suffix),
        _ => null,
    };

    /// <summary>About how many characters <see cref="Apply"/> would write or compare, beyond one pass over its arguments.</summary>
    public static long ExtraCost(string function, IReadOnlyList<string> arguments) => (function, arguments) switch
    {
        ("subst", [[_, ..] from, var to, var text]) => (long)text.AsSpan().Count(from) * to.Length,
        ("patsubst", [var from, var to, var text]) => (long)Words(text).Length * (from.Length + to.Length),
        ("filter" or "filter-out" or "addprefix" or "addsuffix", [var each, var text]) => (long)Words(text).Length * each.Length,
        _ => 0,
    };

    /// <summary>What the <c>%</c> of a pattern stands for in a word; null where the word does not match.</summary>
    public static string? Stem(string pattern, string word)
    {
        int sign = pattern.IndexOf('%');
        if (sign < 0)
            return pattern == word ? "" : null;
        ReadOnlySpan<char> before = pattern.AsSpan(0, sign), after = pattern.AsSpan(sign + 1);
        bool matches = word.Length >= before.Length + after.Length && word.AsSpan().StartsWith(before) && word.AsSpan().EndsWith(after);
        return matches ? word[before.Length..^after.Length] : null;
    }

    private static string WithStem(string pattern, string stem) => string.Join(stem, pattern.Split('%', 2));

    private static string Map(string text, Func<string, string> change) => string.Join(' ', Words(text).Select(change).Where(word => word.Length > 0));

    private static int Number(string text) => (int)Math.Clamp(CNumber.Parse(text, 10).Saturated, 0, int.MaxValue);
}
