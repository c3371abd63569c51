using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>Finds the requests that a configuration does not honour, and the reason for each.</summary>
/// <param name="configuration">The outcome.</param>
/// <param name="requests">Every line that was read, in order.</param>
internal sealed class DroppedValues(Configuration configuration, IReadOnlyList<Request> requests)
{
    private const int MostNames = 3;

    private Dictionary<Symbol, Request>? lastRequests;

    /// <summary>Whether the symbol has the value asked for. A value of n needs no line in the output.</summary>
    public static bool Holds(Configuration configuration, Symbol symbol, string value)
    {
        bool hasValue = configuration.WrittenText(symbol) is not null || symbol.IsNeverWritten;
        return hasValue && AreSame(symbol, configuration.TextOf(symbol), value);
    }

    /// <summary>Whether two texts are the same value of this symbol: a hex has many spellings.</summary>
    public static bool AreSame(Symbol symbol, string left, string right) =>
        left == right || (symbol.Type == SymbolType.Hex && CNumber.Parse(left, 16) == CNumber.Parse(right, 16));

    /// <summary>Cheap, as it looks for no reasons.</summary>
    public IEnumerable<Request> Unmet() =>
        requests.Where(request => !(request.IsUsable || IsRepeat(request)) || !IsMet(request.Symbol!, request.Value));

    public DroppedValue Explain(Request request)
    {
        if (request is { Symbol: null, Fault: { } unreadable })
            return new(request, null, DropCause.InvalidValue, unreadable);
        if (request.Symbol is not { } symbol)
            return new(request, null, DropCause.UnknownSymbol, WhyUnknown(request.Name));
        var (cause, reason) = WhyDropped(request, symbol);
        bool hasValue = symbol.IsLogical || configuration.IsWritten(symbol);
        string? actual = hasValue ? ConfigWriter.Spell(configuration, symbol) : null;
        return new(request, actual, cause, reason);
    }

    /// <summary>What keeps a symbol from a valid value that it does not have.</summary>
    public (DropCause Cause, string Reason) Why(Symbol symbol, string value)
    {
        var wanted = TristateLogic.Parse(value) ?? Tristate.N;
        var actual = configuration.ValueOf(symbol);
        bool isSelectedHigher = symbol.IsLogical && configuration.SelectionOf(symbol) > wanted;
        if (isSelectedHigher && (wanted == Tristate.N || configuration.ModulesOn))
            return (DropCause.Selected, $"it is selected by {Raisers(symbol.SelectedBy, wanted)}");
        if (!symbol.HasPrompt && !symbol.IsTransitional)
            return (DropCause.NoPrompt, $"it has no prompt, and {SourceOf(symbol)}");
        var visibility = configuration.VisibilityOf(symbol);
        if (visibility == Tristate.N)
            return Hidden(symbol, needed: Tristate.M);
        if (symbol.IsLogical && visibility < wanted)
            return Hidden(symbol, needed: Tristate.Y);
        if (symbol.IsNumeric && configuration.ActiveRange(symbol) is { } range)
        {
            string bounds = $"{Values(range.Low)} to {Values(range.High)}";
            return (DropCause.OutOfRange, $"its range is {bounds} ({range.Location})");
        }
        if (wanted == Tristate.M && !configuration.ModulesOn)
            return (DropCause.ModulesOff, WhyNoModules());
        if (symbol.Choice is { } choice)
            return (DropCause.Choice, InChoice(choice, symbol, wanted));
        if (configuration.ImplyRaisesM(symbol) && actual == Tristate.Y)
            return (DropCause.Implied, $"it cannot be m while implied by {Raisers(symbol.ImpliedBy, Tristate.M)}");
        return (DropCause.Dependency, $"it was hidden or out of range as the file was read, and {SourceOf(symbol)}");
    }

    // A line that gave way to an earlier one is no loss if its value came about.
    private bool IsRepeat(Request request) =>
        configuration.Tree.Dialect.FirstLineWins && request.Symbol is not null && request.Fault is not null;

    // Where every symbol is written, the line of one with no value is the tool's own, and asks for nothing.
    private bool IsMet(Symbol symbol, string value)
    {
        bool writesAll = configuration.Tree.Dialect.WrittenSymbols != WrittenSymbols.Active;
        if (writesAll && configuration.WrittenText(symbol) is null)
            return value == (symbol.IsNumeric ? "0" : "");
        return Holds(configuration, symbol, value);
    }

