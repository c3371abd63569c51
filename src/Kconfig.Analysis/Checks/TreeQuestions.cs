using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Checks;

/// <summary>Whether a prompt can show, or a default apply.</summary>
internal readonly record struct LineQuestion(Property Line, Literal Goal);

/// <summary>Whether any of the lines by which one symbol selects another can do what is asked.</summary>
internal readonly record struct SelectQuestion(List<Property> Lines, Literal Goal);

/// <summary>All that <see cref="Checker"/> asks of a tree, encoded at once so that one model can settle many.</summary>
internal sealed class TreeQuestions
{
    private readonly Formula formula;

    public TreeQuestions(Formula formula, CheckOptions options)
    {
        bool IsAsked(Property line) => options.Concerns(line.Location.File);
        bool HasAskedEntry(Symbol symbol) => symbol.Nodes.Any(node => options.Concerns(node.Location.File));

        this.formula = formula;
        var tree = formula.Tree;
        var typed = tree.Symbols.Where(symbol => symbol.Type != SymbolType.Unknown && !symbol.IsTransitional);
        Symbols = [.. typed.Where(HasAskedEntry)];
        IsOn = Symbols.ToDictionary(symbol => symbol, formula.IsOn);

        var prompts = tree.Root.Descendants().Select(node => node.PromptProperty).OfType<Property>();
        Prompts = [.. prompts.Where(IsAsked).Select(line => new LineQuestion(line, formula.Applies(line)))];
        var choices = tree.Choices.Where(HasAskedEntry);
        Defaults = [.. Symbols.SelectMany(SymbolDefaults), .. choices.SelectMany(ChoiceDefaults)];

        var selects = typed.SelectMany(symbol => symbol.SelectedBy)
            .GroupBy(line => (line.Value, line.Node.Symbol))
            .Where(lines => lines.Any(IsAsked));
        Selects = [.. selects.Select(AnyUnmet)];
        VisibleSelects = options.FindsVisibleSelects ? [.. selects.Select(AnyOverridesPrompt)] : [];
    }

    public List<Symbol> Symbols { get; }

    public Dictionary<Symbol, Literal> IsOn { get; }

    public List<LineQuestion> Prompts { get; }

    public List<LineQuestion> Defaults { get; }

    public List<SelectQuestion> Selects { get; }

    public List<SelectQuestion> VisibleSelects { get; }

    public List<Literal> Goals() =>
    [
        .. IsOn.Values,
        .. Prompts.Select(question => question.Goal),
        .. Defaults.Select(question => question.Goal),
        .. Selects.Select(question => question.Goal),
        .. VisibleSelects.Select(question => question.Goal),
    ];

    private IEnumerable<LineQuestion> SymbolDefaults(Symbol symbol) =>
        Pair(symbol.Defaults, formula.ActiveDefaults(symbol));

    private IEnumerable<LineQuestion> ChoiceDefaults(Choice choice) =>
        Pair(choice.Defaults, formula.Circuit.FirstOf(choice.Defaults.Select(formula.CanPick)));

    private static IEnumerable<LineQuestion> Pair(IEnumerable<Property> lines, Literal[] goals) =>
        lines.Zip(goals, (line, goal) => new LineQuestion(line, goal));

    private SelectQuestion AnyUnmet(IEnumerable<Property> lines) =>
        new([.. lines], formula.Circuit.Or(lines.Select(formula.IsUnmet)));

    private SelectQuestion AnyOverridesPrompt(IEnumerable<Property> lines)
    {
        var target = (Symbol)lines.First().Value!;
        var isSelected = formula.Circuit.Or(lines.Select(line => formula.StrengthOf(line).On));
        var isVisible = formula.Circuit.Or(target.Prompts.Select(formula.Applies));
        return new([.. lines], formula.Circuit.And(isSelected, isVisible));
    }
}
