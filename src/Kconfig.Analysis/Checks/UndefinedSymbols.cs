using Kconfig.Analysis.Formulas;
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
        let elsewhere = architectures.Defined.Contains(uses.Key.Name)
        select new Finding(FindingRules.UndefinedSymbol, uses.Key.Name, uses.First().Location,
            elsewhere ? $"{uses.Key} is defined only for other architectures" : $"{uses.Key} is not defined anywhere{tree.Suggest(uses.Key.Name)}")
        {
            Scope = elsewhere ? Scope.OtherArchitecture : Scope.Tree,
            Notes = uses.Count() > 1 ? [$"also used at {Wording.List(uses.Skip(1).Select(use => use.Location.ToString()), most: 3)}"] : [],
        };

    /// <summary>Every attribute line of the tree, those of <c>if</c> blocks included.</summary>
    public static IEnumerable<Property> Lines(KconfigTree tree)
    {
        HashSet<MenuNode> seen = [];
        foreach (var entry in tree.Root.Descendants())
        {
            for (var node = entry; node is not null && seen.Add(node); node = node.Block)
            {
                foreach (var line in node.Properties)
                    yield return line;
            }
        }
    }

    // `default ff` on a hex is a number, and a word in lower case beside a string is taken for text.
    private static bool IsUnquotedText(Symbol symbol, Property line) =>
        (line.Node.Symbol?.Type == SymbolType.Hex && line.Kind is PropertyKind.Default or PropertyKind.Range && CNumber.Parse(symbol.Name, 16).IsWhole)
        || (line.Node.Symbol?.Type == SymbolType.String && line.Value == symbol && !symbol.Name.Any(char.IsAsciiLetterUpper));
}
