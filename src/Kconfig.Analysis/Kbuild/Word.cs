using Kconfig.Analysis.Presence;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

/// <summary>A word of a Makefile's value, which is there only under a condition.</summary>
internal readonly record struct Word(string Text, Condition When, Location Origin)
{
    /// <summary>Stands in a word for what could not be worked out, such as the output of a command.</summary>
    public const string Hole = "\u0001";

    public bool IsKnown => !HasHole(Text);

    public static bool HasHole(string text) => text.Contains(Hole[0]);
}

/// <summary>What lists of words come to, over all configurations.</summary>
internal static class WordLogic
{
    public const int MostAlternatives = 64;
    private const int MostCombinations = 4 * MostAlternatives;

    /// <summary>The whole texts that a list can be. Exactly one of them holds.</summary>
    public static List<(string Text, Condition When)> Alternatives(this Conditions conditions, List<Word> words)
    {
        List<(string Text, Condition When)> all = [("", Condition.Always)];
        foreach (var word in words)
        {
            List<(string Text, Condition When)> longer = [];
            foreach (var (text, when) in all)
            {
                longer.Add((text.Length == 0 ? word.Text : $"{text} {word.Text}", conditions.And(when, word.When)));
                longer.Add((text, conditions.And(when, conditions.Not(word.When))));
            }
            all = longer.FindAll(option => option.When != Condition.Never);
            if (all.Count > MostAlternatives)
                return [(Word.Hole, Condition.Always)];
        }
        return all;
    }

    /// <summary>The whole texts that several lists can be at once.</summary>
    public static List<(string[] Texts, Condition When)> Combinations(this Conditions conditions, IEnumerable<List<Word>> lists)
    {
        List<(string[] Texts, Condition When)> all = [([], Condition.Always)];
        foreach (var list in lists)
        {
            var options = conditions.Alternatives(list);
            if (all.Count * options.Count > MostCombinations)
                options = [(Word.Hole, Condition.Always)];
            var longer =
                from some in all
                from option in options
                let both = conditions.And(some.When, option.When)
                where both != Condition.Never
                select ((string[])[.. some.Texts, option.Text], both);
            all = [.. longer];
        }
        return all;
    }

    /// <summary>A hole alone may be empty, which gives an unknown named <paramref name="what"/>.</summary>
    public static Condition IsNotEmpty(this Conditions conditions, List<Word> words, string what) =>
        conditions.Any(words.Select(word => word.Text == Word.Hole ? conditions.And(word.When, Conditions.Unknown(what)) : word.When));

    /// <summary>The words with one more condition on each, less those that it rules out.</summary>
    public static List<Word> Under(this Conditions conditions, Condition condition, IEnumerable<Word> words, List<Word>? into = null)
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
