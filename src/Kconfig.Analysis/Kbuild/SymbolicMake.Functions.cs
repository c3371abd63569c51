using System.Globalization;
using Kconfig.Analysis.Presence;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

// Make's functions. They get their arguments raw, since some expand one only under a condition.
internal sealed partial class SymbolicMake
{
    private const int MostParameters = 9;

    private List<Word> Call(string function, List<string> raw) => function switch
    {
        "if" => If(raw),
        "or" => Or(raw),
        "and" => And(raw),
        "foreach" when raw.Count == 3 => ForEach(raw),
        "call" => CallMacro(raw),
        "eval" => Eval(Argument(raw, 0)),
        "wildcard" => [.. Argument(raw, 0).SelectMany(Wildcard)],
        "error" or "warning" or "info" => [],
        "sort" or "strip" or "abspath" or "realpath" => Argument(raw, 0),
        "filter" when raw.Count == 2 => Filter(raw, keep: true),
        "filter-out" when raw.Count == 2 => Filter(raw, keep: false),
        _ => Transform(function, raw.ConvertAll(Expand)),
    };

    private List<Word> Argument(List<string> raw, int index) => index < raw.Count ? Expand(raw[index]) : [];

    private List<Word> If(List<string> raw)
    {
        var test = conditions.IsNotEmpty(Argument(raw, 0), raw[0]);
        var then = Guarded(test, () => Argument(raw, 1));
        var otherwise = Guarded(conditions.Not(test), () => Argument(raw, 2));
        return [.. then, .. otherwise];
    }

    private List<Word> Or(List<string> raw)
    {
        var first = Argument(raw, 0);
        if (raw.Count == 1)
            return first;
        var isEmpty = conditions.Not(conditions.IsNotEmpty(first, raw[0]));
        var rest = Guarded(isEmpty, () => Or(raw[1..]));
        return [.. first, .. rest];
    }

    private List<Word> And(List<string> raw)
    {
        var first = Argument(raw, 0);
        if (raw.Count == 1)
            return first;
        return Guarded(conditions.IsNotEmpty(first, raw[0]), () => And(raw[1..]));
    }

    private List<Word> ForEach(List<string> raw)
    {
        string name = raw[0].Trim();
        List<Word> words = [];
        foreach (var word in Argument(raw, 1))
        {
            var variable = new Local(name, [word with { When = Condition.Always }]);
            List<Word> Body() => With([variable], () => Argument(raw, 2));
            words.AddRange(Guarded(word.When, Body));
        }
        return words;
    }

    private List<Word> CallMacro(List<string> raw)
    {
        List<Local> parameters = [];
        for (int i = 1; i <= MostParameters; i++)
            parameters.Add(new Local(i.ToString(CultureInfo.InvariantCulture), Argument(raw, i)));
        if (Argument(raw, 0) is not [var macro] || !Defines(macro.Text))
            return Unknown();
        return With(parameters, () => Value(macro.Text));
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

    private List<Word> Eval(List<Word> words)
    {
        foreach (var (text, when) in conditions.Alternatives(words))
        {
            HasGaps |= Word.HasHole(text);
            string lines = text.Replace('\r', '\n');
            var parsed = MakeParser.Parse(new SourceFile(here.File.Name, RawText.Encode(lines)));
            var statements = parsed.ConvertAll(statement => statement with { Location = here });
            Execute(statements, conditions.And(active, when));
        }
        return [];
    }

    private IEnumerable<Word> Wildcard(Word pattern)
    {
        if (!pattern.IsKnown)
            return [pattern with { Text = Word.Hole }];
        return files.Matching(pattern.Text).Select(path => pattern with { Text = path });
    }

    private List<Word> Filter(List<string> raw, bool keep)
    {
        var patterns = Argument(raw, 0);
        var list = Argument(raw, 1);
        if (!CanAfford((long)patterns.Count * list.Count))
            return Unknown();
        List<Word> words = [];
        foreach (var word in list)
        {
            var matches = conditions.Any(patterns.Select(pattern => Matches(pattern, word)));
            conditions.Under(keep ? matches : conditions.Not(matches), [word], into: words);
        }
        return words;
    }

    private Condition Matches(Word pattern, Word word)
    {
        if (!pattern.IsKnown || !word.IsKnown)
            return conditions.And(pattern.When, Conditions.Unknown($"a filter on {word.Text.Replace(Word.Hole, "?")}"));
        return MakeText.Stem(pattern.Text, word.Text) is null ? Condition.Never : pattern.When;
    }

    // These treat each word by itself, so a long list need not be taken in all its combinations.
    private static bool IsWordByWord(string function) =>
        function is "patsubst" or "subst" or "addprefix" or "addsuffix" or "dir" or "notdir" or "basename" or "suffix";

    private List<Word> Transform(string function, List<List<Word>> arguments)
    {
        if (!IsWordByWord(function) || arguments[0].Count == 0)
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

    private string Apply(string function, string[] texts)
    {
        // Each character of the result may become a word.
        if (!CanAfford(MakeText.ExtraCost(function, texts) * CostOfWord))
            return Word.Hole;
        if (MakeText.Apply(function, texts) is not { } result)
            return Word.Hole;
        // A hole that goes in must come out, or the result would pass for known.
        bool losesHole = texts.Any(Word.HasHole) && !Word.HasHole(result);
        return losesHole ? Word.Hole : result;
    }
}
