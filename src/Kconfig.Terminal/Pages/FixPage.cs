using Kconfig.Analysis;
using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.MenuConfig;

/// <summary>The solver's ways to a value that the menus do not offer.</summary>
internal sealed class FixPage : TextPage
{
    private const int MostFollowing = 40;
    private const string Spinner = @"-\|/";

    private readonly Symbol symbol;
    private readonly string value;
    private readonly long started = Environment.TickCount64;
    private readonly Action cancel;
    private readonly Configuration basis;
    private readonly Task<Solution> solving;
    private bool isShown;

    public FixPage(Editor editor, Symbol symbol, string value) : base(editor)
    {
        this.symbol = symbol;
        this.value = value;
        basis = Current;
        var cancellation = new CancellationTokenSource();
        cancel = cancellation.Cancel;
        // A configuration works out its values on demand, so the solver's thread needs one of its own.
        var own = Current.Clone();
        solving = Task.Run(() => Fixer.Solve(own, [(symbol, value)], cancellation: cancellation.Token));
    }

    public override string Title => $"Ways to {Goal}";

    public override bool IsBusy => !isShown;

    protected override IEnumerable<(string, string)> Hints
    {
        get
        {
            if (Fixes.Count == 0)
                return [("Esc", isShown ? "back" : "cancel")];
            string digits = string.Join('/', Enumerable.Range(1, Fixes.Count));
            return [("Enter", IsOnLink ? "follow" : "apply the first"), (digits, "apply"), ("Tab", "next symbol"), ("Esc", "cancel")];
        }
    }

    private string Goal => symbol.Assignment(value);

    // No key applies a way that the user has not seen yet.
    private IReadOnlyList<Fix> Fixes => isShown && solving.IsCompletedSuccessfully && basis == Current ? solving.Result.Fixes : [];

    public override bool Press(string key)
    {
        // An Enter typed ahead must not close the page.
        if (key == "Enter" && !isShown)
            return true;
        var fix = key switch
        {
            "Enter" when !IsOnLink => Fixes.ElementAtOrDefault(0),
            [>= '1' and <= '9' and var digit] => Fixes.ElementAtOrDefault(digit - '1'),
            _ => null,
        };
        if (fix is null)
            return base.Press(key);
        Editor.Back();
        Editor.Edits.Apply(fix.Result, Goal, symbol);
        return true;
    }

    public override void Close() => cancel();

    // The keys are drawn first, and the text must agree with them.
    public override IEnumerable<Line> Footer(int width)
    {
        isShown = solving.IsCompleted;
        return base.Footer(width);
    }

    protected override IEnumerable<Line> Text(int width)
    {
        var details = new Details(Editor, width);
        int frame = (int)((Environment.TickCount64 - started) / 100 % Spinner.Length);
        if (!isShown)
            return [new Line($"Solving {Spinner[frame]}")];
        if (basis != Current)
            return new Line("The configuration has changed since this was solved. Go back, and ask again.").Wrap(width);
        if (!solving.IsCompletedSuccessfully)
            return new Line(solving.Exception?.InnerException?.Message ?? "The solver found no answer.", Style.Bad).Wrap(width);
        return solving.Result.Conflict is { } conflict ? details.Of(conflict) : Fixes.SelectMany((fix, index) => Describe(details, fix, index + 1));
    }

    private IEnumerable<Line> Describe(Details details, Fix fix, int number)
    {
        static bool GoesOff(Change change) => change.To is "n" or null;
        static string Assignment(Change change) => change.Symbol.Assignment(change.To);
        Line WithPrompt(Change change) =>
            details.Linked(Assignment(change), GoesOff(change) ? Style.Bad : Style.Good).Add($"  {change.Symbol.Prompt}", Style.Faint);
        IEnumerable<Line> RowEach(string label, IEnumerable<Change> changes) =>
            changes.SelectMany((change, index) => details.Labelled(index == 0 ? label : "", WithPrompt(change)));
        IEnumerable<Line> Listed(string label, IEnumerable<string> items) =>
            items.Any() ? details.Labelled(label, details.Linked(Wording.List(items, most: MostFollowing))) : [];
        IEnumerable<Line> Unmet(Symbol forced) => details.Labelled("   unmet", details.Linked(Blockers.UnmetSelect(fix.Result, forced).Message, Style.Bad));

        var byGoingOff = fix.Follows.ToLookup(GoesOff);
        return
        [
            new Line().Add($"{number}. {Wording.Count(fix.Needed.Count, "other change")}", Style.Bold, () => Editor.Press($"{number}")),
            .. RowEach("   set", fix.Requested),
            .. RowEach("   also set", fix.Needed),
            .. Listed("   goes off", byGoingOff[true].Select(change => change.Symbol.Name)),
            .. Listed("   follows", byGoingOff[false].Select(Assignment)),
            .. fix.UnmetSelects.SelectMany(Unmet),
            new Line(),
        ];
    }
}
