namespace Kconfig.Analysis.Sources;

/// <summary><c>localmodconfig</c> and <c>localyesconfig</c>: switches off the modules that a machine does not use.</summary>
public static class LocalModules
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
        bool IsModule(Symbol symbol) => configuration.ValueOf(symbol) == Tristate.M;
        var modules = loaded.Distinct().Select(name => (Name: name, When: build.Modules.GetValueOrDefault(name.Replace('-', '_'), Condition.Never))).ToList();
        var needed = modules.SelectMany(module => module.When.Symbols).Where(IsModule).ToHashSet();
        var kept = configuration.Tree.Symbols.Where(symbol =>
            IsModule(symbol) && symbol.Nodes.Any(node => keptPaths.Any(path => Paths.IsUnder(node.Location.File.Name, Paths.Normalize(path))))).ToHashSet();

        // What was on, and is not a module, should stay on too; it often depends on a module without being one.
        Configuration Apply() => Configuration.From(configuration.Tree, configuration.Lines().Select(line =>
            (line.Symbol, !IsModule(line.Symbol) ? line.Value : needed.Contains(line.Symbol) ? builtIn ? "y" : "m" : kept.Contains(line.Symbol) ? "m" : "n")));
        HashSet<Symbol> wanted = [.. modules.SelectMany(module => module.When.Symbols).Where(symbol => configuration.ValueOf(symbol) != Tristate.N), .. kept];
        Configuration result;
        for (int before = -1; ; before = wanted.Count)
        {
            result = Apply();
            foreach (var symbol in wanted.Where(symbol =>
                result.ValueOf(symbol) == Tristate.N || result.HasUnmetDependencies(symbol) || (builtIn && needed.Contains(symbol))).ToList())
            {
                var selector = symbol.HasPrompt ? null : symbol.SelectedBy.FirstOrDefault(line =>
                    result.ValueOf(symbol) == Tristate.N && configuration.StrengthOf(line) != Tristate.N)?.Node.Symbol;
                var supports = (symbol.HasPrompt ? symbol.Prompts : symbol.Defaults)
                    .SelectMany(line => (Expr?[])[line.Condition, line.Value]).Append(symbol.Dependencies)
                    .SelectMany(expr => Supports(configuration, expr)).Append(selector).OfType<Symbol>().ToList();
                wanted.UnionWith(supports);
                (needed.Contains(symbol) || !IsModule(symbol) ? needed : kept).UnionWith(supports.Where(IsModule));
            }
            if (wanted.Count == before)
                break;
        }
        return (result.AsWritten(),
            [.. modules.Where(module =>
            module.When.HoldsIn(configuration) == false && !module.When.Symbols.Any(symbol => symbol.Type == SymbolType.Tristate
                && configuration.ValueOf(symbol) == Tristate.Y && symbol == module.When.Symbols.Last())).Select(module => module.Name)]);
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
