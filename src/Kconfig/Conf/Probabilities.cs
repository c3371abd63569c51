using Kconfig.Text;

namespace Kconfig.Conf;

/// <summary>The chances, in per cent, of y for a bool and of y and m for a tristate.</summary>
internal readonly record struct Probabilities(int Bool, int Yes, int Module)
{
    private const int MostNumbers = 3;

    /// <summary>Reads <c>KCONFIG_PROBABILITY</c>: one, two or three numbers between colons.</summary>
    public static Probabilities Parse(string? text, Action<Diagnostic> report, bool failsOnWarnings)
    {
        if (string.IsNullOrEmpty(text))
            return new(Bool: 50, Yes: 33, Module: 33);
        string[] parts = text.Split(':');
        if (parts.Length > MostNumbers || !parts.All(IsDigits))
        {
            string message = $"KCONFIG_PROBABILITY should be N, N:M or N:M:L, not '{text}'";
            var malformed = Diagnostic.Warning("bad-probability", message) with
            {
                Conf = new ConfText("warning: KCONFIG_PROBABILITY has malformed format"),
            };
            if (failsOnWarnings)
                throw new KconfigException([malformed with { Severity = Severity.Error }]);
            report(malformed);
        }
        int[] numbers = ReadNumbers(parts);
        Probabilities chances = numbers switch
        {
            [var all] => new(Bool: all, Yes: all - all / 2, Module: all / 2),
            [var yes, var module] => new(Bool: yes + module, yes, module),
            _ => new(Bool: numbers[0], Yes: numbers[1], Module: numbers[2]),
        };
        if (!numbers.All(IsPercentage) || !IsPercentage(chances.Yes + chances.Module))
        {
            const string rule = "each chance, and those of y and m together, must be 0 to 100";
            throw new KconfigException("bad-probability", $"KCONFIG_PROBABILITY is '{text}', but {rule}")
                .Announced("KCONFIG_PROBABILITY: Numerical result out of range");
        }
        return chances;
    }

    // Like the reference, read as far as there are numbers: after anything else, each further one is 0.
    private static int[] ReadNumbers(string[] parts)
    {
        if (parts[^1].Length == 0)
            parts = parts[..^1];
        List<int> numbers = [];
        foreach (string part in parts.Take(MostNumbers))
        {
            var number = CNumber.Parse(part, 10);
            // What is out of range stays so, but fits an int.
            numbers.Add((int)Math.Clamp(number.Saturated, -1, 101));
            if (!number.IsWhole && part.Length > 0)
                numbers.AddRange(0, 0);
        }
        return [.. numbers.Take(MostNumbers)];
    }

    private static bool IsDigits(string part) => part.Length > 0 && part.All(char.IsAsciiDigit);

    private static bool IsPercentage(int number) => number is >= 0 and <= 100;
}
