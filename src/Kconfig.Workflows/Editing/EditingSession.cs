using Kconfig.Analysis;
using Kconfig.Conf;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Editing;

/// <summary>
/// A configuration that is being edited, with no screen: its menus, changes with undo, the solver, and its files.
/// A session belongs to one thread.
/// </summary>
/// <example>
/// <code>
/// var session = new EditingSession(workspace);
/// var wifi = session.Tree["WIFI"];
/// if (session.TrySet(wifi, "y") is null)
///     session.Apply(await session.Propose(wifi, "y"));
/// session.Save(session.Path);
/// </code>
/// </example>
public sealed partial class EditingSession
{
    private readonly Workspace workspace;
    private readonly History history;

    /// <summary>Starts from the workspace's <c>.config</c>, as <c>olddefconfig</c> would leave it.</summary>
    /// <exception cref="KconfigException">The tree or the configuration cannot be read.</exception>
    public EditingSession(Workspace workspace)
    {
        this.workspace = workspace;
        Path = workspace.ConfigPath;
        onDisk = workspace.Disk.Read(Path);
        saved = workspace.Run(workspace.Project.Opening(ConfMode.OldDefconfig)).Configuration;
        kept = saved;
        history = new History(saved);
        fileIsBehind = onDisk is null || Unsaved().Count > 0;
        Menus = new Menus(() => Current);
    }

    public KconfigTree Tree => workspace.Tree;

    /// <summary>The present values. Each edit makes a new object; change them through the session alone.</summary>
    public Configuration Current => history.Current;

    /// <summary>The entries as they now show, and search.</summary>
    public Menus Menus { get; }

    /// <summary>Why this text cannot be the symbol's value, its range included; null where it can.</summary>
    public string? FaultOf(Symbol symbol, string value)
    {
        if (Current.ValueFault(symbol, value) is { } fault)
            return fault;
        return Current.IsInRange(symbol, value) ? null : $"{value} is not {RangeOf(symbol)}";
    }

    /// <summary>The range that now applies, such as "from 1 to 8"; null where none does.</summary>
    public string? RangeOf(Symbol symbol) => Current.ActiveRange(symbol) is { } range
        ? $"from {Current.TextOf(range.Low)} to {Current.TextOf(range.High)}"
        : null;

    /// <summary>
    /// The value that follows the present one as a bool or tristate steps through n, m and y. Where the menus allow no
    /// other, it is the opposite one, for the solver.
    /// </summary>
    public Tristate NextValue(Symbol symbol)
    {
        var value = Current.ValueOf(symbol);
        Tristate[] following = value switch
        {
            Tristate.N => [Tristate.M, Tristate.Y],
            Tristate.M => [Tristate.Y, Tristate.N],
            _ => [Tristate.N, Tristate.M],
        };
        var opposite = value == Tristate.N ? Tristate.Y : Tristate.N;
        return following.FirstOrDefault(other => Current.Allows(symbol, other), opposite);
    }

    /// <summary>Sets a value as a menu does. Null where the menus do not offer it: see <see cref="Propose"/>.</summary>
    /// <exception cref="KconfigException">The value is not of the symbol's type.</exception>
    public Edit? TrySet(Symbol symbol, string value)
    {
        if (Current.ValueFault(symbol, value) is { } fault)
            throw new KconfigException("invalid-value", fault);
        value = AsTyped(symbol, value);
        string name = symbol.Assignment(value);
        if (value == "y" && symbol.Choice is not null && Current.VisibilityOf(symbol) == Tristate.Y)
            return Change(symbol, name, next => next.Pick(symbol));
        return MenusOffer(symbol, value) ? Change(symbol, name, next => next.Set(symbol, value)) : null;
    }

    /// <summary>Whether <see cref="Propose"/> has anything to do: the symbol does not have this value yet.</summary>
    public bool Lacks(Symbol symbol, string value) =>
        symbol is not Choice && Current.WrittenText(symbol) != AsTyped(symbol, value);

