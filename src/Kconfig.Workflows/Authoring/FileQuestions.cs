using Kconfig.Hosting;
using Kconfig.Syntax;
using Kconfig.Text;
using Kconfig.Workflows.Formatting;

namespace Kconfig.Workflows.Authoring;

/// <summary>
/// What an editor asks about one version of a file. A question may wait for the tree to load, and ends with
/// <see cref="OperationCanceledException"/> when it is cancelled.
/// </summary>
public sealed class FileQuestions
{
    // A tree with fewer symbols loads faster than anyone types.
    private const int FewSymbols = 2000;

    // Each may ask the solver, and a selection can hold hundreds.
    private const int MostProblemsToFix = 5;

    private readonly Document document;
    private readonly Task<Revision> upToDate;
    private readonly Revision? latest;
    private readonly CancellationToken cancellation;

    internal FileQuestions(Document document, Task<Revision> upToDate, Revision? latest, CancellationToken cancellation)
    {
        this.document = document;
        this.upToDate = upToDate;
        this.latest = latest;
        this.cancellation = cancellation;
    }

    private Revision Revision => upToDate.WaitAsync(cancellation).GetAwaiter().GetResult();

    private Snapshot Current => Revision.Snapshot;

    // For what is asked at every key: a large tree may be one edit behind, though the file's own text never is.
    private Snapshot Recent =>
        !upToDate.IsCompleted && latest?.Snapshot is { Loaded.Tree.Symbols.Count: > FewSymbols } last ? last : Current;

    private Structure? Structure => document.Kind == DocumentKind.Kconfig
        ? new Structure(document, document.Syntax(Recent.Loaded.Tree.Dialect))
        : null;

    /// <summary>All of them. Unlike the session's reports, this waits for <c>check</c>.</summary>
    public IReadOnlyList<Problem> AllProblems()
    {
        var findings = document.Kind == DocumentKind.Kconfig ? Revision.Check?.Wait(cancellation) : null;
        return Problems.Of(Current, document, findings ?? []);
    }

    public Description? Describe(Position position) => Descriptions.At(Recent, document, position);

    /// <summary>The best first, and at most 200.</summary>
    public IReadOnlyList<Suggestion> Suggest(Position position) =>
        new Suggestions(Recent.Loaded, document, position).Find();

    /// <summary>Where the symbol at a position is defined, or the files that a <c>source</c> line names.</summary>
    public IReadOnlyList<FileSpan> Definitions(Position position)
    {
        var loaded = Current.Loaded;
        if (MentionAt(position) is not { } mention)
            return [.. SourcedAt(position).Select(path => new FileSpan(path, default))];
        if (loaded.Tree.Defined(mention.Name) is { } symbol)
            return [.. symbol.Nodes.Select(loaded.PlaceOf).Distinct()];
        return Places(mention, inKconfigOnly: true, each => each.IsDefinition);
    }

    /// <summary>Each place in the whole source tree that names the symbol at a position.</summary>
    public IReadOnlyList<FileSpan> References(Position position, bool withDefinitions) =>
        MentionAt(position) is { } mention
            ? Places(mention, inKconfigOnly: false, each => withDefinitions || !each.IsDefinition)
            : [];

    /// <summary>The name that <see cref="Rename"/> would replace, without its prefix.</summary>
    public TextSpan? NameAt(Position position) => MentionAt(position)?.Span;

    /// <summary>The changes that rename a symbol in Kconfig files, defconfigs, fragments, Makefiles and C.</summary>
    /// <exception cref="KconfigException">There is no symbol here, or the new name is invalid or taken.</exception>
    public IReadOnlyList<TextChange> Rename(Position position, string name) => MentionAt(position) is { } mention
        ? Renaming.Rename(Current, mention.Name, name, cancellation)
        : throw new KconfigException("rename", "there is no symbol here");

    public IReadOnlyList<OutlineEntry> Outline() => Structure?.Outline() ?? [];

    /// <summary>The entries, blocks and help texts that have more than one line.</summary>
    public IReadOnlyList<TextSpan> Folds() => Structure?.Folds() ?? [];

    /// <summary>In order. Only Kconfig files have any.</summary>
    public IReadOnlyList<Highlight> Highlights() =>
        Structure is { } structure ? Current.WithValues(document, structure.Highlights) : [];

    /// <summary>What <c>kconf fmt</c> would change, line by line. Only Kconfig files have a layout.</summary>
    /// <param name="span">The lines to change; null for all.</param>
    /// <exception cref="KconfigException">The formatter cannot be sure to keep the meaning.</exception>
    public IReadOnlyList<TextChange> Format(TextSpan? span = null)
    {
        if (document.Kind != DocumentKind.Kconfig)
            return [];
        var loaded = Recent.Loaded;
        var formatter = Formatter.For(document.Path, loaded.Reader.Options);
        var formatted = document.Changed(null, formatter.Format(document.Text, loaded.NameOf(document.Path)), 0);
        return [.. document.ChangesTo(formatted).Where(change => span?.SharesLineWith(change.Span) != false)];
    }

    /// <summary>For the problems on the lines of a span.</summary>
    /// <exception cref="KconfigException">The solver is missing.</exception>
    public IReadOnlyList<QuickFix> Fixes(TextSpan span)
    {
        var problems = Problems.Of(Current, document, Revision.Findings).Where(each => each.Span.SharesLineWith(span));
        return [.. problems.Take(MostProblemsToFix).SelectMany(new QuickFixes(Current, document, cancellation).For)];
    }

    /// <summary>Whether <see cref="PlanToCompile"/> is worth offering on a line. This reads no Makefile.</summary>
    public bool MayPlanToCompile(int line) =>
        Recent.Loaded is { KnowsValues: true } loaded && LinePlan.Applies(loaded, document, line);

    /// <summary>The smallest change to <c>.config</c> that has a line compiled.</summary>
    /// <exception cref="KconfigException">There is none, or a file that bears on it is not saved.</exception>
    public LinePlan PlanToCompile(int line) => LinePlan.Make(Current, document, line, cancellation);

    private Mention? MentionAt(Position position) => Mentions.At(document, position, Current.Loaded.Tree);

    private List<FileSpan> Places(Mention mention, bool inKconfigOnly, Func<Mention, bool> counts) =>
        new NameSearch(Current, cancellation).Find(mention.Name, inKconfigOnly)
            .Where(each => counts(each.Mention))
            .Select(each => new FileSpan(each.Path, each.Mention.Span))
            .ToList();

    private IEnumerable<string> SourcedAt(Position position)
    {
        var loaded = Current.Loaded;
        var statement = document.Kind == DocumentKind.Kconfig
            ? document.Syntax(loaded.Tree.Dialect).StatementAt(position.Line)
            : null;
        if (statement is not { Tokens: [_, { Role: Role.Path } token, ..] } || token.Text.Contains('\0'))
            return [];
        string name = token.Text.Trim('"', '\'');
        foreach (var (variable, value) in loaded.Tree.Variables)
            name = name.Replace($"$({variable})", value).Replace($"${variable}", value);
        bool isRelative = statement.Keyword is Keyword.Rsource or Keyword.Orsource;
        var disk = new DiskFileSystem(isRelative ? Path.GetDirectoryName(document.Path)! : loaded.Reader.Folder);
        return disk.Matching(name).Select(disk.Resolve).Where(File.Exists).Select(Document.RealPath);
    }
}
