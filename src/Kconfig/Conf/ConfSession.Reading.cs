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
        foreach (var symbol in tree.SymbolList)
        {
            AdoptTransitional(symbol);
            differs |= DiffersFromItsLine(symbol);
        }
        if (ChoicesHaveAnswers)
            SettleChoices();
        if (dialect.OutOfRange == OutOfRangeInput.DroppedOnRead)
            differs |= DropUnusable(forgetHidden: !differs);

        bool isAnotherFile = inputs[0].File.Name != ConfigPath;
        bool hasUnknownNames = requests.Exists(request => request.Symbol is null);
        changed = differs || hasToolWarnings || isAnotherFile || hasUnknownNames;
    }

    private void Assign(IReadOnlyList<ConfigInput> inputs)
    {
        if (inputs.Count == 0)
            return;
        var standing = Read(inputs);
        AnswerChoices();

        // An m after a y leaves the choice unanswered.
        HashSet<Choice> inconsistent = [];
        foreach (var request in standing.Where(request => request.IsUsable))
        {
            if (request is { Value: "m", Symbol.Choice: { } choice } && IsAnsweredY(choice))
                inconsistent.Add(choice);
            if (Exact && ChoicesHaveAnswers)
                WarnOfChangedChoice(request);
            Configuration.Assign(request.Symbol!, request.Value);
        }
        if (hasToolWarnings && FailsOnWarnings)
            throw new KconfigException("werror", "KCONFIG_WERROR makes the warnings above errors");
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

    private bool IsAnsweredY(Choice choice) =>
        !dialect.LastMemberSetsMode && Configuration.UserValueOf(choice) == Tristate.Y;

    // Reading a file answers every older choice, with mode n where the file says nothing.
    private void AnswerChoices()
    {
        if (!ChoicesHaveAnswers)
            return;
        foreach (var choice in tree.Choices)
            Configuration.Store(choice, Configuration.UserValueOf(choice));
    }

    private void SettleChoices()
    {
        foreach (var choice in tree.Choices)
        {
            Configuration.PickOf(choice);
            if (dialect.ChoiceIsNewInAnyMode && ModeChoices.HasUnansweredMember(Configuration, choice))
                Configuration.Forget(choice);
        }
    }

    private bool DiffersFromItsLine(Symbol symbol)
    {
        string? read = Configuration.UserTextOf(symbol);
        string? toWrite = Configuration.IsWritten(symbol) ? Configuration.TextOf(symbol) : null;
        return read != toWrite && !symbol.IsNeverWritten;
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
    private bool DropUnusable(bool forgetHidden)
    {
        bool IsAnswered(Symbol symbol) => Configuration.HasUserValue(symbol) && symbol.Choice is null;
        bool IsHidden(Symbol symbol) => Configuration.VisibilityOf(symbol) == Tristate.N;
        bool IsOutOfRange(Symbol symbol) =>
            symbol.IsNumeric && !Configuration.IsInRange(symbol, Configuration.UserTextOf(symbol)!);

        var answered = tree.SymbolList.Concat(tree.ChoiceList).Where(IsAnswered).ToList();
        var outside = answered.FindAll(IsOutOfRange);
        if (forgetHidden)
            answered.FindAll(IsHidden).ForEach(Configuration.Forget);
        outside.ForEach(Configuration.Forget);
        outside.ForEach(Configuration.InvalidateOnly);
        return outside.Count > 0;
    }
}
