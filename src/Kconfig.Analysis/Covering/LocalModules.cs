using Kconfig.Analysis.Formulas;
using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis.Sources;

/// <summary><c>localmodconfig</c> and <c>localyesconfig</c>: switches off the modules that a machine does not use.</summary>
internal static class LocalModules
{
    /// <param name="build">Tells which symbols build which module.</param>
    /// <param name="configuration">What to start from. Nothing is switched on that is off here.</param>
    /// <param name="loaded">The names of the modules to keep.</param>
    /// <param name="keptPaths">Symbols defined under these folders or files are kept as well.</param>
    /// <param name="builtIn">Make what is kept for <paramref name="loaded"/> y.</param>
    /// <returns>The result, and the loaded modules that <paramref name="configuration"/> does not build at all.</returns>
    public static (Configuration Result, IReadOnlyList<string> Missing) Trim(BuildMap build, Configuration configuration,
        IEnumerable<string> loaded, IReadOnlyList<string> keptPaths, bool builtIn)
    {
        var modules = loaded.Distinct().Select(name => (Name: name, When: build.Modules.GetValueOrDefault(name.Replace('-', '_'), Condition.Never))).ToList();
        bool IsInKeptPath(MenuNode node) => keptPaths.Any(path => Paths.IsUnder(node.Location.File.Name, Paths.Normalize(path)));
        var spared = configuration.Tree.Symbols.Where(symbol => symbol.Nodes.Any(IsInKeptPath));
        var result = Keep(configuration, [.. modules.SelectMany(module => module.When.Symbols)], spared, builtIn);
        return (result.AsWritten(), [.. modules.Where(module => IsMissing(module.When, configuration)).Select(module => module.Name)]);
    }

    // Switches off all other modules, and then takes back what the wanted symbols turn out to rest on.
    private static Configuration Keep(Configuration configuration, List<Symbol> used, IEnumerable<Symbol> spared, bool builtIn)
    {
        bool IsModule(Symbol symbol) => configuration.ValueOf(symbol) == Tristate.M;
        HashSet<Symbol> needed = [.. used.Where(IsModule)], kept = [.. spared.Where(IsModule)];
        // What was on, and is not a module, should stay on too; it often depends on a module without being one.
        HashSet<Symbol> wanted = [.. used.Where(symbol => configuration.ValueOf(symbol) != Tristate.N), .. kept];

        string Trimmed(Symbol module)
        {
            if (needed.Contains(module))
                return builtIn ? "y" : "m";
            return kept.Contains(module) ? "m" : "n";
        }

        while (true)
        {
            var lines = configuration.Lines().Select(line => (line.Symbol, IsModule(line.Symbol) ? Trimmed(line.Symbol) : line.Value));
            var result = Configuration.From(configuration.Tree, lines);
            bool LacksSupport(Symbol symbol) =>
                result.ValueOf(symbol) == Tristate.N || result.HasUnmetDependencies(symbol) || (builtIn && needed.Contains(symbol));
            // A module that was only kept can become needed, so that counts as a change too.
            var before = (wanted.Count, needed.Count);
            foreach (var symbol in wanted.Where(LacksSupport).ToList())
            {
                var supports = SupportsOf(symbol, configuration, isLost: result.ValueOf(symbol) == Tristate.N);
                wanted.UnionWith(supports);
                var peers = needed.Contains(symbol) || !IsModule(symbol) ? needed : kept;
                peers.UnionWith(supports.Where(IsModule));
            }
            if ((wanted.Count, needed.Count) == before)
                return result;
        }
    }

    // A module whose own symbol, the last in its condition, is y is built in rather than missing.
    private static bool IsMissing(Condition module, Configuration configuration)
    {
        bool isBuiltIn = module.Symbols.LastOrDefault() is { Type: SymbolType.Tristate } own && configuration.ValueOf(own) == Tristate.Y;
        return !isBuiltIn && module.HoldsIn(configuration) == false;
    }

    private static List<Symbol> SupportsOf(Symbol symbol, Configuration configuration, bool isLost)
    {
        var lines = symbol.HasPrompt ? symbol.Prompts : symbol.Defaults;
        var expressions = lines.SelectMany(line => (Expr?[])[line.Condition, line.Value]).Append(symbol.Dependencies);
        List<Symbol> supports = [.. expressions.SelectMany(expr => Supports(configuration, expr))];
        if (isLost && !symbol.HasPrompt && symbol.SelectedBy.FirstOrDefault(line => configuration.StrengthOf(line) != Tristate.N) is { } select)
            supports.Add(select.Node.Symbol!);
        return supports;
    }

    // The symbols that keep an expression above n: all of an &&, and the first of an || that does.
    private static IEnumerable<Symbol> Supports(Configuration configuration, Expr? expr) => configuration.Evaluate(expr) == Tristate.N ? [] : expr switch
    {
        BinaryExpr { Kind: ExprKind.Or } either => Supports(configuration, either.Operands(ExprKind.Or).MaxBy(configuration.Evaluate)),
        BinaryExpr both => Supports(configuration, both.Left).Concat(Supports(configuration, both.Right)),
        null or NotExpr => [],
        _ => expr.Symbols().Where(symbol => symbol.IsDefined && configuration.ValueOf(symbol) != Tristate.N),
    };
}
