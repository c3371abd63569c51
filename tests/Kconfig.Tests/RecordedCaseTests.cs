using System.Text.RegularExpressions;

namespace Kconfig.Tests;

/// <summary>
/// Runs the cases in <c>Cases/*.txt</c> through <c>kconf conf</c>. A case opens with <c>=== name</c>. <c>--- FILE</c> gives an input,
/// <c>$ DIALECT [VAR=VALUE…] ARGS…</c> runs, and <c>+++ FILE</c> is what that dialect's own tool wrote, less its banner.
/// </summary>
public partial class RecordedCaseTests
{
    private static readonly Dictionary<string, string> Cases = Directory.GetFiles(Path.Combine(Sandbox.Repository, "tests/Kconfig.Tests/Cases"))
        .SelectMany(file => File.ReadAllText(file).Split("=== ").Skip(1))
            .Select(text => text.Split('\n', 2)).ToDictionary(parts => parts[0], parts => parts[1]);

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void MatchesTheReference(string name)
    {
        var sections = Section().Matches(Cases[name]).Select(m => (Mark: m.Groups[1].Value, Head: m.Groups[2].Value, Body: m.Groups[3].Value)).ToList();
        Assert.Contains(sections, section => section.Mark == "+++");
        var inputs = sections.FindAll(section => section.Mark == "---");
        foreach (var (index, run) in sections.Index().Where(section => section.Item.Mark == "$"))
        {
            using var sandbox = new Sandbox();
            inputs.ForEach(input => sandbox.Write(input.Head, input.Body));
            string[] words = run.Head.Split(' ');
            sandbox.Variables["KCONF_DIALECT"] = words[0];
            foreach (string[] variable in words.Skip(1).TakeWhile(word => word[0] != '-').Select(word => word.Split('=')))
                sandbox.Variables[variable[0]] = variable[1];
            var outcome = sandbox.Ok($"conf {string.Join(' ', words.Skip(1).SkipWhile(word => word[0] != '-'))} Kconfig", sandbox.Has("stdin")
                ? sandbox["stdin"]
                : "");
            foreach (var expected in sections.Skip(index + 1).TakeWhile(section => section.Mark == "+++"))
                Assert.Equal(expected.Body, Banner().Replace(expected.Head == "stdout" ? outcome.Output : sandbox[expected.Head], ""));
        }
    }

    [GeneratedRegex(@"^(---|\+\+\+|\$) (.*)\n((?:(?!--- |\+\+\+ |\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Section();

    [GeneratedRegex(@"\A#\n# Automatically.*\n.*\n#\n")]
    private static partial Regex Banner();
}
