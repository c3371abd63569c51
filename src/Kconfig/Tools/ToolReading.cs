using Kconfig.Dialects;
using Kconfig.Text;

namespace Kconfig.Tools;

/// <summary>What a tree's copy of the tools says about its dialect.</summary>
/// <param name="Dialect">With the prefix and the names that the copy gives.</param>
/// <param name="Evidence">Each conclusion, with the file that it comes from.</param>
internal sealed record ToolReading(Dialect Dialect, IReadOnlyList<string> Evidence)
{
    public const string DoubtId = "unknown-tool";

    private const int MostNamed = 5;

    /// <summary>The error for a copy with changes that may make its configurations differ from ours.</summary>
    public Diagnostic? Doubt { get; private init; }

    /// <summary>The same, for changes to the headers and <c>auto.conf</c> alone.</summary>
    public Diagnostic? GeneratedDoubt { get; private init; }

    public static ToolReading Of(ToolCopy copy, string? name)
    {
        List<string> evidence = [];
        var dialect = copy.IsPython ? ReadKconfiglib(copy, evidence) : ReadC(copy, evidence);
        var unknown = KnownStatements.UnknownIn(copy).ToLookup(each => KnownStatements.OnlyGenerates(each.Function));
        var generatedDoubt = DoubtOf([.. unknown[true]], "the headers and auto.conf", "let make write them");
        if (generatedDoubt is not null)
            dialect = dialect with { GeneratesWhenMissing = false };

        string remedy = "run `kconf init`, which tries the tool itself and records the result; "
            + $"or accept the risk with --dialect {dialect}";
        return new ToolReading(dialect with { Name = name ?? dialect.Name }, evidence)
        {
            Doubt = DoubtOf([.. unknown[false]], "a configuration", remedy),
            GeneratedDoubt = generatedDoubt,
        };
    }

    private static Dialect ReadC(ToolCopy copy, List<string> evidence)
    {
        int number = ToolRelease.Of(copy);
        var release = DialectCatalog.Linux(number);
        evidence.Add($"{copy.Folder} is a copy of the tools of about {release.Name.Replace("linux-", "Linux ")}");
        var findings = new Findings(copy, new Backports(copy, evidence).AddTo(release), evidence);
        new ForkChanges(copy, findings).Find();
        if (ToolRelease.IsEarly(number))
            new EarlyChanges(copy, findings).Find();

        // Where all comes out as for a project that we know, its name says more than the release.
        var found = findings.Dialect;
        var known = DialectCatalog.ProjectNames.Select(DialectCatalog.Named);
        return known.FirstOrDefault(project => project == found with { Name = project.Name }) ?? found;
    }

    private static Dialect ReadKconfiglib(ToolCopy copy, List<string> evidence)
    {
        evidence.Add($"{copy.Folder} has a copy of Kconfiglib");
        if (copy.Locate(ToolCopy.Kconfiglib, "#if not sym._write_to_conf") is not { } at)
            return DialectCatalog.Named("kconfiglib");
        evidence.Add($"{at}: the header lists every symbol");
        return DialectCatalog.Named("klipper");
    }

    private static Diagnostic? DoubtOf(List<ToolStatement> unknown, string result, string remedy)
    {
        if (unknown.Count == 0)
            return null;
        string functions = Wording.List(unknown.Select(statement => statement.Function), most: MostNamed);
        string message = $"this tree's tool has changes that kconf cannot account for, in {functions}";
        var others = unknown.Skip(1).Take(MostNamed - 1);
        message += $", so {result} could come out wrong";
        return Diagnostic.Error(DoubtId, message, unknown[0].Location) with
        {
            Notes = [.. others.Select(each => $"{each.Location}: {each.Location.LineText.Trim()}"), remedy],
        };
    }
}
