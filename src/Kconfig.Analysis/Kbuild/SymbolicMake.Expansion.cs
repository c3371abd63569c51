using Kconfig.Analysis.Presence;
using Kconfig.Make;
using Kconfig.Text;

namespace Kconfig.Analysis.Kbuild;

// Turning text with references into words, within a budget.
internal sealed partial class SymbolicMake
{
    private const int MostSteps = 2_000_000;
    private const int MostWords = 50_000;

    // In characters, beyond its text.
    private const int CostOfWord = 8;

    private int steps;
    private long characters;

    // Once a Makefile has handled this much text, all else in it is unknown.
    private bool IsSpent => characters > Limits.MacroText;

    // A line break becomes a word of its own, so that it lasts until an $(eval).
    private static string MarkLines(string literal) => literal.Replace("\n", " \r ");

    private List<Word> Expand(string text)
    {
        if (!CanAfford(text.Length))
            return Unknown();
        if (!text.Contains('$'))
            return Charged(PlainWords(text));
        steps++;
        if (steps > MostSteps || depth > MostDepth)
            return Unknown();
        depth++;
        var words = ExpandPieces(text);
        depth--;
        // A list that is assigned to itself twice over doubles each time.
        return words.Count > MostWords ? Unknown() : words;
    }

    private List<Word> PlainWords(string text)
    {
        List<Word> words = [];
        foreach (string word in MakeText.Words(MarkLines(text)))
            words.Add(Plain(word));
        return words;
    }

    private List<Word> ExpandPieces(string text)
    {
        List<Word> words = [];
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
        return words;
    }

    private bool CanAfford(long length)
    {
        characters += length;
        return !IsSpent;
    }

    private List<Word> Charged(List<Word> words)
    {
        long cost = words.Sum(word => (long)word.Text.Length + CostOfWord);
        return CanAfford(cost) ? words : Unknown();
    }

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
        var names = conditions.Alternatives(Expand(reference));
        return [.. names.SelectMany(option => conditions.Under(option.When, Lookup(option.Text)))];
    }
}
