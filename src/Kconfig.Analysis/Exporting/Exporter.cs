using System.Globalization;
using System.Text;
using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>The tree in forms that other tools read.</summary>
public static class Exporter
{
    /// <summary>
    /// The valid configurations as DIMACS CNF. Comment lines name the variables: <c>c 7 FOO</c> is FOO=y,
    /// <c>c 8 FOO_MODULE</c> is FOO=m, and <c>c 9 BAR=12</c> is one of the values that stand for all of a string's or
    /// number's.
    /// </summary>
    public static string Dimacs(KconfigTree tree, bool anyToolchain = false)
    {
        var formula = new Formula(tree, new FormulaOptions { FreeProbes = anyToolchain });
        var circuit = formula.Circuit;
        var names = new StringBuilder();
        var body = new StringBuilder();
        int clauseCount = 0;
        var clauses = new Clauses(circuit, literal =>
        {
            bool endsClause = literal == 0;
            body.Append(literal).Append(endsClause ? '\n' : ' ');
            if (endsClause)
                clauseCount++;
        });
        foreach (var symbol in tree.Symbols.Where(symbol => symbol.Type != SymbolType.Unknown))
        {
            foreach (var (name, holds) in VariablesOf(formula, symbol))
            {
                // A name needs a variable of its own, as its literal may be negated, constant or shared.
                var own = circuit.NewInput();
                clauses.Add(own, !holds);
                clauses.Add(!own, holds);
                names.Append(CultureInfo.InvariantCulture, $"c {clauses.Of(own)} {RawText.Printable(name)}\n");
            }
        }
        return $"c kconf-dimacs version 1\n{names}p cnf {clauses.VariableCount} {clauseCount}\n{body}";
    }

    /// <summary>
    /// A Graphviz graph of the symbols within <paramref name="depth"/> links of one, with their values in a
    /// configuration.
    /// </summary>
    public static string Dot(Configuration configuration, Symbol centre, int depth = 1)
    {
        var tree = configuration.Tree;
        var links = tree.Symbols.SelectMany(LinksOf).Where(link => link.To.IsDefined).Distinct().ToList();
        // The inner symbols have all their links drawn; the others only end those links.
        HashSet<Symbol> inner = [];
        HashSet<Symbol> shown = [centre];
        bool IsDrawn(Link link) => inner.Contains(link.From) || inner.Contains(link.To);
        int steps = Math.Min(depth, tree.Symbols.Count);
        for (int step = 0; step < steps && inner.Count < shown.Count; step++)
        {
            inner.UnionWith(shown);
            foreach (var link in links.Where(IsDrawn))
            {
                shown.Add(link.From);
                shown.Add(link.To);
            }
        }
        string nodes = string.Concat(shown.Select(symbol => DotNode(configuration, symbol, symbol == centre)));
        string edges = string.Concat(links.Where(IsDrawn).Select(DotEdge));
        return $"digraph kconfig {{\n  rankdir=LR;\n  node [shape=box];\n{nodes}{edges}}}\n";
    }

    private static (string Name, Literal Holds)[] VariablesOf(Formula formula, Symbol symbol)
    {
        if (symbol.Type == SymbolType.Bool)
            return [(symbol.Name, formula.Has(symbol, "y"))];
        if (symbol.Type == SymbolType.Tristate)
            return [(symbol.Name, formula.Has(symbol, "y")), (symbol.Name + "_MODULE", formula.Has(symbol, "m"))];
        string Spelled(string text) => symbol.IsNumeric ? text : Quoted(text);
        return Array.ConvertAll(formula.CasesOf(symbol), c => ($"{symbol.Name}={Spelled(c.Text)}", c.Holds));
    }

    private static IEnumerable<Link> LinksOf(Symbol symbol)
    {
        var needs = Edges.Needs(symbol).Select(edge => new Link(symbol, edge.To, edge.Line.Kind));
        var raisingLines = symbol.SelectedBy.Concat(symbol.ImpliedBy);
        var raisers = raisingLines.Select(line => new Link(line.Node.Symbol!, symbol, line.Kind));
        return needs.Concat(raisers);
    }

    private static string DotNode(Configuration configuration, Symbol symbol, bool isCentre)
    {
        string label = Quoted($"{symbol.Name}={configuration.TextOf(symbol)}");
        string border = isCentre ? ", penwidth=3" : "";
        bool isOff = symbol.IsLogical && configuration.ValueOf(symbol) == Tristate.N;
        string colour = isOff ? ", color=gray, fontcolor=gray" : "";
        return $"  {Quoted(symbol.Name)} [label={label}{border}{colour}];\n";
    }

    private static string DotEdge(Link link)
    {
        string label = link.Kind == PropertyKind.DependsOn ? "depends on" : link.Kind.ToString().ToLowerInvariant();
        string style = link.Kind is PropertyKind.Select or PropertyKind.Imply ? ", style=dashed" : "";
        return $"  {Quoted(link.From.Name)} -> {Quoted(link.To.Name)} [label={Quoted(label)}{style}];\n";
    }

    private static string Quoted(string text)
    {
        string escaped = RawText.Printable(text).Replace("\\", "\\\\").Replace("\"", "\\\"");
        return $"\"{escaped}\"";
    }

    private readonly record struct Link(Symbol From, Symbol To, PropertyKind Kind);
}
