using System.Globalization;
using Kconfig.Make;

namespace Kconfig.Analysis.Sources;

// References and make's functions.
internal sealed partial class SymbolicMake
{
    private List<Word> Resolve(string reference)
    {
        if (MakeText.AsCall(reference) is var (function, arguments))
            return Call(function, arguments);
        if (MakeText.AsSubstitution(reference) is var (name, from, to))
            return Call("patsubst", [from, to, $"$({name})"]);
        return !reference.Contains('$') ? Value(reference)
            : [.. Alternatives(Expand(reference))
                .SelectMany(option => Under(option.When, option.Text.Contains(Word.Hole) ? [Plain(Hole)] : Value(option.Text)))];
    }

    private List<Word> Call(string function, List<string> raw)
    {
        List<Word> At(int index) => index < raw.Count ? Expand(raw[index]) : [];
        switch (function)
        {
            case "if":
                var test = IsNotEmpty(At(0), raw[0]);
                return [.. Guarded(test, () => At(1)), .. Guarded(conditions.Not(test), () => At(2))];
            case "or" or "and":
                var first = At(0);
                var filled = IsNotEmpty(first, raw[0]);
                return raw.Count == 1
                    ? first
                    : [.. function == "or" ? first : [], .. Guarded(function == "or" ? conditions.Not(filled) : filled, () => Call(function, raw[1..]))];
            case "foreach" when raw.Count == 3:
                return [.. At(1).SelectMany(word => Guarded(word.When, () => With([(raw[0].Trim(), [word with { When = Condition.Always }])], () => At(2))))];
            case "call":
                List<(string, List<Word>)> parameters = [.. Enumerable.Range(1, 9).Select(i => (i.ToString(CultureInfo.InvariantCulture), At(i)))];
                return At(0) is [var macro] && Defines(macro.Text) ? With(parameters, () => Value(macro.Text)) : [Plain(Hole)];
            case "eval":
                foreach (var (text, when) in Alternatives(At(0)))
                {
                    HasGaps |= text.Contains(Word.Hole);
                    Execute([.. MakeParser.Parse(new SourceFile(here.File.Name, RawText.Encode(text.Replace('\r', '\n'))))
                        .Select(statement => statement with { Location = here })], conditions.And(active, when));
                }
                return [];
            case "wildcard":
                return [.. At(0).SelectMany(word => (word.IsKnown ? files.Matching(word.Text) : [Hole]).Select(path => word with { Text = path }))];
            case "error" or "warning" or "info":
                return [];
            case "sort" or "strip" or "abspath" or "realpath":
                return At(0);
            case "filter" or "filter-out" when raw.Count == 2:
                var patterns = At(0);
                return [.. At(1).SelectMany(word => Filter(word, patterns, keep: function == "filter"))];
            default:
                return Transform(function, [.. raw.Select((_, i) => At(i))]);
        }
    }

    private List<Word> Filter(Word word, List<Word> patterns, bool keep)
    {
        var matches = conditions.Any(patterns.Select(pattern =>
            !pattern.IsKnown || !word.IsKnown ? conditions.And(pattern.When, Conditions.Unknown($"a filter on {word.Text.Replace(Word.Hole, '?')}"))
            : MakeText.Stem(pattern.Text, word.Text) is null ? Condition.Never : pattern.When));
        return Under(keep ? matches : conditions.Not(matches), [word]);
    }

    private List<Word> Transform(string function, List<List<Word>> arguments)
    {
        string Apply(string[] texts) => MakeText.Apply(function, texts) is { } result
            ? texts.Any(text => text.Contains(Word.Hole)) && !result.Contains(Word.Hole) ? Hole : result
            : Hole;
        // These treat each word by itself, so a long list need not be taken in all its combinations.
        return function is "patsubst" or "subst" or "addprefix" or "addsuffix" or "dir" or "notdir" or "basename" or "suffix" && arguments[0].Count > 0
            ? [.. Combinations(arguments[..^1]).SelectMany(others => Under(others.When,
                arguments[^1].SelectMany(word => MakeText.Words(Apply([.. others.Texts, word.Text])).Select(text => word with { Text = text }))))]
            : [.. Combine(arguments, Apply)];
    }
}
