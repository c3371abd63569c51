using Kconfig.ConfigFiles;
using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Conf;

// How the lines of those files become user values.
internal sealed partial class ConfSession
{
    private readonly List<Request> requests = [];
    private bool hasToolWarnings;

    /// <summary>Every line that was read, in order, those that a later file replaced included.</summary>
    public IReadOnlyList<Request> Requests => requests;

    // The older choices of the C tools, which reading a file answers.
    private bool ChoicesHaveAnswers => dialect.Choices == ChoiceAlgorithm.Modes && !dialect.LastMemberSetsMode;

    private void Load(IReadOnlyList<ConfigInput> inputs)
    {
        Assign(inputs);
        Configuration.TracksNewChoices = ChoicesHaveAnswers && !dialect.ChoiceIsNewInAnyMode;
        bool differs = false;
        foreach (var symbol in ReadingOrder())
        {
            AdoptTransitional(symbol);
            differs |= symbol is not Choice && DiffersFromItsLine(symbol);
            if (dialect.AlwaysForgetsHidden)
                differs |= DropUnusable([symbol], forgetHidden: true);
            if (symbol is Choice choice)
                SettleChoice(choice);
        }
        if (dialect.OutOfRange == OutOfRangeInput.DroppedOnRead && !dialect.AlwaysForgetsHidden)
            differs |= DropUnusable(tree.SymbolList.Concat(tree.ChoiceList), forgetHidden: !differs);

        bool isAnotherFile = inputs[0].File.Name != ConfigPath;
        bool hasUnknownNames = requests.Exists(request => request.Symbol is null);
        changed = differs || hasToolWarnings || isAnotherFile || hasUnknownNames;
    }

    private void Assign(IReadOnlyList<ConfigInput> inputs)
    {
        if (inputs.Count == 0)
            return;
        var standing = Read(inputs);
        if (dialect.ReadingAnswersEveryChoice)
            AnswerChoices();

        HashSet<Choice> inconsistent = [];
        foreach (var request in standing.Where(request => request.IsUsable))
        {
            bool contradicts = Contradicts(request);
            if (contradicts)
                inconsistent.Add(request.Symbol!.Choice!);
            if (Exact && ChoicesHaveAnswers)
                WarnOfChangedChoice(request);
            if (contradicts && request.Value == "y")
                AssignWithoutPicking(request.Symbol!);
            else
                Configuration.Assign(request.Symbol!, request.Value);
        }
        if (hasToolWarnings && FailsOnWarnings)
            throw new KconfigException("werror", "KCONFIG_WERROR makes the warnings above errors");
        inconsistent.UnionWith(standing.Select(RepeatedPick).OfType<Choice>());
        foreach (var choice in inconsistent)
            Configuration.Forget(choice);
        Configuration.Invalidate();
    }

    /// <summary>Returns the requests that no later file replaces.</summary>
    private List<Request> Read(IReadOnlyList<ConfigInput> inputs)
    {
        bool warnsOfUnknown = dialect.HonoursWerror && host.Variable("KCONFIG_WARN_UNKNOWN_SYMBOLS") is not null;
        var reader = new ConfigReader(tree, console.Report)
        {
            WarnsOfUnknownSymbols = warnsOfUnknown,
            WarnsOfUnsetNumbers = Exact,
        };
        var standing = reader.Merge(inputs, replaced: requests);
        requests.AddRange(standing);
        hasToolWarnings = reader.ToolWarnings > 0;
        return standing;
    }

    private void WarnOfChangedChoice(Request request)
    {
        if (request.Symbol!.Choice is not { } choice)
            return;
        string? conf = (request.Value, Configuration.UserValueOf(choice)) switch
        {
            ("y", not Tristate.N) when dialect.FirstLineWins => $"{request.Name} creates inconsistent choice state",
            ("y", not Tristate.N) => $"override: {request.Name} changes choice state",
            ("m", Tristate.Y) => $"{request.Name} creates inconsistent choice state",
            _ => null,
        };
        if (conf is null)
            return;
        hasToolWarnings = true;
        var warning = Diagnostic.Warning("set-twice", $"an earlier line has answered {choice}", request.Location);
        console.Report(warning with { Conf = ConfText.Warning(request.Location, conf) });
    }

