using Kconfig.Analysis.Presence;

namespace Kconfig.Analysis.Kbuild;

/// <summary>A whole text that a list of words can be, and when it is that.</summary>
internal readonly record struct Alternative(string Text, Condition When);

/// <summary>A whole text for each of several lists, and when they all have theirs.</summary>
internal readonly record struct Combination(string[] Texts, Condition When);

/// <summary>What lists of words come to, over all configurations.</summary>
internal static class WordLogic
{
    public const int MostAlternatives = 64;
    private const int MostCombinations = 4 * MostAlternatives;

    /// <summary>The whole texts that a list can be. Exactly one of them holds.</summary>
    public static List<Alternative> Alternatives(this Conditions conditions, List<Word> words)
    {
        List<Alternative> all = [new("", Condition.Always)];
        foreach (var word in words)
        {
            List<Alternative> longer = [];
            foreach (var (text, when) in all)
            {
                string withWord = text.Length == 0 ? word.Text : $"{text} {word.Text}";
                longer.Add(new Alternative(withWord, conditions.And(when, word.When)));
                longer.Add(new Alternative(text, conditions.And(when, conditions.Not(word.When))));
            }
            all = longer.FindAll(option => option.When != Condition.Never);
            if (all.Count > MostAlternatives)
                return [new(Word.Hole, Condition.Always)];
        }
        return all;
    }

    /// <summary>The whole texts that several lists can be at once.</summary>
    public static List<Combination> Combinations(this Conditions conditions, IEnumerable<List<Word>> lists)
    {
        List<Combination> all = [new([], Condition.Always)];
        foreach (var list in lists)
        {
            var options = conditions.Alternatives(list);
            if (all.Count * options.Count > MostCombinations)
                options = [new(Word.Hole, Condition.Always)];
            var longer =
                from some in all
                from option in options
                let both = conditions.And(some.When, option.When)
                where both != Condition.Never
                select new Combination([.. some.Texts, option.Text], both);
            all = [.. longer];
        }
        return all;
    }

    /// <summary>A hole alone may be empty, which gives an unknown named <paramref name="what"/>.</summary>
    public static Condition IsNotEmpty(this Conditions conditions, List<Word> words, string what)
    {
        Condition HasText(Word word) =>
            word.Text == Word.Hole ? conditions.And(word.When, Conditions.Unknown(what)) : word.When;

        return conditions.Any(words.Select(HasText));
    }

    /// <summary>The words with one more condition on each, less those that it rules out.</summary>
    public static List<Word> Under(
        this Conditions conditions, Condition condition, IEnumerable<Word> words, List<Word>? into = null)
    {
        into ??= [];
        foreach (var word in words)
        {
            var when = conditions.And(condition, word.When);
            if (when != Condition.Never)
                into.Add(word with { When = when });
        }
        return into;
    }
}
