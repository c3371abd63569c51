using Kconfig.Analysis.Graph;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Analysis;

/// <summary>
/// Says why a symbol has its value, down to the settings that the user can change. It needs no solver.
/// </summary>
public sealed class Explainer(Configuration configuration)
{
    private const int MostDepth = 8;
    private const int MostBranches = 4;

    private readonly HashSet<Symbol> told = [];

    private WrittenExpressions Source => configuration.Tree.Written;

    public Cause Why(Symbol symbol)
    {
        told.Clear();
        return Explain(symbol, 0);
    }

    /// <summary>
    /// Why it does not have another value just now. <see cref="Fixer"/> tells whether it ever can.
    /// </summary>
    public Cause WhyNot(Symbol symbol, string value)
    {
        var trial = configuration.AsWritten();
        trial.Set(symbol, value);
        if (DroppedValues.Holds(trial, symbol, value))
        {
            string text = $"{Assignment(symbol)}, and nothing stands in the way of {value}";
            return new Cause(text, symbol, symbol.Location);
        }
        var (cause, reason) = new DroppedValues(trial, []).Why(symbol, value);
        var needed = configuration.VisibilityOf(symbol) == Tristate.N ? Tristate.M : Tristate.Y;
        told.Clear();
        told.Add(symbol);
        IEnumerable<Symbol> inputs = cause switch
        {
            DropCause.Dependency => Culprits(Blockers.OfPrompt(configuration, symbol, needed), needed),
            DropCause.ModulesOff => configuration.Tree.Modules is { } modules ? [modules] : [],
            DropCause.OutOfRange when configuration.ActiveRange(symbol) is { } range => Edges.Named(range),
            _ => AccountOf(symbol).Inputs,
        };
        return new Cause($"{Assignment(symbol)}, not {value}: {reason}", symbol, null) { Because = Follow(inputs, 0) };
    }

    private Cause Explain(Symbol symbol, int depth)
    {
        if (!told.Add(symbol))
            return new Cause($"{Assignment(symbol)}: see above", symbol, null);
        var (text, location, inputs) = AccountOf(symbol);
        return new Cause($"{Assignment(symbol)}: {text}", symbol, location ?? symbol.Location)
        {
            Because = Follow(inputs, depth),
        };
    }

    private List<Cause> Follow(IEnumerable<Symbol> inputs, int depth)
    {
        var probesAndVariables = inputs.OfType<Expansion>().Distinct().Take(MostBranches).Select(Cause.Of);
        List<Symbol> all = [.. inputs.Where(input => input is { IsDefined: true } and not Choice).Distinct()];
        // A line that sums up one branch is no shorter than the branch.
        int branches = all.Count <= MostBranches + 1 ? all.Count : MostBranches;
        int shown = depth == MostDepth ? 0 : branches;
        List<Cause> causes = [.. probesAndVariables, .. all.Take(shown).Select(input => Explain(input, depth + 1))];
        if (shown < all.Count)
        {
            string rest = Wording.List(all.Skip(shown).Select(Assignment), most: MostBranches);
            causes.Add(new Cause($"and {rest}", all[shown], null));
        }
        return causes;
    }

    private Account AccountOf(Symbol symbol)
    {
        if (symbol.IsProbe)
            return new("the answer of this machine's toolchain", null, []);
        var value = configuration.ValueOf(symbol);
        if (value != Tristate.N && configuration.SelectionOf(symbol) >= value)
        {
            bool couldBeM = symbol.Type == SymbolType.Tristate && configuration.ModulesOn;
            return Raised("selected", symbol.SelectedBy, couldBeM ? value : Tristate.M);
        }
        return configuration.VisibilityOf(symbol) == Tristate.N ? Hidden(symbol) : Visible(symbol);
    }

    private Account Visible(Symbol symbol)
    {
        if (HeldAtM(symbol) is { } held)
            return held;
        if (symbol.Choice is { } choice && configuration.PickOf(choice) is { } pick)
        {
            string theChoice = $"the choice \"{choice.Prompt}\"";
            string picked = pick == symbol ? $"picked in {theChoice}" : $"{theChoice} has {pick}";
            return new($"{picked}; you can change this", null, []);
        }
        string source = configuration.HasUserValue(symbol) ? "set in the configuration" : "its default";
        return new($"{source}; you can change this under \"{symbol.Prompt}\"", null, []);
    }

    private Account? HeldAtM(Symbol symbol)
    {
        if (configuration.VisibilityOf(symbol) != Tristate.M || configuration.ValueOf(symbol) != Tristate.M)
            return null;
        var caps = Blockers.OfPrompt(configuration, symbol, Tristate.Y);
        if (caps.Count == 0)
            return null;
        return Blocked($"you can change this, but not to y, which needs {Parts(caps, Tristate.Y)}", caps, Tristate.Y);
    }

