using Kconfig.Analysis;
using Kconfig.ConfigFiles;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;
using static Kconfig.Workflows.Upgrading.UpgradeOutcome;

namespace Kconfig.Workflows.Upgrading;

/// <summary>Says what became of each option, from the result itself rather than from what was asked for.</summary>
internal sealed class Reporter(OldConfig old, Renames renames, Carrier carrier, Configuration result)
{
    private const int MostNames = 6;

    private readonly DroppedValues drops = new(result, []);

    public required BuiltCode OldCode { get; init; }

    public required BuiltCode NewCode { get; init; }

    public List<UpgradeItem> Items()
    {
        List<UpgradeItem> settings = [.. carrier.Supports.Select(OfSupport), .. OfModules()];
        var told = settings.Select(item => item.NewSymbol).Concat(carrier.Applied.Select(rename => rename.New))
            .ToHashSet();
        var ofOld = old.Tree.Symbols.SelectMany(symbol => OfOldSymbol(symbol, told));
        var ofStrays = old.Lines.Where(line => line.Symbol is null).Select(OfStrayLine).OfType<UpgradeItem>();
        List<UpgradeItem> items = [.. ofOld, .. ofStrays, .. settings, .. NewOptions(told)];
        return [.. FoldDependents(items).OrderBy(item => item.Outcome)];
    }

    // The options under a removed one are named on its line.
    private static IEnumerable<UpgradeItem> FoldDependents(List<UpgradeItem> items)
    {
        var removed = items.Where(item => item.Outcome == Removed).Select(item => item.OldSymbol).ToHashSet();
        Symbol? HeadOf(Symbol? symbol)
        {
            List<Symbol?> chain = [symbol];
            while (chain[^1]?.Dependencies?.Symbols().Except(chain).FirstOrDefault(removed.Contains) is { } above)
                chain.Add(above);
            return chain[^1];
        }

        var under = removed.Where(symbol => HeadOf(symbol) != symbol).ToLookup(HeadOf, symbol => symbol!.Name);
        foreach (var item in items)
        {
            if (item.Outcome == Removed && HeadOf(item.OldSymbol) != item.OldSymbol)
                yield return item with { IsFolded = true };
            else if (item.Outcome == Removed && under[item.OldSymbol] is var names && names.Any())
                yield return item with { Reason = $"{item.Reason}, with {Wording.List(names, most: MostNames)}" };
            else
                yield return item;
        }
    }

    private UpgradeItem Item(UpgradeOutcome outcome, Symbol? was, Symbol? now, string reason = "") =>
        new(outcome, (was ?? now)!.Name, reason)
        {
            OldSymbol = was,
            NewSymbol = now,
            From = was is null ? null : Before(was),
            To = now is null ? null : result.WrittenText(now),
            IsFolded = outcome is GoneWhileOff or Promptless,
        };

    private string? Before(Symbol symbol) => old.ValueOf(symbol) ?? (symbol.IsLogical ? "n" : null);

    private UpgradeItem OfSupport(Support support)
    {
        string kept = Wording.List(support.Keeps.Select(symbol => symbol.Name), most: MostNames);
        return Item(Needed, old.Tree.Defined(support.Symbol.Name), support.Symbol, $"needed to keep {kept}");
    }

    private IEnumerable<UpgradeItem> OfModules() =>
        from entry in carrier.ModuleBuilders
        where result.ValueOf(entry.Key) != Tristate.N
        select Item(Needed, old.Tree.Defined(entry.Key.Name), entry.Key, $"needed to keep the module {entry.Value}");

    private IEnumerable<UpgradeItem> OfOldSymbol(Symbol symbol, HashSet<Symbol?> told)
    {
        List<Rename> applied = [.. renames.Sure[symbol].Where(carrier.Applied.Contains)];
        if (applied.Count > 0)
            return applied.Select(OfRename);
        var namesake = renames.NamesakeOf(symbol);
        if (told.Contains(namesake) && namesake is not null)
            return [];
        var item = namesake is null ? OfGone(symbol) : OfSurvivor(symbol, namesake);
        return item is null ? Offers(symbol) : Offers(symbol).Prepend(item);
    }

