using System.Globalization;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Presence;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

// References and make's functions.
internal sealed partial class SymbolicMake
{
    private const int MostSteps = 2_000_000, MostWords = 50_000, CostOfWord = 8;

    private int steps;
    private long characters;

    // Once a Makefile has handled this much text, all else in it is unknown.
    private bool IsSpent => characters > Limits.MacroText;

    private List<Word> Expand(string text)
    {
        // A line break becomes a word of its own, so that it lasts until an $(eval).
        static string MarkLines(string literal) => literal.Replace("\n", " \r ");

        if (!CanAfford(text.Length))
            return Unknown();
        List<Word> words = [];
        if (!text.Contains('$'))
        {
            foreach (string word in MakeText.Words(MarkLines(text)))
                words.Add(Plain(word));
            return Charged(words);
        }
        if (++steps > MostSteps || depth > MostDepth)
            return Unknown();
        depth++;
        // The pieces of the word being read, which no blank has ended yet.
        List<List<Word>> joined = [];
        foreach (var (piece, isReference) in MakeText.Pieces(text))
        {
            if (isReference)
            {
                joined.Add(IsSpent ? Unknown() : Charged(Resolve(piece)));
                continue;
            }
            string[] parts = MarkLines(piece).Split(' ', '\t');
            for (int i = 0; i < parts.Length; i++)
            {
                if (i > 0)
                    EndWord(joined, words);
                if (parts[i].Length > 0)
                    joined.Add([Plain(parts[i])]);
            }
        }
        EndWord(joined, words);
        depth--;
        // A list that is assigned to itself twice over doubles each time.
        return words.Count > MostWords ? Unknown() : words;
    }

    private bool CanAfford(long length)
    {
        characters += length;
        return !IsSpent;
    }

    private List<Word> Charged(List<Word> words) => CanAfford(words.Sum(word => (long)word.Text.Length + CostOfWord)) ? words : Unknown();

    private Word Plain(string text) => new(text, Condition.Always, here);

    private List<Word> Unknown() => [Plain(Word.Hole)];

    private void EndWord(List<List<Word>> joined, List<Word> words)
    {
        if (joined is [var only])
            words.AddRange(only);
        else if (joined.Count > 1)
            words.AddRange(Combine(joined, texts => string.Concat(texts)));
        joined.Clear();
    }

    /// <summary>Applies a function of whole texts to every combination that the conditions allow.</summary>
    private IEnumerable<Word> Combine(List<List<Word>> arguments, Func<string[], string> apply) =>
        from combination in conditions.Combinations(arguments)
        from text in MakeText.Words(apply(combination.Texts))
        select new Word(text, combination.When, here);

    private List<Word> Resolve(string reference)
    {
        if (MakeText.AsCall(reference) is var (function, arguments))
            return Call(function, arguments);
        if (MakeText.AsSubstitution(reference) is var (name, from, to))
            return Call("patsubst", [from, to, $"$({name})"]);
        if (!reference.Contains('$'))
            return Value(reference);
        return [.. conditions.Alternatives(Expand(reference)).SelectMany(option => conditions.Under(option.When, Lookup(option.Text)))];
    }

