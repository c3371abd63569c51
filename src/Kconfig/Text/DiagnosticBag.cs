namespace Kconfig.Text;

/// <summary>Passes warnings on as they arise, and holds errors back so that one run lists them all.</summary>
internal sealed class DiagnosticBag(Action<Diagnostic>? report)
{
    private readonly List<Diagnostic> errors = [];

    public void Add(Diagnostic diagnostic)
    {
        if (diagnostic.Severity != Severity.Error)
        {
            report?.Invoke(diagnostic);
            return;
        }
        errors.Add(diagnostic);
        if (errors.Count == Limits.Errors)
            Stop(Diagnostic.Error("too-many-errors", $"stopping after {Limits.Errors} errors"));
    }

    internal void Error(string id, string message, Location? location) =>
        Add(Diagnostic.Error(id, message, location));

    internal void Warning(string id, string message, Location? location, ConfText? conf = null) =>
        Add(Diagnostic.Warning(id, message, location) with { Conf = conf });

    /// <summary>For an error after which nothing that follows can be trusted.</summary>
    public void Stop(Diagnostic last) => throw new KconfigException([.. errors, last]);

    public void ThrowIfErrors()
    {
        if (errors.Count > 0)
            throw new KconfigException(errors);
    }
}
