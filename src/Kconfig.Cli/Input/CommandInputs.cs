using System.CommandLine;
using System.Globalization;
using Kconfig.Text;

namespace Kconfig.Cli.Input;

/// <summary>Makes arguments and options, among them those that several commands take.</summary>
internal static class CommandInputs
{
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<T> Value<T>(string name, string placeholder, string description) =>
        new(name) { HelpName = placeholder, Description = description };

    public static Argument<string[]> Words(string name, string description, int least, int most = 100_000)
    {
        var words = new Argument<string[]>(name)
        {
            Description = description,
            Arity = new ArgumentArity(least, most),
            CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
        };
        // The parser would take a mistyped option for one more word.
        words.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value is ['-', _, ..]) is { } unknown)
                result.AddError($"there is no option {unknown.Value}");
        });
        return words;
    }

    public static Option<bool> JsonFlag() => Flag("--json", "Print the result as JSON");

    public static Option<bool> AnyToolchainFlag() =>
        Flag("--any-toolchain", "Let each compiler probe answer either way, not as this machine's does");

    public static Option<string> ShardOption() =>
        Value<string>("--shard", "K/N", "Do only the K-th of N equal parts, counting from 1");

    public static Option<double?> TimeoutOption() =>
        Value<double?>("--timeout", "SECONDS", "Give up after this long, and exit with 3");

    public static string[] GetWords(this ParseResult parsed, Argument<string[]> words) => parsed.GetValue(words) ?? [];

    public static string? GetWord(this ParseResult parsed, Argument<string[]> words) =>
        parsed.GetWords(words).FirstOrDefault();

    /// <summary>The time starts to run with this call.</summary>
    public static CancellationToken GetDeadline(this ParseResult parsed, Option<double?> timeout) =>
        parsed.GetValue(timeout) switch
        {
            null => CancellationToken.None,
            0 => new CancellationToken(canceled: true),
            double seconds and > 0 and < 1e6 => new CancellationTokenSource(TimeSpan.FromSeconds(seconds)).Token,
            _ => throw Usage("--timeout needs a number of seconds, from 0 to a million"),
        };

    public static (int Part, int Parts) GetShard(this ParseResult parsed, Option<string> shard)
    {
        static int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0;

        string given = parsed.GetValue(shard) ?? "1/1";
        int[] numbers = [.. given.Split('/').Select(Number)];
        if (numbers is [>= 1 and var part, var parts] && part <= parts)
            return (part, parts);
        throw Usage($"--shard needs K/N with K from 1 to N, not '{given}'");
    }

    public static KconfigException Usage(string message, params string[] notes) => new("usage", message, null, notes);
}
