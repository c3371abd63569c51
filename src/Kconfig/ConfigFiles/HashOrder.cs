using Kconfig.Dialects;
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

    /// <summary>The symbols and the choices.</summary>
    public static Symbol[] Of(KconfigTree tree)
    {
        if (tree.Dialect.HashBuckets == 0)
            return [.. tree.SymbolList];
        Symbol[] symbols = [.. tree.SymbolList, .. tree.ChoiceList, .. tree.BuiltInList];
        long[] keys = Array.ConvertAll(symbols, symbol => SortKey(symbol, tree));
        Array.Sort(keys, symbols);
        return symbols;
    }

    // Within a bucket, the symbol first mentioned last comes first. The tool's own are mentioned before all others.
    private static long SortKey(Symbol symbol, KconfigTree tree)
    {
        long bucket = Bucket(symbol.Name, tree.Dialect);
        return (bucket << 32) - (tree.BuiltInList.Contains(symbol) ? 0 : symbol.Id);
    }

    private static long Bucket(string name, Dialect dialect)
    {
        if (name.Length == 0)
            return dialect.HashesBySum ? dialect.HashBuckets : 0;
        uint hash = dialect.HashesBySum ? (uint)name.Sum(c => c) : Fnv(name);
        return hash % (uint)dialect.HashBuckets;
    }

    private static uint Fnv(string name)
    {
        uint hash = FnvOffsetBasis;
        foreach (char c in name)
            hash = (hash ^ c) * FnvPrime;
        return hash;
    }
}
