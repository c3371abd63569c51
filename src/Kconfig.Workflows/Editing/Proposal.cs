using Kconfig.Analysis;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Workflows.Editing;

/// <summary>The solver's ways to a value that the menus do not offer.</summary>
public sealed class Proposal
{
    internal Proposal(Configuration basis, Symbol symbol, string value, Solution solution)
    {
        Basis = basis;
        Symbol = symbol;
        Value = value;
        Solution = solution;
    }

    public Symbol Symbol { get; }

    public string Value { get; }

    /// <summary>The ways, best first; or why there are none.</summary>
    public Solution Solution { get; }

    internal Configuration Basis { get; }
}
