using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Conf;

/// <summary>
/// <c>randconfig</c>. From Linux 6.11 a seed gives the C tool's result, because the numbers and their order of use are
/// the same.
/// </summary>
internal sealed class Randomizer(Configuration configuration, uint seed, Probabilities chances)
{
    private readonly GlibcRandom random = new(seed);

    public void Run()
    {
        bool hasModes = configuration.Tree.Dialect.Choices == ChoiceAlgorithm.Modes;
        foreach (var node in configuration.Tree.Root.Descendants())
        {
            if (node is not { PromptProperty: not null, Symbol: { IsLogical: true } symbol })
                continue;
            if (symbol.Choice is not null && !hasModes)
                continue;
            if (symbol is Choice choice && hasModes)
                PickMode(choice);
            else if (symbol is Choice)
                Shuffle(node);
            else if (!configuration.HasUserValue(symbol))
                configuration.Store(symbol, Draw(symbol));
        }
        if (hasModes)
            PickMembers();
    }

    private Tristate Draw(Symbol symbol)
    {
        int draw = random.Next() % 100;
        if (symbol.Type == SymbolType.Bool)
            return TristateLogic.From(draw < chances.Bool);
        if (draw < chances.Yes)
            return Tristate.Y;
        return draw < chances.Yes + chances.Module ? Tristate.M : Tristate.N;
    }

    // Every unanswered member gets y, in a random order behind the answered ones; the first that is visible wins.
    private void Shuffle(MenuNode choice)
    {
        var members = choice.Descendants().Select(node => node.Symbol).OfType<Symbol>();
        List<Symbol> open = [.. members.Where(member => !configuration.HasUserValue(member))];
        for (int count = open.Count; count > 0; count--)
        {
            // A member that is defined twice is counted twice but leaves at once, so a draw can fall past the end.
            int draw = random.Next() % count;
            if (open.ElementAtOrDefault(draw) is not { } member)
                continue;
            configuration.Store(member, Tristate.Y);
            configuration.MoveToBack(member);
            open.RemoveAll(other => other == member);
        }
    }

    private void PickMode(Choice choice)
    {
        if (!choice.MemberList.Exists(configuration.HasUserValue))
            configuration.Store(choice, Draw(choice));
    }

    // In menu order, since an earlier pick may decide which members of a later choice are visible.
    private void PickMembers()
    {
        configuration.Invalidate();
        foreach (var choice in configuration.Tree.ChoiceList)
        {
            if (configuration.UserPickOf(choice) is not null || configuration.ValueOf(choice) != Tristate.Y)
                continue;
            var visible = ChoiceRule.VisibleMembers(configuration, choice);
            configuration.UserPickOf(choice) = visible.Count > 0 ? visible[random.Next() % visible.Count] : null;
            configuration.Invalidate();
        }
    }
}
