using System.Text.RegularExpressions;

namespace Kconfig.Tests;

/// <summary>
/// Runs the cases in <c>Cases/*.txt</c> through <c>kconf conf</c>. A case opens with <c>=== name</c>.
/// <c>--- FILE</c> gives an input, <c>$ DIALECT [VAR=VALUE…] ARGS…</c> runs, and <c>+++ FILE</c> is what that
/// dialect's own tool wrote, less its banner.
/// </summary>
public partial class RecordedCaseTests
{
    private const string InputMark = "---";
    private const string RunMark = "$";
    private const string ExpectedMark = "+++";

    private static readonly Dictionary<string, string> Cases = ReadCases();

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void MatchesTheReference(string name)
    {
        var sections = SectionPattern().Matches(Cases[name]).Select(Section.From).ToList();
        Assert.Contains(sections, section => section.Mark == ExpectedMark);
        var inputs = sections.FindAll(section => section.Mark == InputMark);
        foreach (var (index, section) in sections.Index())
        {
            if (section.Mark != RunMark)
                continue;
            var expectations = sections.Skip(index + 1).TakeWhile(next => next.Mark == ExpectedMark);
            Check(inputs, section.Head, expectations);
        }
    }

    private static void Check(List<Section> inputs, string commandLine, IEnumerable<Section> expectations)
    {
        using var sandbox = new Sandbox();
        foreach (var input in inputs)
            sandbox.Write(input.Head, input.Body);
        var outcome = Run(sandbox, commandLine);
        foreach (var expected in expectations)
        {
            string written = expected.Head == "stdout" ? outcome.Output : sandbox[expected.Head];
            Assert.Equal(expected.Body, Banner().Replace(written, ""));
        }
    }

    private static Outcome Run(Sandbox sandbox, string commandLine)
    {
        string[] words = commandLine.Split(' ');
        sandbox.Variables["KCONF_DIALECT"] = words[0];
        string[] assignments = [.. words.Skip(1).TakeWhile(word => word[0] != '-')];
        foreach (string assignment in assignments)
        {
            string[] nameAndValue = assignment.Split('=');
            sandbox.Variables[nameAndValue[0]] = nameAndValue[1];
        }
        string arguments = string.Join(' ', words.Skip(1 + assignments.Length));
        string typed = sandbox.Has("stdin") ? sandbox["stdin"] : "";
        return sandbox.Ok($"conf {arguments} Kconfig", typed);
    }

    private static Dictionary<string, string> ReadCases() =>
        Directory.GetFiles(Path.Combine(Sandbox.Repository, "tests/Kconfig.Tests/Cases"))
            .SelectMany(file => File.ReadAllText(file).Split("=== ").Skip(1))
            .Select(text => text.Split('\n', 2))
            .ToDictionary(nameAndText => nameAndText[0], nameAndText => nameAndText[1]);

    [GeneratedRegex(@"^(?<mark>---|\+\+\+|\$) (?<head>.*)\n(?<body>(?:(?!--- |\+\+\+ |\$ ).*\n)*)",
        RegexOptions.Multiline)]
    private static partial Regex SectionPattern();

    [GeneratedRegex(@"\A#\n# Automatically.*\n.*\n#\n")]
    private static partial Regex Banner();

    private sealed record Section(string Mark, string Head, string Body)
    {
        public static Section From(Match match) =>
            new(match.Groups["mark"].Value, match.Groups["head"].Value, match.Groups["body"].Value);
    }
}
