using Kconfig.Model;

namespace Kconfig.ConfigFiles;

/// <summary>
/// The order in which the C tools list symbols in generated files: that of their hash table. It carries no meaning, but matching it
/// keeps a header identical, and so keeps <c>ccache</c> warm, when a build changes from one tool to the other.
/// </summary>
internal static class HashOrder
{
    /// <summary>The defined symbols and the named choices.</summary>
    public static Symbol[] Of(KconfigTree tree)
    {
        if (tree.Dialect.HashBuckets == 0)
            return [.. tree.SymbolList];
        Symbol[] symbols = [.. tree.SymbolList, .. tree.ChoiceList.Where(choice => choice.Name.Length > 0)];
        // Within a bucket, the symbol first mentioned last comes first.
        Array.Sort(Array.ConvertAll(symbols, symbol => ((long)(Fnv(symbol.Name) % (uint)tree.Dialect.HashBuckets) << 32) - symbol.Id), symbols);
        return symbols;
    }

    private static uint Fnv(string name)
    {
        uint hash = 2166136261;
        foreach (char c in name)
            hash = (hash ^ c) * 16777619;
        return hash;
    }
}
