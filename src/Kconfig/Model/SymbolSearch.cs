namespace Kconfig.Model;

/// <summary>
/// Finds symbols by words of their names, prompts and help. Keep one to search repeatedly: making it reads all the
/// help.
/// </summary>
public sealed class SymbolSearch(KconfigTree tree)
{
    private const int ExactName = 1 << 20;
    private const int HeadBonus = 1 << 16;
    private const int PromptBonus = 64;

    // A head has at least one in this many of the followers of the match that has most.
    private const int HeadShare = 4;

    private readonly Entry[] entries = [.. tree.Symbols.Select(EntryFor)];

    // How a word occurs in a text, from worst to best. The numbers go into the score.
    private enum Fit
    {
        None = 0,
        Inside = 1,
        StartOfWord = 2,
        WholeWord = 3,
    }

    /// <summary>
    /// The symbols in which every word occurs, in any order and case. An exact name comes first, and then the options
    /// from which other matches hang. Of the rest, matches in the name come first, and those only in the help last.
    /// </summary>
    public IReadOnlyList<Symbol> Find(string query)
    {
        string[] typed = query.ToUpperInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string[] words = [.. typed.Select(WithoutPrefix)];
        string asName = string.Join('_', words);
        var heads = Heads(Closest(words));
        List<Match> found = [];
        for (int i = 0; i < entries.Length; i++)
        {
            var entry = entries[i];
            int score = TotalScore(entry, words);
            if (score == 0)
                continue;
            if (entry.Name == asName)
                found.Add(new Match(i, Rank(entry, ExactName)));
            else if (heads.Contains(entry.Symbol))
                found.Add(new Match(i, Rank(HeadBonus + score)));
            else
                found.Add(new Match(i, Rank(entry, score)));
        }
        found.Sort(BestFirst);
        return found.ConvertAll(match => entries[match.Index].Symbol);
    }

    private static Entry EntryFor(Symbol symbol)
    {
        string prompts = string.Join('\n', symbol.Nodes.Select(node => node.Prompt));
        string help = string.Join('\n', symbol.Nodes.Select(node => node.HelpSource.Text));
        return new Entry(symbol, symbol.Name.ToUpperInvariant(), prompts.ToUpperInvariant(), help.ToUpperInvariant());
    }

    private string WithoutPrefix(string word)
    {
        bool hasPrefix = word.Length > tree.Prefix.Length && word.StartsWith(tree.Prefix, StringComparison.Ordinal);
        return hasPrefix ? word[tree.Prefix.Length..] : word;
    }

    // The symbols that have every word in a name or prompt: as whole words, if any do.
    private List<Symbol> Closest(string[] words)
    {
        List<Symbol> whole = [];
        List<Symbol> partial = [];
        foreach (var entry in entries)
        {
            var worst = Fit.WholeWord;
            for (int i = 0; i < words.Length && worst != Fit.None; i++)
            {
                int fit = Math.Max((int)BestFit(entry.Name, words[i]), (int)BestFit(entry.Prompt, words[i]));
                worst = (Fit)Math.Min((int)worst, fit);
            }
            if (worst == Fit.WholeWord)
                whole.Add(entry.Symbol);
            else if (worst != Fit.None)
                partial.Add(entry.Symbol);
        }
        return whole.Count > 0 ? whole : partial;
    }

    // The options on which many of the others depend.
    private static HashSet<Symbol> Heads(List<Symbol> matches)
    {
        var all = matches.ToHashSet();
        var options = matches.Where(symbol => symbol.HasPrompt).ToHashSet();
        Dictionary<Symbol, int> followers = [];
        foreach (var match in matches)
        {
            var needed = match.Dependencies?.Symbols() ?? [];
            foreach (var head in needed.Select(OptionFor).OfType<Symbol>().Distinct().Where(head => head != match))
                followers[head] = followers.GetValueOrDefault(head) + 1;
        }
        int most = followers.Values.DefaultIfEmpty().Max();
        return [.. followers.Keys.Where(head => followers[head] * HeadShare >= most)];

        // What hangs from a core without a prompt hangs, for the user, from the first option that selects that core.
        Symbol? OptionFor(Symbol needed)
        {
            if (options.Contains(needed))
                return needed;
            if (needed.HasPrompt || !all.Contains(needed))
                return null;
            return needed.SelectedBy.Select(select => select.Node.Symbol!).FirstOrDefault(options.Contains);
        }
    }

    private static int BestFirst(Match a, Match b) =>
        a.Rank != b.Rank ? b.Rank.CompareTo(a.Rank) : a.Index.CompareTo(b.Index);

    // Among equal scores, a symbol with a prompt comes first, and then the shorter name.
    private static int Rank(Entry entry, int score)
    {
        int bonus = entry.Symbol.HasPrompt ? PromptBonus : 0;
        int lengthPenalty = Math.Min(entry.Name.Length, PromptBonus - 1);
        return Rank(score) + bonus - lengthPenalty;
    }

    // Among equal scores, the order of the menus holds.
    private static int Rank(int score) => score * 2 * PromptBonus;

    // 0 unless every word occurs.
    private static int TotalScore(Entry entry, string[] words)
    {
        int total = 0;
        foreach (string word in words)
        {
            int score = Score(entry, word);
            if (score == 0)
                return 0;
            total += score;
        }
        return total;
    }

    // 6 to 10 in the name, 4 to 8 in a prompt, and 1 in the help.
    private static int Score(Entry entry, string word)
    {
        var inName = BestFit(entry.Name, word);
        if (inName != Fit.None)
            return 4 + 2 * (int)inName;
        var inPrompt = BestFit(entry.Prompt, word);
        if (inPrompt != Fit.None)
            return 2 + 2 * (int)inPrompt;
        return entry.Help.Contains(word) ? 1 : 0;
    }

    private static Fit BestFit(string text, string word)
    {
        var best = Fit.None;
        int at = text.IndexOf(word, StringComparison.Ordinal);
        while (at >= 0)
        {
            var fit = FitAt(text, at, at + word.Length);
            if (fit > best)
                best = fit;
            at = text.IndexOf(word, at + 1, StringComparison.Ordinal);
        }
        return best;
    }

    private static Fit FitAt(string text, int start, int end)
    {
        if (start > 0 && char.IsLetterOrDigit(text[start - 1]))
            return Fit.Inside;
        return end < text.Length && char.IsLetterOrDigit(text[end]) ? Fit.StartOfWord : Fit.WholeWord;
    }

    private readonly record struct Entry(Symbol Symbol, string Name, string Prompt, string Help);

    private readonly record struct Match(int Index, int Rank);
}
