using System.Text;
using Kconfig.Analysis;
using Kconfig.Conf;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Projects;
using Kconfig.Text;

namespace Kconfig.Workflows.Upgrading;

/// <summary>
/// Makes the new configuration: the old file's lines under their new names and types, and whatever else it takes for
/// what was on to stay on. Where there is nothing of the kind to do, that is the result of <c>olddefconfig</c>.
/// </summary>
internal sealed class Carrier
{
    private const int MostPasses = 4;

    private readonly Workspace workspace;
    private readonly OldConfig old;
    private readonly Renames renames;
    private readonly Configuration blank;
    private readonly OrderedDictionary<Symbol, string> lines = [];
    private readonly OrderedDictionary<Symbol, string> wishes = [];

    public Carrier(Workspace workspace, OldConfig old, Renames renames)
    {
        this.workspace = workspace;
        this.old = old;
        this.renames = renames;
        blank = new Configuration(workspace.Tree);
        foreach (var line in old.Lines)
            CarryLine(line);
        foreach (var rename in renames.Sure.SelectMany(heirs => heirs))
            CarryRename(rename);
        Plain = Configuration.From(workspace.Tree, Pairs(lines));
        foreach (var symbol in old.Tree.Symbols)
            WishToKeep(symbol);
    }

    /// <summary>What the lines give before anything is done to keep what was on.</summary>
    public Configuration Plain { get; }

    public HashSet<Rename> Applied { get; } = [];

    /// <summary>The symbols that are switched on because a module now needs them, each with its module.</summary>
    public Dictionary<Symbol, string> ModuleBuilders { get; } = [];

    public IReadOnlyList<Support> Supports { get; private set; } = [];

    /// <summary>The old value in the type of the new symbol. Null where it has none, or that cannot hold it.</summary>
    public string? Converted(Symbol from, Symbol to)
    {
        string? value = old.ValueOf(from) is { } before ? Values.Convert(before, from, to) : null;
        return value is not null && blank.TypeFault(to, value) is null ? value : null;
    }

    /// <summary>Also keeps a module that another option builds now, which no comparison of options shows.</summary>
    public void KeepModules(BuiltCode oldCode, BuiltCode newCode)
    {
        foreach (string module in oldCode.ModulesOf(old.Configuration))
        {
            List<Symbol> builders = [.. newCode.BuildersOf(module)];
            if (builders.Exists(symbol => Plain.ValueOf(symbol) != Tristate.N || wishes.ContainsKey(symbol)))
                continue;
            if (builders.Find(symbol => symbol.HasPrompt) is not { } builder)
                continue;
            wishes[builder] = "m";
            ModuleBuilders[builder] = module;
        }
    }

    public ConfSession Finish(CancellationToken cancellation)
    {
        foreach (var wish in Pairs(wishes).Where(wish => !Keeper.Meets(Plain, wish)))
            lines[wish.Symbol] = wish.Value;
        var offered = renames.Offers.Where(offers => OldConfig.IsOn(offers.Key, old.ValueOf(offers.Key)));
        var likely = offered.SelectMany(offers => offers).Select(offer => offer.New).ToHashSet();
        Supports = new Keeper(workspace.Tree, Pairs(lines), Pairs(wishes)) { Likely = likely }.Solve(cancellation);
        var session = Read(Keeper.With(Pairs(lines), Supports));

        // One pass is not always a fixed point, and the project's own tool must find nothing left to change.
        for (int pass = 0; pass < MostPasses; pass++)
        {
            var again = Read(session.Configuration.Lines());
            if (!again.Configuration.DifferencesFrom(session.Configuration).Any())
                break;
            session = again;
        }
        return session;
    }

    private static List<(Symbol Symbol, string Value)> Pairs(OrderedDictionary<Symbol, string> values) =>
        [.. values.Select(entry => (entry.Key, entry.Value))];

    private void CarryLine(Request line)
    {
        if (workspace.Tree.Defined(line.Name) is not { } symbol)
            return;
        if (renames.Retirements.IsLegacy(symbol) && (line.Symbol is null || renames.NamesakeOf(line.Symbol) is null))
            return;
        if ((line.Symbol is null ? AsTyped(line.Value, symbol) : Converted(line.Symbol, symbol)) is { } value)
            lines[symbol] = value;
    }

    // The old tree does not know the line's symbol, and so has left its value as it stands in the file.
    private string? AsTyped(string text, Symbol symbol)
    {
        string? value = symbol.Type == SymbolType.String ? ConfigLine.Unquote(text, old.Tree.Dialect)?.Text : text;
        return value is not null && blank.TypeFault(symbol, value) is null ? value : null;
    }

    private void CarryRename(Rename rename)
    {
        var (from, to, _) = rename;
        if (!old.IsChosen(from) || Converted(from, to) is not { } value)
            return;
        if (rename.OnlyWhenOn && !OldConfig.IsOn(to, value))
            return;
        // A line that the user has written for the new name wins, as it does in a file that is upgraded already.
        if (old.HasLine(to.Name) && old.Tree.Defined(to.Name) is null)
            return;
        // Several old options may have one heir, which is on if any of them was.
        if (!OldConfig.IsOn(to, value) && Applied.Any(other => other.New == to))
            return;
        lines.Remove(to);
        lines[to] = value;
        Applied.Add(rename);
    }

    private void WishToKeep(Symbol symbol)
    {
        if (!old.IsChosen(symbol) || !old.Holds(symbol) || !OldConfig.IsOn(symbol, old.ValueOf(symbol)))
            return;
        var heirs = renames.Sure[symbol].Where(Applied.Contains).Select(rename => rename.New);
        foreach (var heir in heirs.Append(renames.NamesakeOf(symbol)).OfType<Symbol>())
        {
            if (!heir.HasPrompt || Converted(symbol, heir) is not { } value || !OldConfig.IsOn(heir, value))
                continue;
            // The y of a bool meant only "on", and often stood for a part of a module.
            if (symbol.Type == SymbolType.Bool && heir.Type == SymbolType.Tristate)
                value = Plain.ValueOf(heir) == Tristate.M ? "m" : value;
            if (Keeper.Meets(Plain, (heir, value)) ? heir.IsLogical : IsWorthKeeping(symbol, heir))
                wishes[heir] = value;
        }
    }

    // What the user only left to the tree, the tree may decide anew, so long as no feature goes off by it.
    private bool IsWorthKeeping(Symbol symbol, Symbol heir)
    {
        var before = old.Configuration;
        if (!symbol.IsLogical)
            return old.ValueOf(symbol) != Values.DefaultOf(before, symbol);
        if (lines.ContainsKey(heir))
            return true;
        bool isDefaultPick = heir.Choice is { } choice && Plain.PickOf(choice) is not null;
        return !isDefaultPick && before.SelectionOf(symbol) < before.ValueOf(symbol);
    }

    // As text, since in older dialects the way in which a file is read shows in the result.
    private ConfSession Read(IEnumerable<(Symbol Symbol, string Value)> values)
    {
        var tree = workspace.Tree;
        var text = new StringBuilder();
        foreach (var (symbol, value) in values)
        {
            string spelled = symbol.Type == SymbolType.String ? ConfigLine.Quote(value, tree.Dialect) : value;
            text.Append(tree.Prefix).Append(symbol.Name).Append('=').Append(spelled).Append('\n');
        }
        var file = new SourceFile("(the upgraded lines)", RawText.Encode(text.ToString()));
        return workspace.Run([Step.Reading(ConfMode.OldDefconfig, new ConfigInput(file))]);
    }
}