    private List<Word> Call(string function, List<string> raw)
    {
        List<Word> At(int index) => index < raw.Count ? Expand(raw[index]) : [];
        switch (function)
        {
            case "if":
                var test = conditions.IsNotEmpty(At(0), raw[0]);
                return [.. Guarded(test, () => At(1)), .. Guarded(conditions.Not(test), () => At(2))];
            case "or" or "and" when raw.Count == 1:
                return At(0);
            case "or":
                var first = At(0);
                return [.. first, .. Guarded(conditions.Not(conditions.IsNotEmpty(first, raw[0])), () => Call(function, raw[1..]))];
            case "and":
                return Guarded(conditions.IsNotEmpty(At(0), raw[0]), () => Call(function, raw[1..]));
            case "foreach" when raw.Count == 3:
                List<Word> Body(Word word) => With([(raw[0].Trim(), [word with { When = Condition.Always }])], () => At(2));
                return [.. At(1).SelectMany(word => Guarded(word.When, () => Body(word)))];
            case "call":
                List<(string, List<Word>)> parameters = [.. Enumerable.Range(1, 9).Select(i => (i.ToString(CultureInfo.InvariantCulture), At(i)))];
                return At(0) is [var macro] && Defines(macro.Text) ? With(parameters, () => Value(macro.Text)) : Unknown();
            case "eval":
                Eval(At(0));
                return [];
            case "wildcard":
                return [.. At(0).SelectMany(Wildcard)];
            case "error" or "warning" or "info":
                return [];
            case "sort" or "strip" or "abspath" or "realpath":
                return At(0);
            case "filter" or "filter-out" when raw.Count == 2:
                var (patterns, list) = (At(0), At(1));
                return CanAfford((long)patterns.Count * list.Count)
                    ? [.. list.SelectMany(word => Filter(word, patterns, keep: function == "filter"))]
                    : Unknown();
            default:
                return Transform(function, raw.ConvertAll(Expand));
        }
    }

    // Whatever the expansion assigns, it assigns under the condition too.
    private List<Word> Guarded(Condition condition, Func<List<Word>> expand)
    {
        if (condition == Condition.Never)
            return [];
        var outer = active;
        active = conditions.And(outer, condition);
        var words = conditions.Under(condition, expand());
        active = outer;
        return words;
    }

    private void Eval(List<Word> words)
    {
        foreach (var (text, when) in conditions.Alternatives(words))
        {
            HasGaps |= Word.HasHole(text);
            var statements = MakeParser.Parse(new SourceFile(here.File.Name, RawText.Encode(text.Replace('\r', '\n'))));
            Execute(statements.ConvertAll(statement => statement with { Location = here }), conditions.And(active, when));
        }
    }

    private IEnumerable<Word> Wildcard(Word pattern) =>
        pattern.IsKnown ? files.Matching(pattern.Text).Select(path => pattern with { Text = path }) : [pattern with { Text = Word.Hole }];

    private List<Word> Filter(Word word, List<Word> patterns, bool keep)
    {
        Condition Matches(Word pattern)
        {
            if (!pattern.IsKnown || !word.IsKnown)
                return conditions.And(pattern.When, Conditions.Unknown($"a filter on {word.Text.Replace(Word.Hole, "?")}"));
            return MakeText.Stem(pattern.Text, word.Text) is null ? Condition.Never : pattern.When;
        }
        var matches = conditions.Any(patterns.Select(Matches));
        return conditions.Under(keep ? matches : conditions.Not(matches), [word]);
    }

    private List<Word> Transform(string function, List<List<Word>> arguments)
    {
        // These treat each word by itself, so a long list need not be taken in all its combinations.
        bool isWordByWord = function is "patsubst" or "subst" or "addprefix" or "addsuffix" or "dir" or "notdir" or "basename" or "suffix";
        if (!isWordByWord || arguments[0].Count == 0)
            return [.. Combine(arguments, texts => Apply(function, texts))];
        List<Word> words = [];
        foreach (var (others, when) in conditions.Combinations(arguments[..^1]))
        {
            var results =
                from word in arguments[^1]
                from text in MakeText.Words(Apply(function, [.. others, word.Text]))
                select word with { Text = text };
            conditions.Under(when, results, into: words);
        }
        return words;
    }

    // A hole that goes in must come out, or the result would pass for known.
    private string Apply(string function, string[] texts)
    {
        // Each character of the result may become a word.
        string? result = CanAfford(MakeText.ExtraCost(function, texts) * CostOfWord) ? MakeText.Apply(function, texts) : null;
        return result is null || (texts.Any(Word.HasHole) && !Word.HasHole(result)) ? Word.Hole : result;
    }
}
