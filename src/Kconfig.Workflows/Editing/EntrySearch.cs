using System.Text.RegularExpressions;
using Kconfig.Model;

namespace Kconfig.Workflows.Editing;

/// <summary>Adds menus, and patterns for names, to what <see cref="SymbolSearch"/> finds.</summary>
internal sealed class EntrySearch(KconfigTree tree)
{
    private readonly SymbolSearch symbols = new(tree);
    private readonly MenuNode[] menus = [.. tree.Root.Descendants().Where(HasTitle)];

    /// <summary>Only a menu whose title was typed in full comes before the symbols.</summary>
    public List<MenuNode> Find(string query, Func<Symbol, MenuNode> entryOf)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        string[] words = query.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        if (words.Length == 0)
            return [];

        var titled = menus.Where(menu => words.All(word => menu.Prompt!.Contains(word, AnyCase)));
        var byExactTitle = titled.ToLookup(menu => menu.Prompt!.Equals(query, AnyCase));
        IEnumerable<Symbol> found = symbols.Find(query);
        if (words.Length == 1 && query.AsSpan().ContainsAny("^$*|["))
            found = Matching(query).Union(found);
        return [.. byExactTitle[true], .. found.Select(entryOf), .. byExactTitle[false]];
    }

    private static bool HasTitle(MenuNode node) => node is { Kind: NodeKind.Menu or NodeKind.Choice, Prompt: not null };

    private List<Symbol> Matching(string pattern)
    {
        try
        {
            var regex = new Regex(pattern, RegexOptions.IgnoreCase, TimeSpan.FromMilliseconds(100));
            var matching = tree.Symbols.Where(symbol => regex.IsMatch(symbol.Name));
            return [.. matching.OrderBy(symbol => symbol.Name, StringComparer.Ordinal)];
        }
        catch (Exception e) when (e is RegexParseException or RegexMatchTimeoutException)
        {
            // A pattern is often unfinished while it is typed.
            return [];
        }
    }
}
