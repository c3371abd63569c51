using Kconfig.Analysis;
using Kconfig.Analysis.Formulas;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;
using Kconfig.Workflows.Editing;

namespace Kconfig.MenuConfig;

/// <summary>The solver's ways to a value that the menus do not offer.</summary>
internal sealed class FixPage : TextPage
{
    private const int MostFollowing = 40;
    private const string Spinner = @"-\|/";

    private readonly long started = Environment.TickCount64;
    private readonly Action cancel;
    private readonly Task<Proposal> solving;
    private bool isShown;

    public FixPage(Editor editor, Symbol symbol, string value) : base(editor)
    {
        Title = $"Ways to {symbol.Assignment(value)}";
        var cancellation = new CancellationTokenSource();
        cancel = cancellation.Cancel;
        solving = editor.Session.Propose(symbol, value, cancellation.Token);
    }

    public override string Title { get; }

    public override bool IsBusy => !isShown;

    protected override IEnumerable<(string, string)> Hints
    {
        get
        {
            if (Fixes.Count == 0)
                return [("Esc", isShown ? "back" : "cancel")];
            string enter = IsOnLink ? "follow" : "apply the first";
            string digits = string.Join('/', Enumerable.Range(1, Fixes.Count));
            return [("Enter", enter), (digits, "apply"), ("Tab", "next symbol"), ("Esc", "cancel")];
        }
    }

    // No key applies a way that the user has not seen yet.
    private IReadOnlyList<Fix> Fixes =>
        isShown && solving.IsCompletedSuccessfully && Editor.Session.Fits(solving.Result)
            ? solving.Result.Solution.Fixes
            : [];

    public override bool Press(string key)
    {
        // An Enter typed ahead must not close the page.
        if (key == "Enter" && !isShown)
            return true;
        int way = key switch
        {
            "Enter" when !IsOnLink => 0,
            [>= '1' and <= '9' and var digit] => digit - '1',
            _ => int.MaxValue,
        };
        if (way >= Fixes.Count)
            return base.Press(key);
        Editor.Back();
        Editor.Edits.Tell(Editor.Session.Apply(solving.Result, way));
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
        int frame = (int)((Environment.TickCount64 - started) / 100 % Spinner.Length);
        if (!isShown)
            return [new Line($"Solving {Spinner[frame]}")];
        if (!solving.IsCompletedSuccessfully)
        {
            string failure = solving.Exception?.InnerException?.Message ?? "The solver found no answer.";
            return new Line(failure, Style.Bad).Wrap(width);
        }
        if (!Editor.Session.Fits(solving.Result))
            return new Line("The configuration has changed since this was solved. Go back, and ask again.").Wrap(width);

        var details = new Details(Editor, width);
        if (solving.Result.Solution.Conflict is { } conflict)
            return details.Of(conflict);
        return Fixes.SelectMany((fix, index) => Describe(details, fix, index + 1));
    }

    private static string Assignment(Change change) => change.Symbol.Assignment(change.To);

    private static IEnumerable<Line> RowEach(Details details, string label, IEnumerable<Change> changes)
    {
        foreach (var (index, change) in changes.Index())
        {
            var text = details.Linked(Assignment(change), change.GoesOff ? Style.Bad : Style.Good);
            text.Add($"  {change.Symbol.Prompt}", Style.Faint);
            foreach (var line in details.Labelled(index == 0 ? label : "", text))
                yield return line;
        }
    }

    private static IEnumerable<Line> Listed(Details details, string label, IEnumerable<string> items) =>
        items.Any() ? details.Labelled(label, details.Linked(Wording.List(items, most: MostFollowing))) : [];

    // All of them, but not a row each, or the changes below would be pages away.
    private static IEnumerable<Line> Losses(Details details, Fix fix)
    {
        string names = Wording.List(fix.Losses.Select(loss => loss.Symbol.Name));
        return names.Length > 0 ? details.Labelled("   you lose", details.Linked(names, Style.Bad)) : [];
    }

    private IEnumerable<Line> Describe(Details details, Fix fix, int number)
    {
        string heading = $"{number}. {Wording.Count(fix.Needed.Count, "other change")}";
        var facts = new SymbolFacts(fix.Result);
        var warnings = fix.UnmetSelects.Select(forced => details.Linked(facts.UnmetSelect(forced)!.Message, Style.Bad));
        return
        [
            new Line().Add(heading, Style.Bold, () => Editor.Press($"{number}")),
            .. Losses(details, fix),
            .. RowEach(details, "   set", fix.Requested),
            .. RowEach(details, "   also set", fix.Needed),
            .. Listed(details, "   goes off", fix.OthersOff.Select(change => change.Symbol.Name)),
            .. Listed(details, "   follows", fix.Follows.Where(change => !change.GoesOff).Select(Assignment)),
            .. warnings.SelectMany(warning => details.Labelled("   unmet", warning)),
            new Line(),
        ];
    }
}
