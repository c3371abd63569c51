using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Graph;
using Kconfig.Analysis.Logic;
using Kconfig.Model;

namespace Kconfig.Analysis.Checks;

/// <summary>A dead symbol, or, where there is a line, a dead prompt or default.</summary>
internal sealed record DeadEntry(Finding Finding, Symbol? Owner, Property? Line);

/// <summary>
/// Tests the excuses of <see cref="Blame"/>, which sees only that an architecture or a probe has a part in a death.
/// What stays dead once those may be anything is the tree's fault after all.
/// </summary>
internal sealed class DeadEverywhere : IDisposable
{
    private readonly ArchitectureNames architectures;
    private readonly LineLogic logic;
    private readonly Formula formula;
    private readonly Prover prover;
    private readonly DeadReasons reasons;

    public DeadEverywhere(KconfigTree tree, LineLogic logic, CheckOptions options)
    {
        architectures = options.Architectures;
        this.logic = logic;
        var anything = new FormulaOptions { FreeProbes = true, Architectures = architectures };
        formula = new Formula(tree, anything);
        prover = new Prover(formula.Circuit, options.Cancellation);
        reasons = new DeadReasons(formula, anything, prover, options with { Architectures = ArchitectureNames.None });
    }

    public void Decide(IEnumerable<DeadEntry> entries, Action<int> progress) =>
        prover.Decide([.. entries.Select(GoalOf)], progress);

    /// <summary>The finding as a fault of the tree; null where it has an excuse.</summary>
    /// <exception cref="OperationCanceledException">Time ran out.</exception>
    public Finding? AsFault(DeadEntry entry)
    {
        if (prover.CanHold(GoalOf(entry)))
            return null;
        var (finding, owner, line) = entry;
        if (line is null)
            return IfFault(reasons.OfSymbol(finding, owner!));
        // What a dead symbol holds is dead too.
        if (owner is not (null or Choice) && !prover.CanHold(formula.IsOn(owner)))
            return null;
        if (line.Kind == PropertyKind.Prompt)
            return IfFault(reasons.OfPrompt(finding, line));
        var explained = reasons.OfDefault(finding, line);
        bool isOverruled = owner is not Choice && logic.IsOverruled(line, Earlier(line));
        return isOverruled ? explained with { Scope = Scope.Tree } : IfFault(explained);
    }

    public void Dispose()
    {
        reasons.Dispose();
        prover.Dispose();
    }

    // A `depends on n` or a variable of the environment is still an excuse.
    private static Finding? IfFault(Finding finding) => finding.Scope == Scope.Tree ? finding : null;

    private static List<Property> Earlier(Property line) =>
        ArchitectureNames.AlwaysBefore(line, line.Node.Symbol!.Defaults);

    private Literal GoalOf(DeadEntry entry) => entry switch
    {
        { Line: null } => formula.IsOn(entry.Owner!),
        { Line.Kind: PropertyKind.Prompt } => formula.Applies(entry.Line),
        { Owner: Choice choice } when HasOpenDefault(choice) => Literal.True,
        { Owner: Choice } => IsFirst(entry.Line, formula.CanPick),
        _ => IsFirst(entry.Line, formula.Applies),
    };

    // Another architecture may add the member that a default names.
    private bool HasOpenDefault(Choice choice) =>
        choice.Defaults.Any(line => line.Value is Symbol member && architectures.Defined.Contains(member.Name));

    private Literal IsFirst(Property line, Func<Property, Literal> applies) =>
        formula.Circuit.And(applies(line), !formula.Circuit.Or(Earlier(line).Select(applies)));
}
