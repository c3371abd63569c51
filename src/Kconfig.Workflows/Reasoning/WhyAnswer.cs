using Kconfig.Analysis;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.Workflows.Reasoning;

/// <summary>Why a symbol has its value, or why it does not have another.</summary>
public sealed class WhyAnswer
{
    private WhyAnswer(Cause explanation) => Explanation = explanation;

    /// <summary>Where the value is impossible, the rules that rule it out; otherwise the present causes.</summary>
    /// <remarks>A <see cref="ProbeInquiry"/> adds why its probes answered as they did.</remarks>
    public Cause Explanation { get; }

    /// <summary>The symbol has the value that was asked about, or none was.</summary>
    public bool Holds { get; private init; }

    /// <summary>Some configuration gives it that value.</summary>
    public bool IsPossible { get; private init; }

    /// <param name="configuration">The present values.</param>
    /// <param name="symbol">What to explain.</param>
    /// <param name="value">The value that the user wants; null for the one that it has.</param>
    /// <param name="cancellation">Ends the solving, with <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="KconfigException">The value is not of the symbol's type, or the solver is missing.</exception>
    public static WhyAnswer Ask(
        Configuration configuration,
        Symbol symbol,
        string? value = null,
        CancellationToken cancellation = default)
    {
        var explainer = new Explainer(configuration);
        if (value is null || DroppedValues.Holds(configuration, symbol, value))
            return new WhyAnswer(explainer.Why(symbol)) { Holds = true, IsPossible = true };
        if (Fixer.Conflict(configuration.Tree, [(symbol, value)], cancellation) is { } conflict)
            return new WhyAnswer(conflict);
        return new WhyAnswer(explainer.WhyNot(symbol, value)) { IsPossible = true };
    }
}
