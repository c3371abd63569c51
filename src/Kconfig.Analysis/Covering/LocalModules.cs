using Kconfig.Analysis.Kbuild;
using Kconfig.Analysis.Presence;
using Kconfig.Evaluation;
using Kconfig.Model;

namespace Kconfig.Analysis.Sources;

/// <summary>
/// <c>localmodconfig</c> and <c>localyesconfig</c>: switches off the modules that a machine does not use.
/// </summary>
/// <param name="build">Tells which symbols build which module.</param>
/// <param name="original">What to start from. Nothing is switched on that is off here.</param>
/// <param name="builtIn">Make y what the loaded modules need.</param>
internal sealed class LocalModules(BuildMap build, Configuration original, bool builtIn)
{
    // All that must not go off. What is not a module often depends on one.
    private readonly HashSet<Symbol> wanted = [];

    // Those of them that stay for the loaded modules, and not just for the spared ones.
    private readonly HashSet<Symbol> needed = [];

    /// <summary>Whether the configuration builds this module, as one or into the kernel.</summary>
    public bool IsBuilt(string module)
    {
        bool IsBuiltIn(Symbol symbol) => symbol.Type == SymbolType.Tristate && original.ValueOf(symbol) == Tristate.Y;

        return Of(build.Modules, module).HoldsIn(original) != false
            || (Of(build.ModuleSwitches, module).Symbols.LastOrDefault() is { } own && IsBuiltIn(own));
    }

    /// <summary>Switches off all other modules, and then takes back what the wanted ones turn out to rest on.</summary>
    /// <param name="loaded">The names of the modules to keep.</param>
    /// <param name="spared">Symbols that keep their values.</param>
    public Configuration Trim(IReadOnlyList<string> loaded, IReadOnlySet<Symbol> spared)
    {
        Want(spared.Where(IsModule), isNeeded: false);
        Want(loaded.SelectMany(module => Of(build.ModuleSwitches, module).Symbols), isNeeded: true);
        var ways = loaded.Select(module => Of(build.Modules, module)).ToList();
        while (true)
        {
            var before = (wanted.Count, needed.Count);
            var asModules = Trimmed(_ => "m");
            foreach (var symbol in wanted.ToList())
                Want(SupportsOf(symbol, asModules), needed.Contains(symbol));
            // One symbol that leads into a module's folder is enough, so those that stay anyway get the first chance.
            if ((wanted.Count, needed.Count) == before)
            {
                var lacks = ways.Select(way => Lacking(way, asModules).ToList());
                Want(lacks.FirstOrDefault(IsNews, []), isNeeded: true);
            }
            if ((wanted.Count, needed.Count) == before)
                break;
        }
        return Trimmed(symbol => builtIn && needed.Contains(symbol) && !spared.Contains(symbol) ? "y" : "m");
    }

    private static Condition Of(IReadOnlyDictionary<string, Condition> conditions, string module) =>
        conditions.GetValueOrDefault(module.Replace('-', '_'), Condition.Never);

    private bool IsModule(Symbol symbol) => original.ValueOf(symbol) == Tristate.M;

    private bool IsOn(Symbol symbol) => symbol.IsDefined && original.ValueOf(symbol) != Tristate.N;

    private bool IsNews(List<Symbol> symbols) => symbols.Exists(symbol => IsOn(symbol) && !needed.Contains(symbol));

    private void Want(IEnumerable<Symbol> symbols, bool isNeeded)
    {
        foreach (var symbol in symbols.Where(IsOn))
        {
            wanted.Add(symbol);
            if (isNeeded)
                needed.Add(symbol);
        }
    }

    private Configuration Trimmed(Func<Symbol, string> valueOfWanted)
    {
        string ValueOf(Symbol symbol, string value)
        {
            if (!IsModule(symbol))
                return value;
            return wanted.Contains(symbol) ? valueOfWanted(symbol) : "n";
        }

        var lines = original.Lines().Select(line => (line.Symbol, ValueOf(line.Symbol, line.Value)));
        return Configuration.From(original.Tree, lines);
    }

    // What a condition that held before needs in order to hold again.
    private IEnumerable<Symbol> Lacking(Condition condition, Configuration result)
    {
        if (condition.HoldsIn(result) == condition.HoldsIn(original) || condition.HoldsIn(original) == false)
            return [];
        return condition.Kind switch
        {
            ConditionKind.And => condition.Parts.SelectMany(part => Lacking(part, result)),
            ConditionKind.Or => condition.Parts
                .Where(part => part.HoldsIn(original) == condition.HoldsIn(original))
                .Select(part => Lacking(part, result).ToList())
                .MinBy(symbols => symbols.Count)!,
            _ => condition.Symbols,
        };
    }

    private List<Symbol> SupportsOf(Symbol symbol, Configuration result)
    {
        List<Symbol> supports = [];
        // A module was built with all that it names, even where `depends on A || !A` would let it do without.
        if (IsModule(symbol) && needed.Contains(symbol))
            supports.AddRange((symbol.Dependencies?.Symbols() ?? []).Where(IsModule));
        bool isLost = result.ValueOf(symbol) == Tristate.N;
        if (!isLost && !result.HasUnmetDependencies(symbol))
            return supports;

        foreach (var line in symbol.HasPrompt ? symbol.Prompts : symbol.Defaults)
        {
            supports.AddRange(Supports(line.Condition));
            supports.AddRange(Supports(line.Value));
        }
        supports.AddRange(Supports(symbol.Dependencies));
        // With no prompt in sight it cannot be set, so something that selected it has to stay.
        if (isLost && original.PromptLevel(symbol) == Tristate.N)
        {
            var selects = symbol.SelectedBy.Where(line => original.StrengthOf(line) != Tristate.N);
            if (selects.OrderBy(line => !wanted.Contains(line.Node.Symbol!)).FirstOrDefault() is { } select)
                supports.AddRange([select.Node.Symbol!, .. Supports(select.Condition)]);
        }
        return supports;
    }

    // The symbols that keep an expression above n: all of an &&, and the first of an || that does.
    private IEnumerable<Symbol> Supports(Expr? expr)
    {
        if (original.Evaluate(expr) == Tristate.N)
            return [];
        return expr switch
        {
            BinaryExpr { Kind: ExprKind.Or } either => Supports(either.Operands(ExprKind.Or).MaxBy(original.Evaluate)),
            BinaryExpr both => Supports(both.Left).Concat(Supports(both.Right)),
            null or NotExpr => [],
            _ => expr.Symbols(),
        };
    }
}
