using System.Text;
using Kconfig.Evaluation;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Syntax;

namespace Kconfig.Conf;

/// <summary>What <c>conf</c> prints for <c>?</c> and <c>helpnewconfig</c>, in the layout that people and scripts know.</summary>
internal static class EntryHelp
{
    private const int PathLength = 8;

    public static string Describe(Configuration configuration, MenuNode entry)
    {
        var symbol = entry.Symbol!;
        var text = new StringBuilder();
        void Line(string line) => text.Append(line).Append('\n');

        string Name(Symbol s) =>
            (s.Name.Length == 0 && s is Choice ? "<choice>" : s.Name) + (s.Type == SymbolType.Unknown ? "" : $" [={configuration.TextOf(s)}]");
        string Print(Expr expr) => ExprPrinter.Print(expr, s => s is Choice { Name: "" } ? "<choice>" : Name(s));
        string Conjunct(Expr? expr) => expr is null ? "" : expr.Kind == ExprKind.Or ? $" && ({Print(expr)})" : $" && {Print(expr)}";
        void Condition(string label, Expr? expr)
        {
            if (expr is not null && expr != configuration.Tree.Table.Y)
                Line($"  {label}: {Print(expr)}");
        }

        if (entry.Help is not null && symbol.Name.Length > 0)
            Line($"{configuration.Tree.Prefix}{symbol.Name}:\n");
        Line(entry.Help ?? "There is no help available for this option.");
        if (symbol.Name.Length > 0)
            Line($"Symbol: {Name(symbol)}\nType  : {(symbol.Type == SymbolType.Int ? "integer" : symbol.Type.Spelling())}");
        if (symbol.IsNumeric && configuration.ActiveRange(symbol) is { } range)
            Line($"Range : [{Name(range.Low)} {Name(range.High)}]");

        foreach (var node in symbol.Nodes.OrderBy(node => node.PromptProperty is null))
        {
            Line($"Defined at {node.Location}");
            if (node.PromptProperty is not null)
                Line($"  Prompt: {node.Prompt}");
            Condition("Depends on", node.Dependencies);
            if (node.PromptProperty is not { } prompt)
                continue;
            if (prompt.Condition is null || node.Dependencies is null || !Simplifier.Equivalent(prompt.Condition, node.Dependencies))
                Condition("Visible if", prompt.Condition);
            Line("  Location:");
            foreach (var (depth, menu) in Ancestors(node).Take(PathLength).Reverse().Index())
            {
                string value = menu.Symbol is { } owner ? $" ({Name(owner)})" : "";
                Line($"{new string(' ', 4 + 2 * depth)}-> {menu.Prompt}{value}");
            }
        }

        foreach (var (kind, verb, passive, incoming) in new[]
        {
            (PropertyKind.Select, "Selects", "Selected", symbol.SelectedBy),
            (PropertyKind.Imply, "Implies", "Implied", symbol.ImpliedBy),
        })
        {
            if (symbol.Properties.Where(line => line.Kind == kind).Select(line => Print(line.Value!)).ToList() is [_, ..] targets)
                Line($"{verb}: {string.Join(" && ", targets)}");
            foreach (var level in incoming.GroupBy(configuration.StrengthOf).OrderByDescending(level => level.Key))
            {
                Line($"{passive} by [{level.Key.Spelling()}]:");
                foreach (var line in level)
                    Line($"  - {Name(line.Node.Symbol!)}{Conjunct(line.Condition)}");
            }
        }
        return text.Append("\n\n").ToString();
    }

    private static IEnumerable<MenuNode> Ancestors(MenuNode node)
    {
        for (; node.Parent is not null; node = node.Parent)
            yield return node;
    }
}
