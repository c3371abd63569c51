using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

public enum DropCause
{
    UnknownSymbol,
    InvalidValue,
    Overridden,
    Dependency,
    NoPrompt,
    Selected,
    Implied,
    OutOfRange,
    Choice,
    ModulesOff,
}

/// <summary>A requested value that did not take.</summary>
/// <param name="Request">The line that asked for it.</param>
/// <param name="Actual">What the symbol is instead, spelled as in a configuration; null where it has no value at all.</param>
/// <param name="Cause">The kind of reason.</param>
/// <param name="Reason">The reason in words, with the places that bear on it.</param>
public sealed record DroppedValue(Request Request, string? Actual, DropCause Cause, string Reason)
{
    public Diagnostic ToDiagnostic() =>
        Diagnostic.Warning("dropped", $"{Request} {(Actual is null ? "is dropped" : $"became {Actual}")}: {Reason}", Request.Location);
}

/// <summary>Finds the requests that a configuration does not honour, and the reason for each.</summary>
/// <param name="configuration">The outcome.</param>
/// <param name="requests">Every line that was read, in order.</param>
internal sealed class DroppedValues(Configuration configuration, IReadOnlyList<Request> requests)
{
    private Dictionary<Symbol, Request>? lastRequests;

    /// <summary>Whether the symbol has the value asked for. A value of n needs no line in the output.</summary>
    public static bool Holds(Configuration configuration, Symbol symbol, string value) =>
        (configuration.WrittenText(symbol) is not null || symbol.IsNeverWritten) && AreSame(symbol, configuration.TextOf(symbol), value);

    /// <summary>Whether two texts are the same value of this symbol: a hex has many spellings.</summary>
    public static bool AreSame(Symbol symbol, string left, string right) =>
        left == right || (symbol.Type == SymbolType.Hex && CNumber.Parse(left, 16) == CNumber.Parse(right, 16));

    /// <summary>Cheap, as it looks for no reasons.</summary>
    public IEnumerable<Request> Unmet() => requests.Where(request => !request.IsUsable || !Holds(configuration, request.Symbol!, request.Value));

    public DroppedValue Explain(Request request)
    {
        if (request is { Symbol: null, Fault: { } unreadable })
            return new(request, null, DropCause.InvalidValue, unreadable);
        if (request.Symbol is not { } symbol)
            return new(request, null, DropCause.UnknownSymbol, $"there is no such symbol{configuration.Tree.Suggest(request.Name)}");
        var (cause, reason) = request.Fault is { } fault ? (DropCause.InvalidValue, fault)
            : LastRequestFor(symbol) is { } last && last.Value != request.Value ? (DropCause.Overridden, $"the later line {last.Location} sets {last}")
            : Why(symbol, request.Value);
        return new(request, symbol.IsLogical || configuration.IsWritten(symbol) ? ConfigWriter.Spell(configuration, symbol) : null, cause, reason);
    }

    /// <summary>What keeps a symbol from a valid value that it does not have.</summary>
    public (DropCause Cause, string Reason) Why(Symbol symbol, string value)
    {
        var (wanted, actual) = (TristateLogic.Parse(value) ?? Tristate.N, configuration.ValueOf(symbol));
        if (symbol.IsLogical && configuration.SelectionOf(symbol) > wanted && (wanted == Tristate.N || configuration.ModulesOn))
            return (DropCause.Selected, $"it is selected by {Raisers(symbol.SelectedBy, wanted)}");
        if (!symbol.HasPrompt && !symbol.IsTransitional)
            return (DropCause.NoPrompt, $"it has no prompt, and {SourceOf(symbol)}");
        var visibility = configuration.VisibilityOf(symbol);
        if (visibility == Tristate.N || (symbol.IsLogical && visibility < wanted))
            return Hidden(symbol, visibility == Tristate.N ? Tristate.M : Tristate.Y);
        if (symbol.IsNumeric && configuration.ActiveRange(symbol) is { } range)
            return (DropCause.OutOfRange, $"its range is {Values(range.Low)} to {Values(range.High)} ({range.Location})");
        if (wanted == Tristate.M && !configuration.ModulesOn)
            return (DropCause.ModulesOff, configuration.Tree.Modules is { } modules ? $"modules are off: {Values(modules)}" : "this tree has no modules");
        if (symbol.Choice is { } choice)
            return (DropCause.Choice, InChoice(choice, symbol, wanted));
        return configuration.ImplyRaisesM(symbol) && actual == Tristate.Y
            ? (DropCause.Implied, $"it cannot be m while implied by {Raisers(symbol.ImpliedBy, Tristate.M)}")
            : (DropCause.Dependency, $"it was hidden or out of range as the file was read, and {SourceOf(symbol)}");
    }

