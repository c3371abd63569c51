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
        while (true)
        {
            int dollar = text.IndexOf('$', done);
            if (dollar < 0 || dollar + 1 == text.Length)
                break;
            if (dollar > done)
                yield return (text[done..dollar], IsReference: false);
            char open = text[dollar + 1];
            int inside = dollar + 2;
            if (open is '(' or '{')
            {
                done = EndOfReference(text, inside, open);
                yield return (text[inside..Math.Max(done - 1, inside)], IsReference: true);
            }
            else
            {
                // `$X` has a name of one character, and `$$` is a dollar sign.
                done = inside;
                yield return (open.ToString(), IsReference: open != '$');
            }
        }
        if (done < text.Length)
            yield return (text[done..], IsReference: false);
    }

    /// <summary>The index lies between the brackets of a reference that is closed.</summary>
    public static bool IsInReference(string text, int index)
    {
        int dollar = text.IndexOf('$', 0, index);
        while (dollar >= 0)
        {
            char open = text[dollar + 1];
            int end = open is '(' or '{' ? EndOfReference(text, dollar + 2, open) : dollar + 2;
            if (end > index)
                return open is '(' or '{' && text[end - 1] is ')' or '}';
            dollar = text.IndexOf('$', end, index - end);
        }
        return false;
    }

    /// <summary>
    /// Whether a word with references, or a <c>%</c>, could stand for a name, going by its two ends alone.
    /// </summary>
    public static bool MayExpandTo(string word, string name)
    {
        int first = word.AsSpan().IndexOfAny('$', '%');
        if (first < 0)
            return word == name;
        int last = word.AsSpan().LastIndexOfAny(")}%$");
        // The name of `$X` follows its dollar sign.
        int after = Math.Min(word[last] == '$' ? last + 2 : last + 1, word.Length);
        return name.AsSpan().StartsWith(word.AsSpan(0, first)) && name.AsSpan().EndsWith(word.AsSpan(after));
    }

    /// <summary>Splits an unexpanded text at the blanks outside its references.</summary>
    public static IEnumerable<string> UnexpandedWords(string text)
    {
        int start = 0;
        while (start < text.Length)
        {
            int length = MakeParser.IndexOutside(text.AsSpan(start), " \t");
            int end = length < 0 ? text.Length : start + length;
            if (end > start)
                yield return text[start..end];
            start = end + 1;
        }
    }

    /// <summary>
    /// Splits the inside of a reference into a function's name and its unexpanded arguments. Null for a variable.
    /// </summary>
    public static (string Name, List<string> Arguments)? AsCall(string reference)
    {
        int blank = reference.AsSpan().IndexOfAny(' ', '\t');
        if (blank <= 0 || !reference.Take(blank).All(c => char.IsAsciiLetterLower(c) || c == '-'))
            return null;
        string name = reference[..blank];
        string rest = reference[blank..].TrimStart();
        int most = MostArguments(name);
        List<string> arguments = [];
        // The last argument keeps any further commas.
        while (arguments.Count + 1 < most)
        {
            int comma = MakeParser.IndexOutside(rest, ",");
            if (comma < 0)
                break;
            arguments.Add(rest[..comma]);
            rest = rest[(comma + 1)..];
        }
        arguments.Add(rest);
        return (name, arguments);
    }

    /// <summary>Reads <c>NAME:from=to</c> as the arguments of the <c>patsubst</c> that it stands for.</summary>
    public static (string Name, string From, string To)? AsSubstitution(string reference)
    {
        int colon = MakeParser.IndexOutside(reference, ":");
        if (colon < 0 || reference[(colon + 1)..].Split('=', 2) is not [var from, var to])
            return null;
        string name = reference[..colon];
        return from.Contains('%') ? (name, from, to) : (name, "%" + from, "%" + to);
    }

    /// <summary>Null for any function that needs more than its expanded arguments.</summary>
    public static string? Apply(string function, IReadOnlyList<string> arguments) => (function, arguments) switch
    {
        ("subst", [var from, var to, var text]) => from.Length == 0 ? text + to : text.Replace(from, to),
        ("patsubst", [var from, var to, var text]) => Map(text, word => Substitute(from, to, word)),
        ("strip", [var text]) => Map(text, word => word),
        ("findstring", [var part, var text]) => text.Contains(part) ? part : "",
        ("filter", [var patterns, var text]) => Map(text, word => MatchesAny(patterns, word) ? word : ""),
        ("filter-out", [var patterns, var text]) => Map(text, word => MatchesAny(patterns, word) ? "" : word),
        ("sort", [var text]) => string.Join(' ', Words(text).Distinct().Order(StringComparer.Ordinal)),
        ("word", [var index, var text]) => Words(text).ElementAtOrDefault(Number(index) - 1) ?? "",
        ("wordlist", [var first, var last, var text]) => WordList(text, Number(first), Number(last)),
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

    /// <summary>
    /// About how many characters <see cref="Apply"/> would write or compare, beyond one pass over its arguments.
    /// </summary>
    public static long ExtraCost(string function, IReadOnlyList<string> arguments) => (function, arguments) switch
    {
        ("subst", [[_, ..] from, var to, var text]) => (long)text.AsSpan().Count(from) * to.Length,
        ("patsubst", [var from, var to, var text]) => (long)Words(text).Length * (from.Length + to.Length),
        ("filter" or "filter-out" or "addprefix" or "addsuffix", [var each, var text]) =>
            (long)Words(text).Length * each.Length,
        _ => 0,
    };

    /// <summary>What the <c>%</c> of a pattern stands for in a word; null where the word does not match.</summary>
    public static string? Stem(string pattern, string word)
    {
        int sign = pattern.IndexOf('%');
        if (sign < 0)
            return pattern == word ? "" : null;
        var before = pattern.AsSpan(0, sign);
        var after = pattern.AsSpan(sign + 1);
        bool matches = word.Length >= before.Length + after.Length
            && word.AsSpan().StartsWith(before)
            && word.AsSpan().EndsWith(after);
        return matches ? word[before.Length..^after.Length] : null;
    }

    // Just past the closing bracket, or else the end of the text. Only brackets of the same kind count.
    private static int EndOfReference(string text, int inside, char open)
    {
        char close = open == '(' ? ')' : '}';
        int depth = 1;
        for (int i = inside; i < text.Length; i++)
        {
            if (text[i] == open)
                depth++;
            else if (text[i] == close)
                depth--;
            if (depth == 0)
                return i + 1;
        }
        return text.Length;
    }

    private static int MostArguments(string function) => function switch
    {
        "call" or "or" or "and" => int.MaxValue,
        "intcmp" => 5,
        "subst" or "patsubst" or "wordlist" or "if" or "foreach" or "let" => 3,
        "findstring" or "filter" or "filter-out" or "word" or "addprefix" or "addsuffix" or "join" => 2,
        _ => 1,
    };

    private static string Substitute(string from, string to, string word)
    {
        if (Stem(from.Trim(), word) is not { } stem)
            return word;
        // Where the pattern has no `%`, one in the replacement is plain text.
        return from.Contains('%') ? string.Join(stem, to.Split('%', 2)) : to;
    }

    private static bool MatchesAny(string patterns, string word) =>
        Words(patterns).Any(pattern => Stem(pattern, word) is not null);

    private static string WordList(string text, int first, int last) =>
        string.Join(' ', Words(text).Take(last).Skip(first - 1));

    // A word that changes to nothing is dropped.
    private static string Map(string text, Func<string, string> change) =>
        string.Join(' ', Words(text).Select(change).Where(word => word.Length > 0));

    private static int Number(string text) => (int)Math.Clamp(CNumber.Parse(text, 10).Saturated, 0, int.MaxValue);
}
