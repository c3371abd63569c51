namespace Kconfig.Text;

public enum Severity
{
    /// <summary>What a tree prints with <c>$(info,…)</c>.</summary>
    Info,
    Note,
    Warning,
    Error,
}

/// <summary>A message about the input. <paramref name="Id"/> is stable, for scripts to match on.</summary>
public sealed record Diagnostic(Severity Severity, string Id, string Message, Location? Location = null)
{
    /// <summary>Further lines: the links of a chain, or remedies.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The reference's words for it, where they are not <see cref="ConfText.Usual"/>.</summary>
    internal ConfText? Conf { get; init; }

    /// <summary>Such as <c>warning stray-character:</c>.</summary>
    internal string Label => $"{Severity.ToString().ToLowerInvariant()} {Id}:";

    internal static Diagnostic Error(string id, string message, Location? location = null) =>
        new(Severity.Error, id, message, location);

    internal static Diagnostic Warning(string id, string message, Location? location = null) =>
        new(Severity.Warning, id, message, location);

    /// <summary>
    /// As a compiler prints it, safe for a terminal: the message, an error's source line with a caret, and the notes.
    /// </summary>
    public string Format(bool coloured = false) => DiagnosticPrinter.Print(this, coloured);

    /// <summary>
    /// In the words of the reference <c>conf</c>, which build robots search for. Where it has none, or names no cause,
    /// <see cref="Format"/> supplies them.
    /// </summary>
    public string FormatAsConf() => DiagnosticPrinter.PrintAsConf(this);

    public override string ToString() =>
        Location is { } at ? $"{at}:{at.Column}: {Label} {Message}" : $"{Label} {Message}";
}