    private (DropCause Cause, string Reason) WhyDropped(Request request, Symbol symbol)
    {
        if (request.Fault is { } fault)
            return (DropCause.InvalidValue, fault);
        if (LastRequestFor(symbol) is { } last && last.Value != request.Value)
            return (DropCause.Overridden, $"the later line {last.Location} sets {last}");
        return Why(symbol, request.Value);
    }

    private string WhyUnknown(string name) => configuration.Tree.Elsewhere(name) is { } elsewhere
        ? $"it is a symbol of {elsewhere}"
        : $"there is no such symbol{configuration.Tree.Suggest(name)}";

    private string WhyNoModules() =>
        configuration.Tree.Modules is { } modules ? $"modules are off: {Values(modules)}" : "this tree has no modules";

    private (DropCause Cause, string Reason) Hidden(Symbol symbol, Tristate needed)
    {
        var blockers = Blockers.OfPrompt(configuration, symbol, needed);
        if (symbol.Choice is { } choice && blockers.All(blocker => blocker.Part.Symbols().First() == choice))
        {
            if (blockers.Count == 0)
                return (DropCause.Choice, $"it can be at most m, and its choice ({choice.Location}) is in mode y");
            string mode = configuration.ValueOf(choice) == Tristate.N ? "off" : "in mode m";
            return (DropCause.Choice, $"its choice ({choice.Location}) is {mode}");
        }
        string parts = Blockers.Describe(configuration, blockers, needed);
        bool promptOnly = blockers.All(blocker => blocker.Line.Kind != PropertyKind.DependsOn);
        string reason = promptOnly ? $"its prompt needs {parts}" : $"it depends on {parts}";
        if (configuration.IsWritten(symbol) && needed == Tristate.M)
            reason += $", so {SourceOf(symbol)}";
        return (DropCause.Dependency, reason);
    }

    private string InChoice(Choice choice, Symbol member, Tristate wanted)
    {
        if (configuration.PickOf(choice) is not { } pick || pick.Choice != choice)
            return $"its choice ({choice.Location}) has no member on";
        if (pick != member)
        {
            var place = LastRequestFor(pick) is { Value: "y" } winner ? winner.Location : choice.Location;
            return $"{pick} won its choice ({place})";
        }
        return wanted == Tristate.M
            ? $"its choice ({choice.Location}) is in mode y"
            : $"its choice ({choice.Location}) needs one member on, and no other visible one is set to y";
    }

    // Where the value comes from, when the user has no say in it.
    private string SourceOf(Symbol symbol)
    {
        var value = configuration.ValueOf(symbol);
        bool isOn = value != Tristate.N;
        if (isOn && configuration.SelectionOf(symbol) == value)
            return $"it is selected by {Raisers(symbol.SelectedBy, Tristate.N)}";
        var active = configuration.ActiveDefault(symbol);
        if (active is not null && (!isOn || configuration.Evaluate(active.Value) != Tristate.N))
            return $"it follows its default {Values(configuration.Tree.Written.ValueOf(active)!)} ({active.Location})";
        if (isOn)
            return $"it is implied by {Raisers(symbol.ImpliedBy, Tristate.N)}";
        return WhyNothingApplies(symbol);
    }

    private string WhyNothingApplies(Symbol symbol)
    {
        if (configuration.DependenciesOf(symbol) == Tristate.N)
        {
            var blockers = Blockers.OfDependencies(configuration, symbol, Tristate.M);
            return $"it depends on {Blockers.Describe(configuration, blockers, Tristate.M)}";
        }
        if (symbol.Defaults.FirstOrDefault() is { } first)
        {
            var blockers = Blockers.Of(configuration, first, Tristate.M);
            return $"no default applies; the first needs {Blockers.Describe(configuration, blockers, Tristate.M)}";
        }
        if (symbol.SelectedBy.IsEmpty)
            return $"nothing gives it a value ({symbol.Location}){configuration.Tree.SelectedElsewhere(symbol)}";
        var selectors = symbol.SelectedBy.Select(select => select.Node.Symbol!.Name).Distinct();
        return $"nothing selects it now; {Wording.List(selectors, "or", MostNames)} can";
    }

    private string Raisers(PropertyChain lines, Tristate above)
    {
        var raisers = lines
            .Where(line => configuration.StrengthOf(line) > above)
            .Select(line => $"{Values(line.Node.Symbol!)} ({line.Location})");
        return Wording.List(raisers, most: MostNames);
    }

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
