namespace Kconfig.Text;

/// <summary>What the reference <c>conf</c> prints for a diagnostic. Build robots search logs for these words.</summary>
/// <param name="Lines">Without the last newline.</param>
/// <param name="SaysAll">Otherwise our own message follows, since it names the cause.</param>
internal sealed record ConfText(string Lines, bool SaysAll = true)
{
    public static ConfText At(Location place, string text) => new($"{place}: {text}");

    public static ConfText Warning(Location place, string text) => new($"{place}:warning: {text}");

    public static ConfText Leading(string lines) => new(lines, SaysAll: false);

    /// <summary>For the messages whose kind and place say all that the reference does.</summary>
    public static ConfText? Usual(Diagnostic diagnostic)
    {
        if (diagnostic.Location is not { } at)
            return null;
        return diagnostic.Id switch
        {
            "warning-if" or "error-if" => At(at, diagnostic.Message),
            "stray-character" => Warning(at, $"ignoring unsupported character '{at.LineText[at.Column - 1]}'"),
            "unclosed-string" => Warning(at, "multi-line strings not supported"),
            "leading-blank" => Warning(at, "leading whitespace ignored"),
            "second-prompt" => Warning(at, "prompt redefined"),
            "unknown-statement" => Leading($"{at}: syntax error\n{at}: unknown statement \"{WordAt(at)}\""),
            "syntax" or "misplaced" or "unmatched-end" or "unclosed-block" or "other-dialect"
                when diagnostic.Severity == Severity.Error => Leading($"{at}: syntax error"),
            _ => null,
        };
    }

    private static string WordAt(Location at) => at.LineText[(at.Column - 1)..].Split(' ', '\t')[0];
}
