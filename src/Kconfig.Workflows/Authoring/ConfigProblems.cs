using Kconfig.Analysis.Kbuild;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Authoring;

/// <summary>The lines of a configuration, defconfig or fragment that will not take effect.</summary>
internal sealed class ConfigProblems(Snapshot snapshot, Document document)
{
    public const string Id = "dropped";

    private readonly LoadedTree loaded = snapshot.Loaded;

    public IEnumerable<Problem> Find()
    {
        if (loaded.Workspace is not { } workspace || !NamesAnySymbol())
            return [];
        try
        {
            var session = snapshot.Read(workspace, document);
            var drops = new DroppedValues(session.Configuration, session.Requests);
            if (WhyNotJudged(workspace) is not { } reason)
                return Unmet(session).Select(drops.Explain).Select(ProblemOf);
            var note = Problems.Note(document, "unchecked", $"only the spelling of these lines is checked: {reason}");
            return Unmet(session).Where(IsMisspelt).Select(drops.Explain).Select(ProblemOf).Prepend(note);
        }
        catch (KconfigException e)
        {
            return e.Diagnostics.Select(ProblemOf);
        }
    }

    /// <summary>Null where the values of this tree are those that the file will meet.</summary>
    public string? WhyNotJudged(Workspace workspace)
    {
        if (!loaded.KnowsValues)
            return loaded.WhyNoValues;
        string? own = workspace.Project.Architecture is null ? null : workspace.Host.Variable("SRCARCH");
        string? meant = Paths.ArchitectureOf(loaded.NameOf(document.Path));
        return own is null || meant is null || meant == own ? null : $"they are for {meant}, and the tree is for {own}";
    }

    /// <summary>The file's own lines that do not take.</summary>
    public IEnumerable<Request> Unmet(ConfSession session) =>
        from request in new DroppedValues(session.Configuration, session.Requests).Unmet()
        where IsOwn(request.Location) && (document.Kind == DocumentKind.Fragment || !request.IsMoot)
        select request;

    public bool IsOwn(Location location) => location.File.Name == loaded.NameOf(document.Path);

    // Many a file called *.conf has nothing to do with Kconfig.
    private bool NamesAnySymbol() =>
        Enumerable.Range(0, document.LineCount).Any(line => Mentions.InLine(document, line, loaded.Tree).Any());

    private bool IsMisspelt(Request request) => request.Fault is not null || !loaded.IsKnown(request.Name);

    private Problem ProblemOf(DroppedValue dropped)
    {
        string message = RawText.Printable(dropped.ToDiagnostic().Message);
        return new Problem(Severity.Warning, Id, message, document.ContentOf(dropped.Request.Location.Line - 1));
    }

    private Problem ProblemOf(Diagnostic error) => error.Location is { } at && IsOwn(at)
        ? Problems.From(error, at)
        : new Problem(error.Severity, error.Id, RawText.Printable(error.ToString()), document.ContentOf(0));
}