    private IEnumerable<UpgradeItem> Offers(Symbol symbol)
    {
        foreach (var offer in old.IsChosen(symbol) ? renames.Offers[symbol] : [])
        {
            var (_, heir, evidence) = offer;
            if (carrier.Converted(symbol, heir) is not { } value)
                continue;
            if (offer.Inverts)
                value = value == "n" ? "y" : "n";
            // If the old tree had the heir too, without a prompt, then that tells what the old value means for it.
            if (old.Tree.Defined(heir.Name) is { } hidden)
                value = carrier.Converted(hidden, heir) ?? value;
            bool changesNothing = DroppedValues.Holds(result, heir, value);
            yield return Item(Offered, symbol, heir, evidence) with { To = value, IsFolded = changesNothing };
        }
    }

    private UpgradeItem OfRename(Rename rename)
    {
        var (was, now, evidence) = rename;
        if (Mismatch(was, now) is not { } mismatch)
            return Item(Renamed, was, now, evidence);
        return mismatch with { Reason = $"renamed ({evidence}), but {mismatch.Reason}" };
    }

    private UpgradeItem? OfGone(Symbol symbol)
    {
        if (old.ValueOf(symbol) is not { } value)
            return null;
        if (!OldConfig.IsOn(symbol, value) && !IsStillRead(symbol))
            return Item(GoneWhileOff, symbol, null);
        if (!old.IsChosen(symbol))
            return Item(Promptless, symbol, null);
        if (renames.Sure[symbol].FirstOrDefault() is { } rename)
            return OfUnappliedRename(rename);
        if (result.Tree.Defined(symbol.Name) is { } retired)
            return OfRetired(symbol, retired);

        List<string> files = [.. OldCode.PathsOf(symbol).Where(path => NewCode.ConditionOf(path) is not null)];
        string gone = $"\"{symbol.Prompt}\" is gone";
        if (files.Count == 0)
            return Item(Removed, symbol, null, gone);
        if (files.Find(path => NewCode.ConditionOf(path)!.HoldsIn(result) == false) is not { } unbuilt)
            return Item(Merged, symbol, null, $"the option is gone, but {files[0]} is still built");
        return Item(Removed, symbol, null, $"{gone}; {unbuilt} needs {NewCode.ConditionOf(unbuilt)}");
    }

    private bool IsStillRead(Symbol symbol) =>
        result.Tree.Defined(symbol.Name) is { IsTransitional: true } && !renames.Sure.Contains(symbol);

    private UpgradeItem OfUnappliedRename(Rename rename) => old.HasLine(rename.New.Name)
        ? Item(Renamed, rename.Old, rename.New, "the file has a line for the new name") with { IsFolded = true }
        : OfRename(rename);

    private UpgradeItem OfRetired(Symbol symbol, Symbol retired)
    {
        if (!retired.IsTransitional)
            return Item(Removed, symbol, null, $"it is a legacy option now: \"{retired.Prompt}\"");
        if (renames.Retirements.ReadersOf(retired).FirstOrDefault() is { } reader)
            return Item(Renamed, symbol, reader, "its default reads the old name, which is transitional");
        return Item(OldConfig.IsOn(symbol, Before(symbol)) ? Removed : GoneWhileOff, symbol, null, "nothing reads it");
    }

    private UpgradeItem? OfSurvivor(Symbol was, Symbol now)
    {
        if (Before(was) is not { } value)
            return null;
        if (!was.HasPrompt && !now.HasPrompt)
            return value == result.WrittenText(now) ? null : Item(Promptless, was, now);
        if (Mismatch(was, now) is { } mismatch)
            return mismatch;
        if (was.Type != now.Type && value != result.TextOf(now))
            return Item(Retyped, was, now, $"it is {Article(now.Type)} now");
        if (OldConfig.IsOn(was, value) && !Keeper.Meets(carrier.Plain, (now, result.TextOf(now))))
            return Item(Kept, was, now, WhyKept(now));
        return OfDefault(was, now);
    }

    private static string Article(SymbolType type) => type == SymbolType.Int ? "an int" : $"a {type.Spelling()}";

