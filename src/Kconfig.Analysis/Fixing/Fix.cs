using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis;

/// <summary>A symbol's values before and after; null where a string or number has none.</summary>
public sealed record Change(Symbol Symbol, string? From, string? To);

/// <summary>One way to reach the requested values, confirmed by the evaluator.</summary>
/// <param name="Result">A configuration that reading back does not change.</param>
/// <param name="Requested">The requested values that differ from before.</param>
/// <param name="Needed">What else the user must change.</param>
/// <param name="Follows">What changes by itself as a result.</param>
/// <param name="UnmetSelects">Symbols newly forced past their dependencies, because there is no other way.</param>
public sealed record Fix(Configuration Result, IReadOnlyList<Change> Requested, IReadOnlyList<Change> Needed,
    IReadOnlyList<Change> Follows, IReadOnlyList<Symbol> UnmetSelects);

/// <summary>The ways to reach some values, best first; or, where there are none, the rules that conflict.</summary>
public sealed record Solution(IReadOnlyList<Fix> Fixes, Cause? Conflict);
