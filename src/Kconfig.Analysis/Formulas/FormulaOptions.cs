using Kconfig.Analysis.Graph;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis.Formulas;

internal sealed record FormulaOptions
{
    /// <summary>
    /// Each symbol keeps its user value here, or its lack of one, unless its input in <see cref="Formula.Changes"/> is
    /// set.
    /// </summary>
    public Configuration? Baseline { get; init; }

    /// <summary>Probes may answer anything.</summary>
    public bool FreeProbes { get; init; }

    /// <summary>
    /// Whatever an architecture defines or selects, and <c>BROKEN</c>, may have any value: a formula that allows all
    /// that any architecture does.
    /// </summary>
    public ArchitectureNames? Architectures { get; init; }

    /// <summary>
    /// Cut the circuit at each symbol and tie it up again with <see cref="Formula.Rules"/>, so that a conflict can name
    /// them.
    /// </summary>
    public bool NamesRules { get; init; }

    /// <summary>Values that strings and numbers must be able to take, beside those that the tree mentions.</summary>
    public IReadOnlyList<(Symbol Symbol, string Value)> Values { get; init; } = [];
}