    private string WhyKept(Symbol symbol)
    {
        var supports = carrier.Supports.Where(support => support.Keeps.Contains(symbol));
        string needs = Wording.List(supports.Select(support => support.Symbol.Assignment(support.Value)));
        if (needs.Length > 0)
            return $"it needs {needs} now";
        bool wasFree = carrier.Plain.VisibilityOf(symbol) != Tristate.N;
        return wasFree ? "it would be off by default now" : "it comes with another option that is kept";
    }

    // Null where the old value holds.
    private UpgradeItem? Mismatch(Symbol was, Symbol now)
    {
        bool wasOn = OldConfig.IsOn(was, Before(was));
        string? value = carrier.Converted(was, now);
        if (value is null && wasOn)
            return Item(Lost, was, now, $"it is {Article(now.Type)} now, which cannot hold that value");
        string? actual = result.WrittenText(now);
        if (!wasOn && (!OldConfig.IsOn(now, actual) || (value is null && !now.IsLogical)))
            return null;
        if (DroppedValues.Holds(result, now, value ??= "n"))
            return null;
        if (was.Type == SymbolType.Bool && value == "y" && actual == "m")
            return Item(Retyped, was, now, "it is a tristate now, and can be at most m");

        bool goesOff = wasOn && !OldConfig.IsOn(now, actual);
        bool isHidden = !old.IsChosen(was) && result.VisibilityOf(now) == Tristate.N;
        if (isHidden && !(was.HasPrompt && now.HasPrompt))
            return Item(Promptless, was, now);
        return Item(goesOff && old.IsChosen(was) ? Lost : Changed, was, now, WhyNot(now, value));
    }

    private string WhyNot(Symbol symbol, string value)
    {
        bool isFree = result.IsChangeable(symbol) && !carrier.Plain.HasUserValue(symbol)
            && (symbol.Choice is null || !symbol.Choice.Members.Any(member => carrier.Plain.UserTextOf(member) == "y"));
        if (isFree && result.SelectionOf(symbol) == Tristate.N)
            return $"the file has no line for it, so it takes its default ({symbol.Location})";
        return drops.Why(symbol, value).Reason;
    }

    private UpgradeItem? OfDefault(Symbol was, Symbol now)
    {
        if (!old.Configuration.IsChangeable(was) || !result.IsChangeable(now))
            return null;
        string? value = Before(was) == "m" && was.IsLogical ? "y" : Before(was);
        if (Values.DefaultOf(old.Configuration, was) != value || (was.Choice is not null && value == "n"))
            return null;
        if (Values.DefaultOf(result, now) is not { } fresh || fresh == value || DroppedValues.Holds(result, now, fresh))
            return null;
        string spelled = now.Type == SymbolType.String ? $"\"{fresh}\"" : fresh;
        string change = now.Choice is null ? $"the default is {spelled} now" : "its choice has another default now";
        return Item(OldDefault, was, now, $"kept, though {change} ({now.Location})");
    }

    // A line that the old tree does not know either.
    private UpgradeItem? OfStrayLine(Request line)
    {
        var item = new UpgradeItem(Lost, line.Name, "neither tree has it") { From = line.Value };
        if (result.Tree.Defined(line.Name) is not { } symbol)
            return line.Value == "n" ? item with { Outcome = GoneWhileOff, IsFolded = true } : item;
        if (carrier.Plain.UserTextOf(symbol) is not { } value)
            return line.Value == "n" ? null : item with { Reason = "the new tree does not take that value" };
        if (DroppedValues.Holds(result, symbol, value))
            return null;
        var outcome = OldConfig.IsOn(symbol, result.WrittenText(symbol)) ? Changed : Lost;
        return Item(symbol.HasPrompt ? outcome : Promptless, null, symbol, WhyNot(symbol, value)) with { From = value };
    }

    private IEnumerable<UpgradeItem> NewOptions(HashSet<Symbol?> told) =>
        from symbol in result.Tree.Symbols
        where result.VisibilityOf(symbol) != Tristate.N && renames.IsNewOption(symbol)
        where !told.Contains(symbol) && !old.HasLine(symbol.Name)
        select Item(New, null, symbol) with { IsFolded = !OldConfig.IsOn(symbol, result.WrittenText(symbol)) };
}
