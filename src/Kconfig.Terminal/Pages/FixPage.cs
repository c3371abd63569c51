namespace Kconfig.MenuConfig;

/// <summary>The solver's ways to a value that the menus do not offer.</summary>
internal sealed class FixPage : TextPage
{
    private readonly Symbol symbol;
    private readonly string value;
    private readonly long started = Environment.TickCount64;
    private readonly Action cancel;
    private readonly Configuration basis;
    private readonly Task<Solution> solving;
    private bool isShown;

    public FixPage(Editor editor, Symbol symbol, string value) : base(editor)
    {
        var source = new CancellationTokenSource();
        var own = Current.Clone();
        (this.symbol, this.value, basis, cancel) = (symbol, value, Current, source.Cancel);
        solving = Task.Run(() => Fixer.Solve(own, [(symbol, value)], cancellation: source.Token));
    }

    public override string Title => $"Ways to {Goal}";

    public override bool IsBusy => !isShown;

    protected override IEnumerable<(string, string)> Hints => Fixes.Count == 0
        ? [("Esc", isShown ? "back" : "cancel")]
        : [("Enter", IsOnLink ? "follow" : "apply the first"),
            (string.Join('/', Enumerable.Range(1, Fixes.Count)), "apply"), ("Tab", "next symbol"), ("Esc", "cancel")];

    private string Goal => symbol.Assignment(value);

    // No key applies a way that the user has not seen yet.
    private IReadOnlyList<Fix> Fixes => isShown && solving.IsCompletedSuccessfully && basis == Current ? solving.Result.Fixes : [];

    public override bool Press(string key)
    {
        int index = key == "Enter" && !IsOnLink ? 0 : key is [>= '1' and <= '9' and var digit] ? digit - '1' : -1;
        if (Fixes.ElementAtOrDefault(index) is not { } fix)
            return (!isShown && key == "Enter") || base.Press(key);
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
        if (!isShown)
            return [new Line($"Solving {@"-\|/"[(int)((Environment.TickCount64 - started) / 100 % 4)]}")];
        if (basis != Current)
            return new Line("The configuration has changed since this was solved. Go back, and ask again.").Wrap(width);
        if (!solving.IsCompletedSuccessfully)
            return new Line(solving.Exception?.InnerException?.Message ?? "The solver found no answer.", Style.Bad).Wrap(width);
        return solving.Result.Conflict is { } conflict ? details.Of(conflict) : Fixes.SelectMany((fix, index) => Describe(details, fix, index + 1));
    }

    private IEnumerable<Line> Describe(Details details, Fix fix, int number)
    {
        static Style StyleOf(Change change) => change.To is "n" or null ? Style.Bad : Style.Good;
        List<Line> lines = [new Line().Add($"{number}. {Wording.Count(fix.Needed.Count, "other change")}", Style.Bold, () => Editor.Press($"{number}"))];
        foreach (var (label, changes) in new[] { ("   set", fix.Requested), ("   also set", fix.Needed) })
        {
            lines.AddRange(changes.SelectMany((change, index) => details.Labelled(index == 0 ? label : "",
                details.Linked(change.Symbol.Assignment(change.To), StyleOf(change)).Add($"  {change.Symbol.Prompt}", Style.Faint))));
        }
        foreach (var group in fix.Follows.GroupBy(StyleOf).OrderByDescending(group => group.Key))
        {
            var names = group.Select(change => group.Key == Style.Bad ? change.Symbol.Name : change.Symbol.Assignment(change.To));
            lines.AddRange(details.Labelled(group.Key == Style.Bad ? "   goes off" : "   follows", details.Linked(Wording.List(names, most: 40))));
        }
        lines.AddRange(fix.UnmetSelects.SelectMany(forced =>
            details.Labelled("   unmet", details.Linked(Blockers.UnmetSelect(fix.Result, forced).Message, Style.Bad))));
        return [.. lines, new Line()];
    }
}
