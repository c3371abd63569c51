using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Conf;

/// <summary>Gives one answer to every question that has none yet.</summary>
internal static class Filler
{
    /// <summary>
    /// Answers as <c>allnoconfig</c>, <c>allmodconfig</c> or <c>allyesconfig</c> does. Any other mode leaves the
    /// defaults.
    /// </summary>
    public static void Fill(Configuration configuration, ConfMode mode)
    {
        if (AnswerOf(mode) is not { } answer)
            return;
        var tree = configuration.Tree;
        bool hasModes = tree.Dialect.Choices == ChoiceAlgorithm.Modes;
        var candidates = hasModes ? tree.SymbolList.Concat(tree.ChoiceList) : tree.SymbolList;
        foreach (var symbol in candidates)
        {
            if (!symbol.IsLogical || configuration.HasUserValue(symbol))
                continue;
            bool takesAnswer = hasModes || (symbol.HasPrompt && symbol.Choice is null);
            if (takesAnswer)
                configuration.Store(symbol, answer == Tristate.N && symbol.IsOnInAllNoConfig ? Tristate.Y : answer);
        }
        configuration.Invalidate();
    }

    /// <summary>Changes the answers that were read for tristates, and leaves defaults alone.</summary>
    internal static void Rewrite(Configuration configuration, Tristate from, Tristate to)
    {
        var candidates = configuration.Tree.SymbolList.Concat(configuration.Tree.ChoiceList);
        // All are found before any is changed, since finding them evaluates symbols.
        List<Symbol> matching = [.. candidates.Where(symbol => IsRewritten(configuration, symbol, from))];
        foreach (var symbol in matching)
            configuration.Store(symbol, to);
        configuration.Invalidate();
    }

    private static Tristate? AnswerOf(ConfMode mode) => mode switch
    {
        ConfMode.AllNoConfig => Tristate.N,
        ConfMode.AllModConfig => Tristate.M,
        ConfMode.AllYesConfig => Tristate.Y,
        _ => null,
    };

    private static bool IsRewritten(Configuration configuration, Symbol symbol, Tristate from) =>
        !configuration.ActsAsBool(symbol)
        && configuration.HasUserValue(symbol)
        && configuration.UserValueOf(symbol) == from
        && (symbol.Choice is null || configuration.VisibilityOf(symbol) != Tristate.Y);
}
