using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// <c>localmodconfig</c> and <c>localyesconfig</c>: switches off the modules that a machine does not use.
/// </summary>
internal static class LocalModules
{
    /// <param name="build">Tells which symbols build which module.</param>
    /// <param name="configuration">What to start from. Nothing is switched on that is off here.</param>
    /// <param name="loaded">The names of the modules to keep.</param>
    /// <param name="keptPaths">Symbols defined under these folders or files are kept as well.</param>
    /// <param name="builtIn">Make what is kept for <paramref name="loaded"/> y.</param>
    /// <returns>
    /// The result, and the loaded modules that <paramref name="configuration"/> does not build at all.
    /// </returns>
    public static (Configuration Result, IReadOnlyList<string> Missing) Trim(BuildMap build,
        Configuration configuration, IEnumerable<string> loaded, IReadOnlyList<string> keptPaths, bool builtIn)
    {
        Condition WhenBuilt(string module) =>
            build.Modules.GetValueOrDefault(module.Replace('-', '_'), Condition.Never);
        bool IsInKeptPath(MenuNode node) =>
            keptPaths.Any(path => Paths.IsUnder(node.Location.File.Name, Paths.Normalize(path)));

        List<string> modules = [.. loaded.Distinct()];
        List<Symbol> used = [.. modules.SelectMany(module => WhenBuilt(module).Symbols)];
        var spared = configuration.Tree.Symbols.Where(symbol => symbol.Nodes.Any(IsInKeptPath));
        var result = Keep(configuration, used, spared, builtIn).AsWritten();
        var missing = modules.FindAll(module => IsMissing(WhenBuilt(module), configuration));
        return (result, missing);
    }

    // Switches off all other modules, and then takes back what the wanted symbols turn out to rest on.
    private static Configuration Keep(
        Configuration configuration, List<Symbol> used, IEnumerable<Symbol> spared, bool builtIn)
    {
        bool IsModule(Symbol symbol) => configuration.ValueOf(symbol) == Tristate.M;
        HashSet<Symbol> needed = [.. used.Where(IsModule)];
        HashSet<Symbol> kept = [.. spared.Where(IsModule)];
        // What was on, and is not a module, should stay on too; it often depends on a module without being one.
        HashSet<Symbol> wanted = [.. used.Where(symbol => configuration.ValueOf(symbol) != Tristate.N), .. kept];

        string Trimmed(Symbol symbol, string value)
        {
            if (!IsModule(symbol))
                return value;
            if (needed.Contains(symbol))
                return builtIn ? "y" : "m";
            return kept.Contains(symbol) ? "m" : "n";
        }

        bool LacksSupport(Symbol symbol, Configuration result) =>
            result.ValueOf(symbol) == Tristate.N
            || result.HasUnmetDependencies(symbol)
            || (builtIn && needed.Contains(symbol));

        while (true)
        {
            var lines = configuration.Lines().Select(line => (line.Symbol, Trimmed(line.Symbol, line.Value)));
            var result = Configuration.From(configuration.Tree, lines);
            int wantedBefore = wanted.Count;
            int neededBefore = needed.Count;
            foreach (var symbol in wanted.Where(symbol => LacksSupport(symbol, result)).ToList())
            {
                var supports = SupportsOf(symbol, configuration, isLost: result.ValueOf(symbol) == Tristate.N);
                wanted.UnionWith(supports);
                var peers = needed.Contains(symbol) || !IsModule(symbol) ? needed : kept;
                peers.UnionWith(supports.Where(IsModule));
            }
            // A module that was only kept can become needed, so that counts as a change too.
            if (wanted.Count == wantedBefore && needed.Count == neededBefore)
                return result;
        }
    }

    // A module whose own symbol, the last in its condition, is y is built in rather than missing.
    private static bool IsMissing(Condition module, Configuration configuration)
    {
        var own = module.Symbols.LastOrDefault();
        bool isBuiltIn = own is { Type: SymbolType.Tristate } && configuration.ValueOf(own) == Tristate.Y;
        return !isBuiltIn && module.HoldsIn(configuration) == false;
    }

    private static List<Symbol> SupportsOf(Symbol symbol, Configuration configuration, bool isLost)
    {
        List<Symbol> supports = [];
        var lines = symbol.HasPrompt ? symbol.Prompts : symbol.Defaults;
        foreach (var line in lines)
        {
            supports.AddRange(Supports(configuration, line.Condition));
            supports.AddRange(Supports(configuration, line.Value));
        }
        supports.AddRange(Supports(configuration, symbol.Dependencies));
        // Without a prompt it cannot be set, so whatever selected it has to stay.
        if (isLost && !symbol.HasPrompt)
        {
            var select = symbol.SelectedBy.FirstOrDefault(line => configuration.StrengthOf(line) != Tristate.N);
            if (select is not null)
                supports.Add(select.Node.Symbol!);
        }
        return supports;
    }

    // The symbols that keep an expression above n: all of an &&, and the first of an || that does.
    private static IEnumerable<Symbol> Supports(Configuration configuration, Expr? expr)
    {
        if (configuration.Evaluate(expr) == Tristate.N)
            return [];
        return expr switch
        {
            BinaryExpr { Kind: ExprKind.Or } either =>
                Supports(configuration, either.Operands(ExprKind.Or).MaxBy(configuration.Evaluate)),
            BinaryExpr both => Supports(configuration, both.Left).Concat(Supports(configuration, both.Right)),
            null or NotExpr => [],
            _ => expr.Symbols().Where(symbol => symbol.IsDefined && configuration.ValueOf(symbol) != Tristate.N),
        };
    }
}
