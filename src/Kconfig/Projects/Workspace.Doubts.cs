using Kconfig.Text;

namespace Kconfig.Projects;

// What we cannot tell about a project is a warning while it is only read, and stops whatever would write.
public sealed partial class Workspace
{
    private int reportedDoubts;

    /// <exception cref="KconfigException">A configuration could come out wrong.</exception>
    internal void RequireCertainty()
    {
        if (Doubts(Severity.Error) is [_, ..] doubts)
            throw new KconfigException(doubts);
    }

    private List<Diagnostic> Doubts(Severity severity)
    {
        lock (Project.Doubts)
            return Project.Doubts.ConvertAll(doubt => doubt with { Severity = severity });
    }

    private void WarnOfDoubts()
    {
        var doubts = Doubts(Severity.Warning);
        foreach (var doubt in doubts.Skip(Interlocked.Exchange(ref reportedDoubts, doubts.Count)))
            Options.Report?.Invoke(doubt);
    }
}
