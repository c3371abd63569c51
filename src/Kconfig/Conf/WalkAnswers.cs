using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Conf;

/// <summary>
/// The answers of a mode that asks nobody, in the tools that get their result by putting every question in menu order.
/// </summary>
internal sealed class WalkAnswers(Configuration configuration, ConfMode mode, uint seed)
{
    public const string Accept = "\n";

    private readonly Dialect dialect = configuration.Tree.Dialect;

    // The other modes draw too, where their answer is not allowed. They leave the generator unseeded.
    private readonly GlibcRandom random = new(mode == ConfMode.RandConfig ? seed : 1);

    /// <summary>How often the whole tree is walked.</summary>
    public int Walks => dialect.FillsTwice && mode is >= ConfMode.AllNoConfig and <= ConfMode.AllModConfig ? 2 : 1;

    /// <summary>The line to answer with; null where an earlier answer stands.</summary>
    public string? For(Symbol symbol)
    {
        if (mode is ConfMode.Defconfig or ConfMode.AllDefConfig)
            return Accept;
        var preferred = Preferred(symbol);
        bool overrides = !dialect.FillKeepsAnswers || (dialect.FillsTwice && preferred is not null);
        if (configuration.HasUserValue(symbol) && !overrides)
            return null;
        return symbol.IsLogical ? (preferred ?? Draw(symbol)).Spelling() : Accept;
    }

    /// <summary>The number of a member, counted from 1.</summary>
    public int Member(int count, int present, bool isNew) =>
        mode == ConfMode.RandConfig && isNew ? random.Next() % count + 1 : present;

    private Tristate? Preferred(Symbol symbol)
    {
        bool isPicked = symbol.Choice is not null && configuration.VisibilityOf(symbol) == Tristate.Y;
        bool takesM = !configuration.ActsAsBool(symbol) && !isPicked;
        Tristate?[] wishes = mode switch
        {
            ConfMode.AllYesConfig => [Tristate.Y, Tristate.M, Tristate.N],
            ConfMode.AllModConfig => [takesM ? Tristate.M : Tristate.Y, Tristate.N],
            ConfMode.AllNoConfig => [Tristate.N],
            _ => [],
        };
        return Array.Find(wishes, wish => configuration.Allows(symbol, wish!.Value));
    }

    private Tristate Draw(Symbol symbol)
    {
        while (true)
        {
            var drawn = (Tristate)(random.Next() % 3);
            if (configuration.Allows(symbol, drawn))
                return drawn;
        }
    }
}
