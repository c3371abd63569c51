using System.Globalization;
using System.Text;

namespace Kconfig.Analysis;

/// <summary>The tree in forms that other tools read.</summary>
public static class Exporter
{
    /// <summary>
    /// The valid configurations as DIMACS CNF. Comment lines name the variables: <c>c 7 FOO</c> is FOO=y, <c>c 8 FOO_MODULE</c> is FOO=m,
    /// and <c>c 9 BAR=12</c> is one of the values that stand for all of a string's or number's.
    /// </summary>
    public static string Dimacs(KconfigTree tree, bool anyToolchain = false)
    {
        var formula = new Formula(tree, new FormulaOptions { FreeProbes = anyToolchain });
        var circuit = formula.Circuit;
        StringBuilder names = new(), body = new();
        int count = 0;
        var clauses = new Clauses(circuit, literal =>
        {
            body.Append(literal).Append(literal == 0 ? '\n' : ' ');
            count += literal == 0 ? 1 : 0;
        });
        foreach (var symbol in tree.Symbols.Where(symbol => symbol.Type != SymbolType.Unknown))
        {
            foreach (var (name, holds) in symbol.Type switch
            {
                SymbolType.Bool => [(symbol.Name, formula.Has(symbol, "y"))],
                SymbolType.Tristate => [(symbol.Name, formula.Has(symbol, "y")), (symbol.Name + "_MODULE", formula.Has(symbol, "m"))],
                _ => Array.ConvertAll(formula.CasesOf(symbol), c => ($"{symbol.Name}={(symbol.IsNumeric ? c.Text : Quoted(c.Text))}", c.Holds)),
            })
            {
                var own = circuit.NewInput();
                clauses.Add(own, !holds);
                clauses.Add(!own, holds);
                names.Append(CultureInfo.InvariantCulture, $"c {clauses.Of(own)} {RawText.Printable(name)}\n");
            }
        }
        return $"c kconf-dimacs version 1\n{names}p cnf {clauses.VariableCount} {count}\n{body}";
    }

    /// <summary>A Graphviz graph of the symbols within <paramref name="depth"/> links of one, with their values in a configuration.</summary>
    public static string Dot(Configuration configuration, Symbol centre, int depth = 1)
    {
        var tree = configuration.Tree;
        var edges = tree.Symbols.SelectMany(symbol =>
            Edges.Needs(symbol).Select(edge => (From: symbol, edge.To, edge.Line.Kind))
                .Concat(symbol.SelectedBy.Concat(symbol.ImpliedBy).Select(line => (From: line.Node.Symbol!, To: symbol, line.Kind))))
            .Where(edge => edge.To.IsDefined).Distinct().ToList();
        HashSet<Symbol> inner = [], shown = [centre];
        for (int step = 0; step < Math.Min(depth, tree.Symbols.Count) && inner.Count < shown.Count; step++)
        {
            inner.UnionWith(shown);
            shown.UnionWith(edges.Where(edge => inner.Contains(edge.From) || inner.Contains(edge.To)).SelectMany(edge => (Symbol[])[edge.From, edge.To]));
        }
        var nodes = shown.Select(symbol => $"  {Quoted(symbol.Name)} [label={Quoted($"{symbol.Name}={configuration.TextOf(symbol)}")}"
            + $"{(symbol == centre ? ", penwidth=3" : "")}{(symbol.IsLogical && configuration.ValueOf(symbol) == Tristate.N ? ", color=gray, fontcolor=gray" : "")}];\n");
        var links = edges.Where(edge => inner.Contains(edge.From) || inner.Contains(edge.To)).Select(edge =>
            $"  {Quoted(edge.From.Name)} -> {Quoted(edge.To.Name)} [label=\"{(edge.Kind == PropertyKind.DependsOn ? "depends on" : edge.Kind.ToString().ToLowerInvariant())}\""
            + $"{(edge.Kind is PropertyKind.Select or PropertyKind.Imply ? ", style=dashed" : "")}];\n");
        return $"digraph kconfig {{\n  rankdir=LR;\n  node [shape=box];\n{string.Concat(nodes)}{string.Concat(links)}}}\n";
    }

    private static string Quoted(string text) => $"\"{RawText.Printable(text).Replace("\\", "\\\\").Replace("\"", "\\\"")}\"";
}
