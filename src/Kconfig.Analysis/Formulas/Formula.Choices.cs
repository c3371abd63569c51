using Kconfig.Analysis.Logic;
using Kconfig.Dialects;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

internal sealed partial class Formula
{
    private readonly Dictionary<Choice, Decision> decisions = [];

    /// <summary>A choice's default applies, and is not passed over because its member is hidden.</summary>
    public Literal CanPick(Property line) => Circuit.And(Applies(line), VisibilityOf((Symbol)line.Value!).On);

    private Decision Decide(Choice choice)
    {
        if (decisions.TryGetValue(choice, out var known))
            return known;
        // What a loop through the choice sees.
        decisions[choice] = new Decision(
            Mode: FreeLevel(choice),
            Visibility: choice.Members.ToDictionary(member => member, FreeLevel),
            Picks: choice.Members.ToDictionary(member => member, _ => Circuit.NewInput()));
        var decision = dialect.Choices == ChoiceAlgorithm.Modes ? DecideByMode(choice) : DecideByPriority(choice);
        decisions[choice] = decision;
        // A witness must speak for all the members or none.
        foreach (var member in choice.Members.Where(member => !started[member.Id]))
            ValueOf(member);
        return decision;
    }

    private Level EncodeMember(Symbol member)
    {
        var decision = Decide(member.Choice!);
        var visibility = decision.Visibility[member];
        var value = Level.Of(decision.Picks[member]);
        if (dialect.Choices == ChoiceAlgorithm.Modes)
        {
            var fallback = dialect.MembersIgnoreDefaults ? Level.N : DefaultLevel(member);
            var ordinary = Chosen(member, visibility, fallback);
            value = Circuit.If(visibility.Yes, value, Rounded(member, ordinary));
        }
        return options.NamesRules ? CutMember(member, value) : value;
    }

    private Decision DecideByPriority(Choice choice)
    {
        var members = choice.Members;
        var visibility = members.ToDictionary(member => member, member => Rounded(member, PromptLevel(member, Of)));
        string? Kept(Symbol member) => options.Baseline?.UserTextOf(member);
        Bid IfVisible(Symbol member) => new(member, visibility[member].On);
        Bid IfChosen(Symbol member)
        {
            var isChosen = PickInput(member, visibility[member]);
            return new(member, Circuit.And(visibility[member].On, isChosen));
        }

        var defaults = DefaultBids(choice, visibility);
        // A baseline is read in the order of the members, so its first member is the last in priority.
        List<Bid> bids =
        [
            .. members.Select(IfChosen),
            .. members.Where(member => Kept(member) == "y").Select(IfVisible),
            .. defaults.Where(bid => Kept(bid.Member) != "n"),
            .. members.Where(member => Kept(member) is null).Select(IfVisible),
            .. members.Select(IfVisible),
        ];
        return new Decision(Level.N, visibility, Picks(choice, bids));
    }

    private Literal PickInput(Symbol member, Level visibility)
    {
        if (visibility == Level.N)
            return Literal.False;
        var input = Circuit.NewInput();
        if (options.Baseline is not null)
            Changes[member] = input;
        return input;
    }

    private Decision DecideByMode(Choice choice)
    {
        var prompt = Rounded(choice, PromptLevel(choice, Of));
        var shownInY = MemberVisibility(choice, Level.Y);
        var shownInM = choice.Type == SymbolType.Tristate ? MemberVisibility(choice, Level.M) : shownInY;
        var asked = choice.Members.ToDictionary(member => member, AskedLevel);

        // The mode has no input of its own: as in a .config, it is the highest value asked for a member that can show
        // in that mode.
        var anyAskedY = Circuit.Or(asked.Values.Select(level => level.Yes));
        var wantsY = Circuit.And(anyAskedY, AnyShows(shownInY));
        var wantsM = Circuit.Or(choice.Members.Select(member => Circuit.And(asked[member].On, shownInM[member].On)));
        var mode = ModeOf(choice, prompt, wantsM, wantsY);

        var visibility = MemberVisibility(choice, mode);
        var picks = Picks(choice, BidsInMode(choice, asked, visibility));
        if (!dialect.LastMemberSetsMode)
        {
            var hasNoneToPick = Circuit.And(mode.Yes, !AnyShows(visibility));
            mode = Circuit.If(hasNoneToPick, Level.N, mode);
        }
        var picksInY = picks.ToDictionary(pick => pick.Key, pick => Circuit.And(pick.Value, mode.Yes));
        return new Decision(mode, visibility, picksInY);
    }

