using Microsoft.CodeAnalysis;

namespace Kconfig.Tests.Layering;

/// <summary>What a file may use, given its folder. Each rule words its violations as <c>file:line: text</c>.</summary>
internal sealed class UseRules(LayerTable table)
{
    private const string Hosting = "src/Kconfig/Hosting";
    private const string EnvironmentType = "System.Environment";

    private static readonly string[] ProcessTypes = ["System.Console", EnvironmentType, "System.Diagnostics.Process"];

    private static readonly string[] OpenToHosting =
    [
        nameof(Environment.TickCount),
        nameof(Environment.TickCount64),
        nameof(Environment.ProcessorCount),
        nameof(Environment.ProcessId),
        nameof(Environment.CurrentManagedThreadId),
    ];

    public IEnumerable<string> UnlistedFolders(IEnumerable<RepositoryFile> files) => files
        .Where(file => table.LayerOf(file.Folder) is null)
        .DistinctBy(file => file.Folder)
        .Select(file => $"{file.Name}:1: {file.Folder} is not in the table of layers");

    /// <summary>The other rules cannot judge these, so they must not pass in silence.</summary>
    public static IEnumerable<string> UnboundNames(IEnumerable<Use> uses) => uses
        .Where(use => use.Symbol is null)
        .Select(use => $"{use.File}:{use.Line}: '{use.Spelling}' is unknown or ambiguous among all projects' sources");

    public IEnumerable<string> WrongArrows(IEnumerable<Use> uses) =>
        OnePerLineAndType(uses.Where(PointsTheWrongWay))
            .Select(use => $"{Describe(use)} of {use.DeclaringFiles.First()}");

    public IEnumerable<string> UsesOfTheProcess(IEnumerable<Use> uses) =>
        OnePerLineAndType(uses.Where(ReachesTheProcess)).Select(Describe);

    private bool PointsTheWrongWay(Use use)
    {
        var from = LayerOf(use.File);
        if (from is null || use.Symbol is null)
            return false;
        // A partial type is as low as its lowest part. Its members are judged each by its own file.
        var targets = use.DeclaringFiles.Select(LayerOf).OfType<Layer>().ToList();
        return targets.Count > 0 && !targets.Exists(from.MayUse);
    }

    private bool ReachesTheProcess(Use use)
    {
        if (use.Symbol is null || table.PartOf(use.File)?.Role != Role.Library)
            return false;
        string type = use.TopType.ToDisplayString();
        if (type == EnvironmentType && Path.GetDirectoryName(use.File) == Hosting)
            return use.Symbol.ContainingType is not null && !OpenToHosting.Contains(use.Symbol.Name);
        return ProcessTypes.Contains(type);
    }

    private Layer LayerOf(string file) => table.LayerOf(Path.GetDirectoryName(file));

    // In `Type.Member`, the later name says more.
    private static IEnumerable<Use> OnePerLineAndType(IEnumerable<Use> uses) =>
        uses.GroupBy(use => (use.File, use.Line, use.TopType.Name)).Select(group => group.Last());

    private static string Describe(Use use)
    {
        string name = use.Symbol is INamedTypeSymbol
            ? use.Symbol.Name
            : $"{use.Symbol.ContainingType.Name}.{use.Symbol.Name}";
        return $"{use.File}:{use.Line}: {Path.GetDirectoryName(use.File)} may not use {name}";
    }
}
