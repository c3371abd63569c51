using Kconfig.Analysis.Logic;
using Kconfig.Dialects;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

internal sealed partial class Formula
{
    private readonly Dictionary<Choice, Decision> decisions = [];

    private Decision Decide(Choice choice)
    {
        if (decisions.TryGetValue(choice, out var known))
            return known;
        // What a loop through the choice sees.
        decisions[choice] = new Decision(
            Mode: FreeLevel(choice),
            Visibility: choice.Members.ToDictionary(member => member, FreeLevel),
            Picks: choice.Members.ToDictionary(member => member, _ => Circuit.NewInput()));
        var decision = decisions[choice] = dialect.Choices == ChoiceAlgorithm.Modes ? DecideByMode(choice) : DecideByPriority(choice);
        // A witness must speak for all the members or none.
        foreach (var member in choice.Members.Where(member => !started[member.Id]))
            ValueOf(member);
        return decision;
    }

    private Level EncodeMember(Symbol member)
    {
        var decision = Decide(member.Choice!);
        var (visibility, value) = (decision.Visibility[member], Level.Of(decision.Picks[member]));
        if (dialect.Choices == ChoiceAlgorithm.Modes)
        {
            var ordinary = Chosen(member, visibility, dialect.MembersIgnoreDefaults ? Level.N : DefaultLevel(member));
            value = Circuit.If(visibility.Yes, value, Rounded(member, ordinary));
        }
        return options.NamesRules ? CutMember(member, value) : value;
    }

    private Decision DecideByPriority(Choice choice)
    {
        var visibility = choice.Members.ToDictionary(member => member, member => Rounded(member, PromptLevel(member, Of)));
        IEnumerable<(Symbol Member, Literal Wanted)> Visible(IEnumerable<Symbol> members) => members.Select(member => (member, visibility[member].On));
        string? Kept(Symbol member) => options.Baseline?.UserTextOf(member);

        var chosen = choice.Members.Select(member => (member, Circuit.And(visibility[member].On, PickInput(member, visibility[member]))));
        var defaults = DefaultPicks(choice, visibility).Where(pick => Kept(pick.Member) != "n");
        var keptOn = Visible(choice.Members.Where(member => Kept(member) == "y"));
        var unanswered = Visible(choice.Members.Where(member => Kept(member) is null));
        // A baseline is read in the order of the members, so its first member is the last in priority.
        return new Decision(Level.N, visibility, Picks(choice, [.. chosen, .. keptOn, .. defaults, .. unanswered, .. Visible(choice.Members)]));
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

    // The mode has no input of its own: as in a .config, it is the highest value asked for a member that can show in that mode.
    private Decision DecideByMode(Choice choice)
    {
        var prompt = Rounded(choice, PromptLevel(choice, Of));
        Dictionary<Symbol, Level> inY = MemberVisibility(choice, Level.Y), inM = choice.Type == SymbolType.Tristate ? MemberVisibility(choice, Level.M) : inY;
        var user = choice.Members.ToDictionary(member => member, member => member.HasPrompt ? UserLevel(member, Level.N) : Level.N);
        var wantsY = Circuit.And(Circuit.Or(user.Values.Select(level => level.Yes)), Circuit.Or(inY.Values.Select(level => level.On)));
        var wantsM = Circuit.Or(choice.Members.Select(member => Circuit.And(user[member].On, inM[member].On)));
        var floor = choice.IsOptional ? Level.N : Level.M;
        var mode = choice.IsLogical ? Rounded(choice, Circuit.Min(Circuit.Max(new Level(Circuit.Or(wantsY, wantsM), wantsY), floor), prompt)) : Level.N;

        var visibility = MemberVisibility(choice, mode);
        IEnumerable<(Symbol, Literal)> Asked(Func<Symbol, Literal> when) =>
            choice.Members.Select(member => (member, Circuit.And(when(member), Circuit.And(user[member].Yes, visibility[member].On))));
        var picks = Picks(choice,
            [.. Asked(member => Changes.GetValueOrDefault(member, Literal.False)), .. Asked(_ => Literal.True), .. DefaultPicks(choice, visibility)]);
        if (!dialect.LastMemberSetsMode)
            mode = Circuit.If(Circuit.And(mode.Yes, !Circuit.Or(visibility.Values.Select(level => level.On))), Level.N, mode);
        return new Decision(mode, visibility, picks.ToDictionary(pick => pick.Key, pick => Circuit.And(pick.Value, mode.Yes)));
    }

    private Dictionary<Symbol, Level> MemberVisibility(Choice choice, Level mode)
    {
        Level InMode(Expr? expr)
        {
            if (expr == choice)
                return mode;
            return expr is null or Symbol || !expr.Symbols().Contains(choice) ? Of(expr) : Combine(expr, InMode);
        }
        Level Prompt(Symbol member, Expr? condition)
        {
            var level = InMode(condition);
            return dialect.HidesModuleMembers && member.Type == SymbolType.Tristate ? Circuit.If(mode.Yes, Level.Of(level.Yes), level) : level;
        }
        return choice.Members.ToDictionary(member => member, member => Rounded(member, PromptLevel(member, condition => Prompt(member, condition))));
    }

    // At most one of these holds. A default may name a symbol outside the choice, and then no member is on.
    private IEnumerable<(Symbol Member, Literal Wanted)> DefaultPicks(Choice choice, Dictionary<Symbol, Level> visibility)
    {
        Literal Shows(Symbol symbol) => (visibility.TryGetValue(symbol, out var level) ? level : PromptLevel(symbol, Of)).On;
        List<(Symbol Member, Literal Wanted)> order =
        [
            .. choice.Defaults.Select(line => ((Symbol)line.Value!, Circuit.And(Of(line.Condition).On, Shows((Symbol)line.Value!)))),
            .. choice.Members.Select(member => (member, Shows(member))),
        ];
        return order.Zip(Circuit.FirstOf(order.Select(pick => pick.Wanted)), (pick, first) => (pick.Member, first));
    }

    private Dictionary<Symbol, Literal> Picks(Choice choice, List<(Symbol Member, Literal Wanted)> order)
    {
        var wins = order.Zip(Circuit.FirstOf(order.Select(pick => pick.Wanted))).ToLookup(pair => pair.First.Member, pair => pair.Second);
        return choice.Members.ToDictionary(member => member, member => Circuit.Or(wins[member]));
    }

    private sealed record Decision(Level Mode, Dictionary<Symbol, Level> Visibility, Dictionary<Symbol, Literal> Picks);
}