    private Account Hidden(Symbol symbol)
    {
        var value = configuration.ValueOf(symbol);
        var hidden = Blockers.OfPrompt(configuration, symbol, Tristate.M);
        string why = symbol.HasPrompt ? $"hidden, as it needs {Parts(hidden, Tristate.M)}" : "has no prompt";
        if (configuration.ActiveDefault(symbol) is { } line && AccountsFor(line, value))
        {
            var inputs = Culprits(hidden, Tristate.M)
                .Concat(Deciding(line.Value))
                .Concat(Deciding(line.OwnCondition))
                .Concat(WrittenExpressions.ExpansionsIn(Source.ValueOf(line)))
                .Concat(WrittenExpressions.ExpansionsIn(Source.ConditionOf(line)));
            return new($"{why}, and takes its default {Written(line)}", line.Location, inputs);
        }
        if (value != Tristate.N)
            return Raised("implied", symbol.ImpliedBy, Tristate.M);
        if (hidden.Count > 0)
            return Blocked(why, hidden, Tristate.M);
        if (configuration.DependenciesOf(symbol) == Tristate.N)
        {
            var unmet = Blockers.OfDependencies(configuration, symbol, Tristate.M);
            if (unmet.Count > 0)
                return Blocked($"{why}, and depends on {Parts(unmet, Tristate.M)}", unmet, Tristate.M);
        }
        return Unset(symbol, why);
    }

    // A default of n does not account for a symbol that is on.
    private bool AccountsFor(Property fallback, Tristate value) =>
        value == Tristate.N || configuration.Evaluate(fallback.Value) != Tristate.N;

    private Account Blocked(string text, IReadOnlyList<Blocker> blockers, Tristate needed) =>
        new(text, blockers[0].Line.Location, Culprits(blockers, needed));

    private Account Unset(Symbol symbol, string why)
    {
        var idleDefaults = symbol.Defaults.SelectMany(line => Blockers.Of(configuration, line, Tristate.M)).ToList();
        if (!symbol.Defaults.IsEmpty)
            why += ", no default applies";
        if (!symbol.SelectedBy.IsEmpty)
            why += ", and nothing selects it now";
        else if (idleDefaults.Count == 0)
            why += ", and nothing sets it";
        why += configuration.Tree.SelectedElsewhere(symbol);
        return new(why, null, Culprits(idleDefaults, Tristate.M).Concat(symbol.SelectedBy.SelectMany(KeepingIdle)));
    }

    private IEnumerable<Symbol> KeepingIdle(Property select)
    {
        var selector = select.Node.Symbol!;
        if (configuration.ValueOf(selector) == Tristate.N)
            return [selector];
        return Culprits(Blockers.Of(configuration, select, Tristate.M), Tristate.M);
    }

    private Account Raised(string verb, PropertyChain lines, Tristate least)
    {
        List<Property> active = [.. lines.Where(line => configuration.StrengthOf(line) >= least)];
        var raisers = active.ConvertAll(line => line.Node.Symbol!);
        string names = Wording.List(raisers.Select(raiser => raiser.Name).Distinct(), most: MostBranches);
        return new($"{verb} by {names}", active.FirstOrDefault()?.Location, raisers);
    }

    private string Parts(IEnumerable<Blocker> blockers, Tristate needed) =>
        Blockers.Describe(configuration, blockers, needed, places: false);

    private IEnumerable<Symbol> Culprits(IEnumerable<Blocker> blockers, Tristate needed) =>
        blockers.SelectMany(blocker => Failing(blocker.Part, needed).Concat(ExpansionsIn(blocker)));

    private IEnumerable<Expansion> ExpansionsIn(Blocker blocker) =>
        WrittenExpressions.ExpansionsIn(Source.PartOf(blocker.Line, blocker.Part));

    private IEnumerable<Symbol> Failing(Expr expr, Tristate needed)
    {
        if (expr is not BinaryExpr)
            return expr.Symbols();
        var tooLow = expr.Operands(expr.Kind).Where(part => configuration.Evaluate(part) < needed);
        return tooLow.SelectMany(part => Failing(part, needed));
    }

    // The operands that have the value of the whole: all of them, or the one that decides it.
    private IEnumerable<Symbol> Deciding(Expr? expr)
    {
        if (expr is not BinaryExpr)
            return expr?.Symbols() ?? [];
        bool Decides(Expr part) => configuration.Evaluate(part) == configuration.Evaluate(expr);
        return expr.Operands(expr.Kind).Where(Decides).SelectMany(Deciding);
    }

    private string Written(Property line)
    {
        string value = Blockers.WithValues(configuration, Source.ValueOf(line)!);
        if (Source.ConditionOf(line) is not { } condition)
            return value;
        return $"{value} if {Blockers.WithValues(configuration, condition)}";
    }

    private string Assignment(Symbol symbol)
    {
        if (configuration.WrittenText(symbol) is null && !symbol.IsNeverWritten)
            return $"{symbol} has no value";
        return $"{symbol}={ConfigWriter.Spell(configuration, symbol)}";
    }

    /// <summary>Where a value comes from, and the symbols to explain next.</summary>
    private readonly record struct Account(string Text, Location? Location, IEnumerable<Symbol> Inputs);
}