    private (DropCause, string) Hidden(Symbol symbol, Tristate needed)
    {
        var blockers = Blockers.OfPrompt(configuration, symbol, needed);
        if (symbol.Choice is { } choice && blockers.All(blocker => blocker.Part.Symbols().First() == choice))
        {
            return (DropCause.Choice, blockers.Count == 0
                ? $"it can be at most m, and its choice ({choice.Location}) is in mode y"
                : $"its choice ({choice.Location}) is {(configuration.ValueOf(choice) == Tristate.N ? "off" : "in mode m")}");
        }
        string parts = Blockers.Describe(configuration, blockers, needed);
        bool promptOnly = blockers.All(blocker => blocker.Line.Kind != PropertyKind.DependsOn);
        string source = configuration.IsWritten(symbol) && needed == Tristate.M ? $", so {SourceOf(symbol)}" : "";
        return (DropCause.Dependency, (promptOnly ? $"its prompt needs {parts}" : $"it depends on {parts}") + source);
    }

    private string InChoice(Choice choice, Symbol member, Tristate wanted)
    {
        if (configuration.PickOf(choice) is not { } pick || pick.Choice != choice)
            return $"its choice ({choice.Location}) has no member on";
        if (pick != member)
            return $"{pick} won its choice ({(LastRequestFor(pick) is { Value: "y" } winner ? winner.Location : choice.Location)})";
        return wanted == Tristate.M
            ? $"its choice ({choice.Location}) is in mode y"
            : $"its choice ({choice.Location}) needs one member on, and no other visible one is set to y";
    }

    private string SourceOf(Symbol symbol)
    {
        var value = configuration.ValueOf(symbol);
        if (value != Tristate.N && configuration.SelectionOf(symbol) == value)
            return $"it is selected by {Raisers(symbol.SelectedBy, Tristate.N)}";
        if (configuration.ActiveDefault(symbol) is { } line && (value == Tristate.N || configuration.Evaluate(line.Value) != Tristate.N))
            return $"it follows its default {Values(line.Value!)} ({line.Location})";
        if (value != Tristate.N)
            return $"it is implied by {Raisers(symbol.ImpliedBy, Tristate.N)}";
        if (configuration.DependenciesOf(symbol) == Tristate.N)
            return $"it depends on {Blockers.Describe(configuration, Blockers.OfDependencies(configuration, symbol, Tristate.M), Tristate.M)}";
        if (symbol.Defaults.FirstOrDefault() is { } first)
            return $"no default applies; the first needs {Blockers.Describe(configuration, Blockers.Of(configuration, first, Tristate.M), Tristate.M)}";
        return symbol.SelectedBy.IsEmpty
            ? $"nothing gives it a value ({symbol.Location})"
            : $"nothing selects it now; {Wording.List(symbol.SelectedBy.Select(select => select.Node.Symbol!.Name).Distinct(), "or", 3)} can";
    }

    private string Raisers(PropertyChain lines, Tristate above) =>
        Wording.List(lines.Where(line => configuration.StrengthOf(line) > above).Select(line => $"{Values(line.Node.Symbol!)} ({line.Location})"), most: 3);

    private string Values(Expr expr) => Blockers.WithValues(configuration, expr);

    private Request? LastRequestFor(Symbol symbol)
    {
        if (lastRequests is null)
        {
            lastRequests = [];
            foreach (var request in requests.Where(request => request.IsUsable))
                lastRequests[request.Symbol!] = request;
        }
        return lastRequests.GetValueOrDefault(symbol);
    }
}