    /// <summary>Returns a symbol, or all the members of a choice, to the default.</summary>
    public Edit Reset(Symbol symbol) => Change(symbol, $"{symbol} reset", next =>
    {
        foreach (var answered in symbol is Choice choice ? choice.Members : [symbol])
            next.Unset(answered);
    });

    /// <summary>Has the solver look for ways to a value, on another thread. Editing may go on meanwhile.</summary>
    public Task<Proposal> Propose(Symbol symbol, string value, CancellationToken cancellation = default)
    {
        var basis = Current;
        value = AsTyped(symbol, value);
        // A configuration works out its values on demand, so the solver's thread needs one of its own.
        var own = basis.Clone();
        var inquiry = new ProbeInquiry(workspace);
        Solution Solve() => Fixer.Solve(own, [(symbol, value)], cancellation: cancellation).DeepenedBy(inquiry);
        return Task.Run(() => new Proposal(basis, symbol, value, Solve()), cancellation);
    }

    /// <summary>False once the configuration has changed since the proposal was asked for.</summary>
    public bool Fits(Proposal proposal) => proposal.Basis == Current;

    /// <summary>Takes one of a proposal's ways; by default, the best.</summary>
    /// <exception cref="InvalidOperationException">It has no such way, or no longer <see cref="Fits"/>.</exception>
    public Edit Apply(Proposal proposal, int way = 0)
    {
        if (!Fits(proposal))
            throw new InvalidOperationException("The configuration has changed since this was solved.");
        if (proposal.Solution.Fixes.ElementAtOrDefault(way) is not { } fix)
            throw new InvalidOperationException($"The proposal has no way {way}.");
        return Record(fix.Result, proposal.Symbol.Assignment(proposal.Value), proposal.Symbol);
    }

    /// <summary>Null where there is nothing to undo.</summary>
    public Edit? Undo() => Travel(history.Undo);

    /// <summary>Null where there is nothing to redo.</summary>
    public Edit? Redo() => Travel(history.Redo);

    // As in the C menus, a hex that is typed gains its prefix.
    private static string AsTyped(Symbol symbol, string value) =>
        symbol.Type == SymbolType.Hex ? Numbers.WithHexPrefix(value) : value;

    private static List<Change> Differences(Configuration before, Configuration after)
    {
        Change ChangeOf(Symbol symbol) => new(symbol, before.WrittenText(symbol), after.WrittenText(symbol));
        return [.. after.DifferencesFrom(before).Select(ChangeOf)];
    }

    private bool MenusOffer(Symbol symbol, string value)
    {
        if (!symbol.IsLogical)
            return Current.IsChangeable(symbol) && Current.IsInRange(symbol, value);
        // In mode y a member is picked rather than set.
        bool isFree = symbol.Choice is null || Current.VisibilityOf(symbol) == Tristate.M;
        return isFree && Current.Allows(symbol, TristateLogic.Parse(value)!.Value);
    }

    private Edit Change(Symbol symbol, string name, Action<Configuration> change)
    {
        var next = Current.Clone();
        change(next);
        return Record(next, name, symbol);
    }

    private Edit Record(Configuration next, string name, Symbol? subject = null)
    {
        var before = Current;
        history.Record(next, name);
        return Describe(name, subject, before);
    }

    private Edit? Travel(Func<string?> move)
    {
        var before = Current;
        return move() is { } name ? Describe(name, subject: null, before) : null;
    }

    private Edit Describe(string name, Symbol? subject, Configuration before)
    {
        var followed = Differences(before, Current).FindAll(change => change.Symbol != subject);
        var forced = followed
            .Select(change => change.Symbol)
            .Where(symbol => Current.HasUnmetDependencies(symbol) && !before.HasUnmetDependencies(symbol));
        return new Edit(name, subject)
        {
            Followed = followed,
            Warnings = [.. forced.Select(symbol => Blockers.UnmetSelect(Current, symbol))],
        };
    }
}
