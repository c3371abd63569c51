namespace Kconfig.Text;

/// <summary>
/// Input that cannot be used, or a file that cannot be written. Carries every error that was found.
/// </summary>
public sealed class KconfigException(IReadOnlyList<Diagnostic> diagnostics) : Exception(string.Join('\n', diagnostics))
{
    public KconfigException(string id, string message, Location? location = null, params IReadOnlyList<string> notes)
        : this([Diagnostic.Error(id, message, location) with { Notes = notes }])
    {
    }

    public IReadOnlyList<Diagnostic> Diagnostics { get; } = diagnostics;

    /// <summary>The same failure, which <c>conf</c> announces with these lines.</summary>
    internal KconfigException Announced(string lines) =>
        new([Diagnostics[0] with { Conf = ConfText.Leading(lines) }, .. Diagnostics.Skip(1)]);
}
