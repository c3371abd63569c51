using System.Text.RegularExpressions;

namespace Kconfig.Tests;

/// <summary>
/// Runs the manual's <c>console</c> blocks: on the files in the blocks right before them, or else on the firmware
/// example. A block is the file that its first line names, as in <c># old/Kconfig</c>, or else <c>Kconfig</c>.
/// </summary>
public class ManualTests
{
    private const string Example =
        "(?s)(?:```(?:kconfig|ini|make|c|sh)\n(?<file>[^`]*)```\n)*```console\n(?<transcript>.*?)```\n";

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/commands.md")]
    [InlineData("docs/language.md")]
    [InlineData("docs/recipes.md")]
    public void TheExamplesPrintWhatTheyShow(string page)
    {
        var examples = Regex.Matches(File.ReadAllText(Path.Combine(Sandbox.Repository, page)), Example);
        Assert.NotEmpty(examples);
        foreach (Match example in examples)
        {
            var files = example.Groups["file"];
            string transcript = example.Groups["transcript"].Value;
            using var sandbox = files.Success ? new Sandbox() : Sandbox.Firmware();
            foreach (Capture file in files.Captures)
            {
                var named = Regex.Match(file.Value, @"^(?:#|//) ([\w./-]+)\n");
                sandbox.Write(named.Success ? named.Groups[1].Value : "Kconfig", file.Value[named.Length..]);
            }
            foreach (string step in transcript.Split("$ kconf ", StringSplitOptions.RemoveEmptyEntries))
            {
                string[] commandAndOutput = step.Split('\n', 2);
                var outcome = sandbox.Ok(commandAndOutput[0]);
                Assert.Equal(commandAndOutput[1], outcome.Errors + outcome.Output);
            }
        }
    }
}