    // Such a line leaves its choice unanswered.
    private bool Contradicts(Request request)
    {
        if (request.Symbol!.Choice is not { } choice || dialect.LastMemberSetsMode)
            return false;
        return (request.Value, Configuration.UserValueOf(choice)) switch
        {
            ("m", Tristate.Y) => dialect.ReadingAnswersEveryChoice,
            ("y", not Tristate.N) => dialect.FirstLineWins,
            _ => false,
        };
    }

    // A line that is ignored as a repeat still counts as a second pick, if its member is y.
    private Choice? RepeatedPick(Request request)
    {
        bool isIgnored = dialect.FirstLineWins && request is { Fault: not null, Symbol.Choice: not null };
        return isIgnored && Configuration.UserValueOf(request.Symbol!) == Tristate.Y ? request.Symbol!.Choice : null;
    }

    private void AssignWithoutPicking(Symbol member)
    {
        Configuration.Store(member, Tristate.Y);
        Configuration.Store(member.Choice!, Tristate.Y);
    }

    // Reading a file answers every older choice, with mode n where the file says nothing.
    private void AnswerChoices()
    {
        if (!ChoicesHaveAnswers)
            return;
        foreach (var choice in tree.Choices)
            Configuration.Store(choice, Configuration.UserValueOf(choice));
    }

    // The order shows only where a choice looks at the members that have had their turn, or where there are loops.
    private IEnumerable<Symbol> ReadingOrder()
    {
        if (dialect.HashBuckets > 0 && (dialect.ChoiceIsNewInAnyMode || tree.Loops.Count > 0))
            return HashOrder.Of(tree);
        return ChoicesHaveAnswers ? tree.SymbolList.Concat(tree.ChoiceList) : tree.SymbolList;
    }

    private void SettleChoice(Choice choice)
    {
        Configuration.PickOf(choice);
        if (dialect.ChoiceIsNewInAnyMode && ModeChoices.HasUnansweredMember(Configuration, choice))
            Configuration.Forget(choice);
    }

    private bool DiffersFromItsLine(Symbol symbol)
    {
        string? read = Configuration.UserTextOf(symbol);
        string? toWrite = Configuration.IsWritten(symbol) ? Configuration.TextOf(symbol) : null;
        return read != toWrite && !symbol.IsNeverWritten && !tree.BuiltInList.Contains(symbol);
    }

    // A symbol that takes its default from an answered transitional one counts as answered.
    private void AdoptTransitional(Symbol symbol)
    {
        if (!dialect.Has(Feature.Transitional) || symbol.Type == SymbolType.Unknown)
            return;
        if (Configuration.HasUserValue(symbol))
            return;
        var source = Configuration.ActiveDefault(symbol)?.Value;
        if (source is Symbol { IsTransitional: true } old && Configuration.HasUserValue(old))
            Configuration.Assign(symbol, Configuration.TextOf(symbol));
    }

    // Only the dropped symbol is worked out again, so those that default to it keep the clamped value that they saw.
    private bool DropUnusable(IEnumerable<Symbol> symbols, bool forgetHidden)
    {
        bool IsAnswered(Symbol symbol) => Configuration.HasUserValue(symbol) && symbol.Choice is null;
        bool IsHidden(Symbol symbol) => Configuration.VisibilityOf(symbol) == Tristate.N;
        bool IsOutOfRange(Symbol symbol) =>
            symbol.IsNumeric && !Configuration.IsInRange(symbol, Configuration.UserTextOf(symbol)!);

        var answered = symbols.Where(IsAnswered).ToList();
        var outside = answered.FindAll(IsOutOfRange);
        if (forgetHidden)
            answered.FindAll(IsHidden).ForEach(Configuration.Forget);
        outside.ForEach(Configuration.Forget);
        outside.ForEach(Configuration.InvalidateOnly);
        return outside.Count > 0;
    }
}
