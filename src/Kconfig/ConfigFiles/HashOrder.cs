using Kconfig.Model;

namespace Kconfig.ConfigFiles;

/// <summary>
/// The order in which the C tools list symbols in generated files: that of their hash table. It carries no meaning,
/// but matching it keeps a header identical, and so keeps <c>ccache</c> warm, when a build changes from one tool to
/// the other.
/// </summary>
internal static class HashOrder
{
    private const uint FnvOffsetBasis = 2166136261;
    private const uint FnvPrime = 16777619;

    /// <summary>The defined symbols and the named choices.</summary>
    public static Symbol[] Of(KconfigTree tree)
    {
        if (tree.Dialect.HashBuckets == 0)
            return [.. tree.SymbolList];
        Symbol[] symbols = [.. tree.SymbolList, .. tree.ChoiceList.Where(choice => choice.Name.Length > 0)];
        long[] keys = Array.ConvertAll(symbols, symbol => SortKey(symbol, (uint)tree.Dialect.HashBuckets));
        Array.Sort(keys, symbols);
        return symbols;
    }

    // Within a bucket, the symbol first mentioned last comes first.
    private static long SortKey(Symbol symbol, uint buckets)
    {
        long bucket = Fnv(symbol.Name) % buckets;
        return (bucket << 32) - symbol.Id;
    }

    private static uint Fnv(string name)
    {
        uint hash = FnvOffsetBasis;
        foreach (char c in name)
            hash = (hash ^ c) * FnvPrime;
        return hash;
    }
}
