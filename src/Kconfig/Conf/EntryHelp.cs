using System.Text;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Loading;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>
/// What <c>conf</c> prints for <c>?</c>, <c>helpnewconfig</c> and an unmet dependency, in the layout that people
/// and scripts know.
/// </summary>
internal sealed class EntryHelp
{
    private const int PathLength = 8;
    private const string UnnamedChoice = "<choice>";

    private readonly Configuration configuration;
    private readonly StringBuilder text = new();

    private EntryHelp(Configuration configuration) => this.configuration = configuration;

    public static string Describe(Configuration configuration, MenuNode entry) =>
        new EntryHelp(configuration).Describe(entry);

    /// <summary>The warning for a symbol that is selected past its dependencies.</summary>
    public static ConfText Unmet(Configuration configuration, Symbol symbol)
    {
        bool showsValues = new ConfWording(configuration.Tree.Dialect).UnmetShowsValues;
        return new ConfText(showsValues ? new EntryHelp(configuration).UnmetWithValues(symbol) : UnmetInALine(symbol));
    }

    // It names every selector that lacks the dependencies, whether or not that one is on.
    private static string UnmetInALine(Symbol symbol)
    {
        var needs = symbol.Dependencies!.Operands(ExprKind.And).ToList();
        bool Lacks(Property line) => needs.Except(line.Condition?.Operands(ExprKind.And) ?? []).Any();
        string selectors = string.Join(" && ", symbol.SelectedBy.Where(Lacks).Select(line => line.Node.Symbol));
        string dependencies = ExprPrinter.Print(symbol.Dependencies, each => each.Name);
        return $"warning: ({selectors}) selects {symbol} which has unmet direct dependencies ({dependencies})";
    }

    private string UnmetWithValues(Symbol symbol)
    {
        AddLine($"\nWARNING: unmet direct dependencies detected for {symbol}");
        AddLine($"  Depends on [{configuration.DependenciesOf(symbol).Spelling()}]: {Print(symbol.Dependencies!)}");
        AddRaisers("  Selected", symbol.SelectedBy.Where(line => configuration.StrengthOf(line) != Tristate.N));
        return text.ToString().TrimEnd('\n');
    }

    private string Describe(MenuNode entry)
    {
        var symbol = entry.Symbol!;
        AddSummary(entry, symbol);
        // Definitions with a prompt come first.
        foreach (var node in symbol.Nodes.OrderBy(node => node.PromptProperty is null))
            AddDefinition(node);
        AddTargets("Selects", symbol, PropertyKind.Select);
        AddRaisers("Selected", symbol.SelectedBy);
        AddTargets("Implies", symbol, PropertyKind.Imply);
        AddRaisers("Implied", symbol.ImpliedBy);
        return text.Append("\n\n").ToString();
    }

    private void AddSummary(MenuNode entry, Symbol symbol)
    {
        bool isNamed = symbol.Name.Length > 0;
        if (entry.Help is not null && isNamed)
            AddLine($"{configuration.Tree.Prefix}{symbol.Name}:\n");
        AddLine(entry.Help ?? "There is no help available for this option.");
        if (isNamed)
        {
            string type = symbol.Type == SymbolType.Int ? "integer" : symbol.Type.Spelling();
            AddLine($"Symbol: {WithValue(symbol)}");
            AddLine($"Type  : {type}");
        }
        if (symbol.IsNumeric && configuration.ActiveRange(symbol) is { } range)
            AddLine($"Range : [{WithValue(range.Low)} {WithValue(range.High)}]");
    }

    private void AddDefinition(MenuNode node)
    {
        AddLine($"Defined at {node.Location}");
        if (node.PromptProperty is not null)
            AddLine($"  Prompt: {node.Prompt}");
        AddCondition("Depends on", node.Dependencies);
        if (node.PromptProperty is not { } prompt)
            return;
        bool repeatsDependencies = prompt.Condition is not null
            && node.Dependencies is not null
            && Simplifier.Equivalent(prompt.Condition, node.Dependencies);
        if (!repeatsDependencies)
            AddCondition("Visible if", prompt.Condition);
        AddLocation(node);
    }

    private void AddCondition(string label, Expr? condition)
    {
        if (condition is not null && condition != configuration.Tree.Table.Y)
            AddLine($"  {label}: {Print(condition)}");
    }

    private void AddLocation(MenuNode node)
    {
        AddLine("  Location:");
        string margin = "    ";
        foreach (var menu in Ancestors(node).Take(PathLength).Reverse())
        {
            string value = menu.Symbol is { } owner ? $" ({WithValue(owner)})" : "";
            AddLine($"{margin}-> {menu.Prompt}{value}");
            margin += "  ";
        }
    }

    private void AddTargets(string verb, Symbol symbol, PropertyKind kind)
    {
        var lines = symbol.Properties.Where(line => line.Kind == kind);
        List<string> targets = [.. lines.Select(line => Print(line.Value!))];
        if (targets.Count > 0)
            AddLine($"{verb}: {string.Join(" && ", targets)}");
    }

    private void AddRaisers(string participle, IEnumerable<Property> lines)
    {
        foreach (var level in lines.GroupBy(configuration.StrengthOf).OrderByDescending(level => level.Key))
        {
            AddLine($"{participle} by [{level.Key.Spelling()}]:");
            foreach (var line in level)
                AddLine($"  - {WithValue(line.Node.Symbol!)}{Conjunct(line.Condition)}");
        }
    }

    private void AddLine(string line) => text.Append(line).Append('\n');

    private string Conjunct(Expr? condition) => condition switch
    {
        null => "",
        { Kind: ExprKind.Or } => $" && ({Print(condition)})",
        _ => $" && {Print(condition)}",
    };

    private string Print(Expr expr) =>
        ExprPrinter.Print(expr, symbol => symbol is Choice { Name: "" } ? UnnamedChoice : WithValue(symbol));

    private string WithValue(Symbol symbol)
    {
        string name = symbol is Choice { Name: "" } ? UnnamedChoice : symbol.Name;
        return symbol.Type == SymbolType.Unknown ? name : $"{name} [={configuration.TextOf(symbol)}]";
    }

    private static IEnumerable<MenuNode> Ancestors(MenuNode node)
    {
        for (; node.Parent is not null; node = node.Parent)
            yield return node;
    }
}
