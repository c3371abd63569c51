namespace Kconfig.Model;

/// <summary>Finds symbols by words of their names, prompts and help. Keep one to search repeatedly: making it reads all the help.</summary>
internal sealed class SymbolSearch(KconfigTree tree)
{
    private const int ExactName = 1 << 20;

    private readonly Entry[] entries = [.. tree.Symbols.Select(symbol => new Entry(symbol, symbol.Name.ToUpperInvariant(),
        string.Join('\n', symbol.Nodes.Select(node => node.Prompt)).ToUpperInvariant(),
        string.Join('\n', symbol.Nodes.Select(node => node.HelpSource.Text)).ToUpperInvariant()))];

    /// <summary>The symbols in which every word occurs, in any order and case. Matches in the name come first, and those only in the help last.</summary>
    public IReadOnlyList<Symbol> Find(string query)
    {
        string[] words = [.. query.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.Length > tree.Prefix.Length && word.StartsWith(tree.Prefix, StringComparison.Ordinal) ? word[tree.Prefix.Length..] : word)];
        string joined = string.Join('_', words);
        List<(int Score, int Index)> found = [];
        for (int i = 0; i < entries.Length && words.Length > 0; i++)
        {
            int score = 0, each = 1;
            for (int w = 0; w < words.Length && each > 0; w++)
                score += each = Score(entries[i], words[w]);
            if (each > 0)
                found.Add((Rank(entries[i], entries[i].Name == joined ? ExactName : score), i));
        }
        found.Sort((a, b) => a.Score != b.Score ? b.Score.CompareTo(a.Score) : a.Index.CompareTo(b.Index));
        return found.ConvertAll(match => entries[match.Index].Symbol);
    }

    // Among equal scores, a symbol with a prompt comes first, and then the shorter name.
    private static int Rank(Entry entry, int score) => score * 128 + (entry.Symbol.HasPrompt ? 64 : 0) - Math.Min(entry.Name.Length, 63);

    private static int Score(Entry entry, string word) =>
        Match(entry.Name, word) is > 0 and var inName ? 4 + 2 * inName
        : Match(entry.Prompt, word) is > 0 and var inPrompt ? 2 + 2 * inPrompt
        : entry.Help.Contains(word) ? 1 : 0;

    // 3 for a whole word, 2 for the start of one, and 1 anywhere else.
    private static int Match(string text, string word)
    {
        int best = 0;
        for (int at = text.IndexOf(word, StringComparison.Ordinal); at >= 0; at = text.IndexOf(word, at + 1, StringComparison.Ordinal))
        {
            bool starts = at == 0 || !char.IsLetterOrDigit(text[at - 1]);
            bool ends = at + word.Length == text.Length || !char.IsLetterOrDigit(text[at + word.Length]);
            best = Math.Max(best, !starts ? 1 : ends ? 3 : 2);
        }
        return best;
    }

    private readonly record struct Entry(Symbol Symbol, string Name, string Prompt, string Help);
}
