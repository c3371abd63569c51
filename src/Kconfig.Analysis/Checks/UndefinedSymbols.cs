using Kconfig.Analysis.Graph;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis.Checks;

/// <summary>Finds names that a Kconfig file uses and none defines.</summary>
internal static class UndefinedSymbols
{
    public static IEnumerable<Finding> Find(KconfigTree tree, ArchitectureNames architectures) =>
        from line in Lines(tree)
        from symbol in Edges.Named(line)
        where Edges.IsUndefinedName(symbol) && !IsUnquotedText(symbol, line)
        group line by symbol into uses
        select Describe(uses.Key, [.. uses], tree, architectures);

    /// <summary>Every attribute line of the tree, those of <c>if</c> blocks included.</summary>
    public static IEnumerable<Property> Lines(KconfigTree tree)
    {
        HashSet<MenuNode> seen = [];
        foreach (var entry in tree.Root.Descendants())
        {
            // The entry, and then the blocks around it that no earlier entry has led to.
            for (var node = entry; node is not null; node = node.Block)
            {
                if (!seen.Add(node))
                    break;
                foreach (var line in node.Properties)
                    yield return line;
            }
        }
    }

    private static Finding Describe(
        Symbol symbol, List<Property> uses, KconfigTree tree, ArchitectureNames architectures)
    {
        bool isDefinedElsewhere = architectures.Defined.Contains(symbol.Name);
        string message = isDefinedElsewhere
            ? $"{symbol} is defined only for other architectures"
            : $"{symbol} is not defined anywhere{tree.Suggest(symbol.Name)}";
        var otherPlaces = uses.Skip(1).Select(use => use.Location.ToString());
        return new Finding(FindingRules.UndefinedSymbol, symbol.Name, uses[0].Location, message)
        {
            Scope = isDefinedElsewhere ? Scope.OtherArchitecture : Scope.Tree,
            Notes = uses.Count > 1 ? [$"also used at {Wording.List(otherPlaces, most: 3)}"] : [],
        };
    }

    // `default ff` on a hex is a number, and a word in lower case beside a string is taken for text.
    private static bool IsUnquotedText(Symbol symbol, Property line) => line.Node.Symbol?.Type switch
    {
        SymbolType.Hex when line.Kind is PropertyKind.Default or PropertyKind.Range =>
            CNumber.Parse(symbol.Name, 16).IsWhole,
        SymbolType.String when line.Value == symbol => !symbol.Name.Any(char.IsAsciiLetterUpper),
        _ => false,
    };
}