    private Level AskedLevel(Symbol member) => member.HasPrompt ? UserLevel(member, Level.N) : Level.N;

    private Literal AnyShows(Dictionary<Symbol, Level> visibility) =>
        Circuit.Or(visibility.Values.Select(level => level.On));

    private Level ModeOf(Choice choice, Level prompt, Literal wantsM, Literal wantsY)
    {
        if (!choice.IsLogical)
            return Level.N;
        var wanted = new Level(Circuit.Or(wantsY, wantsM), wantsY);
        var floor = choice.IsOptional ? Level.N : Level.M;
        var raised = Circuit.Max(wanted, floor);
        return Rounded(choice, Circuit.Min(raised, prompt));
    }

    // A member that is changed to y comes before one that the baseline has at y.
    private List<Bid> BidsInMode(Choice choice, Dictionary<Symbol, Level> asked, Dictionary<Symbol, Level> visibility)
    {
        Bid IfAsked(Symbol member) => new(member, Circuit.And(asked[member].Yes, visibility[member].On));
        Bid IfChanged(Symbol member)
        {
            var changes = Changes.GetValueOrDefault(member, Literal.False);
            return new(member, Circuit.And(changes, IfAsked(member).Wanted));
        }
        return
        [
            .. choice.Members.Select(IfChanged),
            .. choice.Members.Select(IfAsked),
            .. DefaultBids(choice, visibility),
        ];
    }

    private Dictionary<Symbol, Level> MemberVisibility(Choice choice, Level mode)
    {
        Level InMode(Expr? expr)
        {
            if (expr == choice)
                return mode;
            if (expr is null or Symbol || !expr.Symbols().Contains(choice))
                return Of(expr);
            return Combine(expr, InMode);
        }
        Level Prompt(Symbol member, Expr? condition)
        {
            var level = InMode(condition);
            bool hidesAtM = dialect.HidesModuleMembers && member.Type == SymbolType.Tristate;
            return hidesAtM ? Circuit.If(mode.Yes, Level.Of(level.Yes), level) : level;
        }
        Level Visibility(Symbol member)
        {
            var prompts = PromptLevel(member, condition => Prompt(member, condition));
            return Rounded(member, prompts);
        }
        return choice.Members.ToDictionary(member => member, Visibility);
    }

    // At most one of these holds. A default may name a symbol outside the choice, and then no member is on.
    private IEnumerable<Bid> DefaultBids(Choice choice, Dictionary<Symbol, Level> visibility)
    {
        Literal Shows(Symbol symbol) =>
            visibility.TryGetValue(symbol, out var level) ? level.On : PromptLevel(symbol, Of).On;
        Bid IfApplies(Property line)
        {
            var member = (Symbol)line.Value!;
            return new(member, Circuit.And(Applies(line), Shows(member)));
        }
        List<Bid> bids =
        [
            .. choice.Defaults.Select(IfApplies),
            .. choice.Members.Select(member => new Bid(member, Shows(member))),
        ];
        return FirstOnly(bids);
    }

    private Dictionary<Symbol, Literal> Picks(Choice choice, List<Bid> bids)
    {
        var wins = FirstOnly(bids).ToLookup(bid => bid.Member, bid => bid.Wanted);
        return choice.Members.ToDictionary(member => member, member => Circuit.Or(wins[member]));
    }

    // The same bids, each of which now holds only where none before it does.
    private IEnumerable<Bid> FirstOnly(List<Bid> bids)
    {
        var firsts = Circuit.FirstOf(bids.Select(bid => bid.Wanted));
        return bids.Zip(firsts, (bid, first) => bid with { Wanted = first });
    }

    /// <summary>One reason to pick a member. Of a list of bids, the first that holds wins.</summary>
    private readonly record struct Bid(Symbol Member, Literal Wanted);

    private sealed record Decision(Level Mode, Dictionary<Symbol, Level> Visibility, Dictionary<Symbol, Literal> Picks);
}
