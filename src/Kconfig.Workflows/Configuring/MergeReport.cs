using Kconfig.Analysis;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;
using Kconfig.Workflows.Inputs;

namespace Kconfig.Workflows.Configuring;

/// <summary>
/// What came of reading a base and any fragments. Counting the lost values is cheap; their reasons are worked out
/// when they are asked for.
/// </summary>
public sealed class MergeReport
{
    // So many lines about unknown or hidden symbols are not one person's slips.
    private const int MostSlips = 5;
    private const string Banner = "#\n# Automatically generated";

    private readonly Workspace workspace;
    private readonly UserFiles files;
    private readonly ConfSession session;
    private readonly List<SourceFile> fragments;
    private readonly DroppedValues drops;
    private readonly List<Request> lostOfBase;
    private readonly List<Request> lostOfFragments;
    private bool isWritten;

    internal MergeReport(
        Workspace workspace,
        UserFiles files,
        ConfSession session,
        List<SourceFile> fragments,
        Solution? solution)
    {
        this.workspace = workspace;
        this.files = files;
        this.session = session;
        this.fragments = fragments;
        Conflict = solution?.Conflict;
        Fix = solution?.Fixes is [var best, ..] ? best : null;
        drops = new DroppedValues(Result, session.Requests);

        // To override the base is what a fragment is for.
        var overridden = session.Requests.Where(IsInFragment).Select(request => request.Name).ToHashSet();
        List<Request> unmet = [.. drops.Unmet()];
        lostOfBase = unmet.FindAll(line => !line.IsMoot && !line.IsCarried && !overridden.Contains(line.Name));
        lostOfFragments = unmet.FindAll(IsInFragment);
    }

    /// <summary>What <see cref="Write"/> writes.</summary>
    public Configuration Result => Fix?.Result ?? session.Configuration;

    /// <summary>When solving: what else had to change.</summary>
    public Fix? Fix { get; }

    /// <summary>When solving: why the requested values cannot all hold.</summary>
    public Cause? Conflict { get; }

    /// <summary>False where the base is only the <c>.config</c> that was there before a merge.</summary>
    public bool BaseIsRequested { get; internal init; }

    /// <summary>How many of the values that were asked for did not take.</summary>
    public int LostCount => lostOfFragments.Count + (BaseIsRequested ? lostOfBase.Count : 0);

    /// <summary>The lines of the base that did not take, but for those that a fragment overrides.</summary>
    public IReadOnlyList<DroppedValue> DroppedOfBase() => lostOfBase.ConvertAll(drops.Explain);

    /// <summary>The base seems to have been written for another version of the tree.</summary>
    public bool BaseIsOutdated => fragments.Count == 0
        && (session.Requests.Any(line => line.IsMoot) || lostOfBase.Count(IsUnknownOrHidden) > MostSlips);

    /// <summary>
    /// <see cref="DroppedOfBase"/> by importance: options that went off, names that are gone, other values, and last
    /// the symbols without a prompt.
    /// </summary>
    /// <param name="folds">
    /// If the base is outdated, leave those last to <see cref="FoldedOfBase"/>, and guess at no misspellings.
    /// </param>
    public IReadOnlyList<DroppedValue> RankedOfBase(bool folds)
    {
        var ranked = lostOfBase.OrderBy(Rank);
        if (!folds || !BaseIsOutdated)
            return [.. ranked.Select(drops.Explain)];
        return [.. ranked.Where(line => !IsPromptless(line)).Select(ExplainWithoutGuess)];
    }

    /// <summary>A note that counts what <see cref="RankedOfBase"/> folds. Null unless the base is outdated.</summary>
    public Diagnostic? FoldedOfBase()
    {
        if (!BaseIsOutdated)
            return null;
        var named = session.Requests.Select(line => line.Symbol).ToHashSet();
        int fresh = Result.Tree.Symbols.Count(symbol => !named.Contains(symbol) && Result.IsChangeable(symbol));
        int gone = session.Requests.Count(line => line.IsMoot);
        string message = $"not listed: {fresh} at their defaults for lack of a line, {gone} off and gone, "
            + $"and {lostOfBase.Count(IsPromptless)} without a prompt, which --all lists";
        const string Remedy = "to follow renames and keep what was on, use `kconf upgrade --from OLD_TREE`";
        return new Diagnostic(Severity.Note, "dropped", message) { Notes = [Remedy] };
    }

    /// <summary>The base is a whole configuration that a tool wrote, rather than a defconfig.</summary>
    public bool BaseIsGenerated =>
        session.Requests is [var first, ..] && first.Location.File.Text.StartsWith(Banner, StringComparison.Ordinal);

    /// <summary>The lines of the fragments that did not take.</summary>
    public IReadOnlyList<DroppedValue> DroppedOfFragments() => lostOfFragments.ConvertAll(drops.Explain);

    /// <summary>Writes the result as <c>.config</c>.</summary>
    /// <exception cref="KconfigException">A file cannot be written.</exception>
    public void Write()
    {
        if (Fix is null)
            workspace.Write(session);
        else
            workspace.Write(Fix.Result);
        isWritten = true;
    }

    /// <summary>
    /// For a caller that does not list <see cref="DroppedOfBase"/>: a note that counts them and says how to see them,
    /// which differs once the result is written. Null where there are none.
    /// </summary>
    public Diagnostic? SummaryOfBase()
    {
        if (lostOfBase.Count == 0)
            return null;
        string source = lostOfBase[0].Location.File.Name;
        string remedy = "run this again with --explain";
        if (isWritten && source == session.ConfigPath)
        {
            // The values are now only in the backup.
            string backup = files.Relative(workspace.ConfigPath) + ".old";
            string inputs = string.Join(' ', fragments.Select(fragment => fragment.Name).Prepend(backup));
            remedy = $"run `defconfig --explain --dry-run {inputs}`";
        }
        string values = Wording.Count(lostOfBase.Count, fragments.Count > 0 ? "other value" : "value");
        string were = lostOfBase.Count == 1 ? "was" : "were";
        string message = $"{values} of {source} {were} dropped or changed; for the reasons, {remedy}";
        return new Diagnostic(Severity.Note, "dropped", message);
    }

    private static bool IsPromptless(Request line) => line.Symbol is { HasPrompt: false };

    private static bool IsUnknownOrHidden(Request line) => line.Symbol is not { HasPrompt: true };

    private int Rank(Request line) => line.Symbol switch
    {
        null => 1,
        { HasPrompt: false } => 3,
        { IsLogical: true } symbol => line.Value != "n" && Result.ValueOf(symbol) == Tristate.N ? 0 : 2,
        var symbol => Result.IsWritten(symbol) ? 2 : 0,
    };

    // In another version's file, a name that is one letter away belongs to another option.
    private DroppedValue ExplainWithoutGuess(Request line) =>
        line is { Symbol: null, Fault: null } && Result.Tree.Elsewhere(line.Name) is null
            ? new DroppedValue(line, null, DropCause.UnknownSymbol, "there is no such symbol")
            : drops.Explain(line);

    private bool IsInFragment(Request request) => fragments.Contains(request.Location.File);
}
