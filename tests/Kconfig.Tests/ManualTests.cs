using System.Text.RegularExpressions;

namespace Kconfig.Tests;

/// <summary>Runs the manual's <c>console</c> blocks: on the <c>kconfig</c> block before them, or else on the firmware example.</summary>
public class ManualTests
{
    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/commands.md")]
    [InlineData("docs/language.md")]
    public void TheExamplesPrintWhatTheyShow(string page)
    {
        var examples = Regex.Matches(File.ReadAllText(Path.Combine(Sandbox.Repository, page)), "(?s)(?:```kconfig\n([^`]*)```\n)?```console\n(.*?)```\n");
        Assert.NotEmpty(examples);
        foreach (Match example in examples)
        {
            using var sandbox = example.Groups[1].Success ? new Sandbox(example.Groups[1].Value) : Sandbox.Firmware();
            foreach (string[] step in example.Groups[2].Value.Split("$ kconf ", StringSplitOptions.RemoveEmptyEntries).Select(text => text.Split('\n', 2)))
            {
                var outcome = sandbox.Ok(step[0]);
                Assert.Equal(step[1], outcome.Errors + outcome.Output);
            }
        }
    }
}
