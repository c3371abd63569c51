using System.Text.RegularExpressions;

namespace Kconfig.Tests;

/// <summary>
/// Runs the manual's <c>console</c> blocks: on the <c>kconfig</c> block before them, or else on the firmware example.
/// </summary>
public class ManualTests
{
    private const string Example = "(?s)(?:```kconfig\n(?<tree>[^`]*)```\n)?```console\n(?<transcript>.*?)```\n";

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/commands.md")]
    [InlineData("docs/language.md")]
    public void TheExamplesPrintWhatTheyShow(string page)
    {
        var examples = Regex.Matches(File.ReadAllText(Path.Combine(Sandbox.Repository, page)), Example);
        Assert.NotEmpty(examples);
        foreach (Match example in examples)
        {
            var tree = example.Groups["tree"];
            string transcript = example.Groups["transcript"].Value;
            using var sandbox = tree.Success ? new Sandbox(tree.Value) : Sandbox.Firmware();
            foreach (string step in transcript.Split("$ kconf ", StringSplitOptions.RemoveEmptyEntries))
            {
                string[] commandAndOutput = step.Split('\n', 2);
                var outcome = sandbox.Ok(commandAndOutput[0]);
                Assert.Equal(commandAndOutput[1], outcome.Errors + outcome.Output);
            }
        }
    }
}
