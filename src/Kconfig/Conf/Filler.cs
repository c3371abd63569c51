using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Conf;

/// <summary>Gives one answer to every question that has none yet.</summary>
internal static class Filler
{
    /// <summary>Answers as <c>allnoconfig</c>, <c>allmodconfig</c> or <c>allyesconfig</c> does. Any other mode leaves the defaults.</summary>
    public static void Fill(Configuration configuration, ConfMode mode)
    {
        if (mode is not (ConfMode.AllNoConfig or ConfMode.AllModConfig or ConfMode.AllYesConfig))
            return;
        var tree = configuration.Tree;
        var answer = mode switch { ConfMode.AllNoConfig => Tristate.N, ConfMode.AllModConfig => Tristate.M, _ => Tristate.Y };
        bool hasModes = tree.Dialect.Choices == ChoiceAlgorithm.Modes;
        foreach (var symbol in hasModes ? tree.SymbolList.Concat(tree.ChoiceList) : tree.SymbolList)
        {
            if (symbol.IsLogical && !configuration.HasUserValue(symbol) && (hasModes || (symbol.HasPrompt && symbol.Choice is null)))
                configuration.Store(symbol, answer == Tristate.N && symbol.IsOnInAllNoConfig ? Tristate.Y : answer);
        }
        configuration.Invalidate();
    }

    /// <summary>Changes the answers that were read for tristates, and leaves defaults alone.</summary>
    internal static void Rewrite(Configuration configuration, Tristate from, Tristate to)
    {
        var tree = configuration.Tree;
        List<Symbol> matching = [.. tree.SymbolList.Concat(tree.ChoiceList).Where(symbol =>
            !configuration.ActsAsBool(symbol) && configuration.HasUserValue(symbol) && configuration.UserValueOf(symbol) == from
            && (symbol.Choice is null || configuration.VisibilityOf(symbol) != Tristate.Y))];
        matching.ForEach(symbol => configuration.Store(symbol, to));
        configuration.Invalidate();
    }
}
