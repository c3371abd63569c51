using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>The chances, in per cent, of y for a bool and of y and m for a tristate.</summary>
internal readonly record struct Probabilities(int Bool, int Yes, int Module)
{
    /// <summary>Reads <c>KCONFIG_PROBABILITY</c>: one, two or three numbers between colons.</summary>
    public static Probabilities Parse(string? text, Action<Diagnostic> report, bool failsOnWarnings)
    {
        if (string.IsNullOrEmpty(text))
            return new(50, 33, 33);
        string[] parts = text.Split(':');
        if (parts.Length > 3 || parts.Any(part => part.Length == 0 || !part.All(char.IsAsciiDigit)))
        {
            var malformed = Diagnostic.Warning("bad-probability", $"KCONFIG_PROBABILITY should be N, N:M or N:M:L, not '{text}'");
            if (failsOnWarnings)
                throw new KconfigException([malformed with { Severity = Severity.Error }]);
            report(malformed);
        }
        // Like the reference, read as far as there are numbers: after anything else, each further one is 0.
        List<long> numbers = [];
        foreach (string part in parts[..^(parts[^1].Length == 0 ? 1 : 0)].Take(3))
        {
            var number = CNumber.Parse(part, 10);
            numbers.Add(number.Saturated);
            if (!number.IsWhole && part.Length > 0)
                numbers.AddRange(0, 0);
        }
        int[] p = [.. numbers.Take(3).Select(number => (int)Math.Clamp(number, -1, 101))];
        Probabilities chances = p switch
        {
            [var all] => new(all, all - all / 2, all / 2),
            [var yes, var module] => new(yes + module, yes, module),
            _ => new(p[0], p[1], p[2]),
        };
        return p.All(chance => chance is >= 0 and <= 100) && chances.Yes + chances.Module <= 100
            ? chances
            : throw new KconfigException("bad-probability",
                $"KCONFIG_PROBABILITY is '{text}', but each chance, and those of y and m together, must be 0 to 100");
    }
}
