using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;

namespace Kconfig.Workflows.Upgrading;

/// <summary>What a tree's Makefiles build under each symbol. In a tree without Kbuild, that is nothing.</summary>
internal sealed class BuiltCode
{
    private readonly BuildMap? map;
    private readonly ILookup<Symbol, string> ownPaths;

    public BuiltCode(Workspace workspace)
    {
        bool hasMakefile = workspace.Sources.Exists("Makefile") || workspace.Sources.Exists("Kbuild");
        map = hasMakefile && workspace.Tree.Prefix == BuildMap.Prefix ? new BuildMap(workspace) : null;
        IEnumerable<IGrouping<string, Listing>> byPath = map is null ? [] : map.Listings;
        ownPaths = byPath
            .SelectMany(listings => Owners(listings).Select(symbol => (Symbol: symbol, Path: listings.Key)))
            .ToLookup(pair => pair.Symbol, pair => pair.Path);
    }

    /// <summary>The files and folders that are never built without the symbol.</summary>
    public IEnumerable<string> PathsOf(Symbol symbol) => ownPaths[symbol];

    /// <summary>Null for a file that no Makefile names.</summary>
    public Condition? ConditionOf(string path) => map?.ConditionOf(path);

    public IEnumerable<string> ModulesOf(Configuration configuration) =>
        map?.Modules.Where(module => module.Value.HoldsIn(configuration) == true).Select(module => module.Key) ?? [];

    /// <summary>The symbols that build the module when they are m.</summary>
    public IEnumerable<Symbol> BuildersOf(string module)
    {
        var atoms = map?.Modules.GetValueOrDefault(module)?.Atoms ?? [];
        return atoms.Where(atom => atom.Kind == ConditionKind.Values && atom.Number == Condition.M)
            .Select(atom => atom.Symbol!);
    }

    private static IEnumerable<Symbol> Owners(IEnumerable<Listing> listings) =>
        listings.Select(listing => Switches(listing.When)).Aggregate(Enumerable.Intersect).Distinct();

    // The symbols that must be on for the condition to hold.
    private static IEnumerable<Symbol> Switches(Condition when) => when.Kind switch
    {
        ConditionKind.Values when (when.Number & Condition.N) == 0 => [when.Symbol!],
        ConditionKind.And => when.Parts.SelectMany(Switches),
        ConditionKind.Or => when.Parts.Select(Switches).Aggregate(Enumerable.Intersect),
        _ => [],
    };
}
