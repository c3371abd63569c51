using Kconfig.Model;

namespace Kconfig.Workflows.Upgrading;

/// <summary>A symbol of the old tree, one of the new, and why they are taken for the same option.</summary>
internal sealed record Rename(Symbol Old, Symbol New, string Evidence)
{
    /// <summary>The old symbol only selected the new one, so its n says nothing of that.</summary>
    public bool OnlyWhenOn { get; init; }

    /// <summary>One is on where the other is off. Such a rename is never sure.</summary>
    public bool Inverts { get; init; }
}

/// <summary>Pairs the options that one tree has lost with those that the next has gained.</summary>
internal sealed class Renames
{
    // A word that more of the new options have is no use in finding one.
    private const int CommonKey = 60;
    private const double ClearLead = 0.3;
    private const int MostOffers = 2;

    private readonly KconfigTree oldTree;
    private readonly KconfigTree newTree;
    private readonly Retirements retirements;
    private readonly Retirements oldRetirements;
    private readonly List<Rename> sure = [];
    private readonly Dictionary<string, string> newNames = [];

    public Renames(KconfigTree oldTree, BuiltCode oldCode, KconfigTree newTree, BuiltCode newCode)
    {
        this.oldTree = oldTree;
        this.newTree = newTree;
        retirements = new Retirements(newTree);
        oldRetirements = new Retirements(oldTree);
        List<Symbol> went = [.. oldTree.Symbols.Where(HasGone)];
        went.ForEach(AddDeclared);

        var came = newTree.Symbols.Where(IsNewOption).Select(symbol => new Portrait(symbol, newCode));
        var undeclared = went.Where(symbol => !newNames.ContainsKey(symbol.Name) && !IsRetired(symbol));
        var pairs = Candidates([.. undeclared.Select(symbol => new Portrait(symbol, oldCode))], [.. came]);
        var open = Compare(pairs);
        // An option under a renamed one has the same dependencies only once that rename is known.
        while (AddClearWinners(open))
            open = Compare(pairs);

        Sure = sure.ToLookup(rename => rename.Old);
        Offers = open.GroupBy(pair => pair.Old).SelectMany(Best).Select(ToRename).ToLookup(rename => rename.Old);
    }

    public ILookup<Symbol, Rename> Sure { get; }

    public ILookup<Symbol, Rename> Offers { get; }

    public Retirements Retirements => retirements;

    /// <summary>The symbol of the same name in the new tree, unless that is only there to read old files.</summary>
    public Symbol? NamesakeOf(Symbol old) => IsRetired(old) ? null : newTree.Defined(old.Name);

    public bool IsNewOption(Symbol symbol) =>
        symbol.HasPrompt && oldTree.Defined(symbol.Name) is not { HasPrompt: true } && !retirements.IsRetired(symbol);

    private static Rename ToRename(Likeness pair) =>
        new(pair.Old, pair.New, pair.Evidence) { Inverts = pair.AreOpposites && pair.New.IsLogical };

    private static IEnumerable<Likeness> Best(IEnumerable<Likeness> rivals)
    {
        double best = rivals.Max(pair => pair.Score);
        var near = rivals.Where(pair => pair.Score > best - ClearLead);
        return near.OrderByDescending(pair => pair.Score).Take(MostOffers);
    }

    private static List<(Portrait Was, Portrait Now)> Candidates(List<Portrait> went, List<Portrait> came)
    {
        var byKey = came.SelectMany(now => now.Keys.Select(key => (Key: key, Now: now)))
            .ToLookup(entry => entry.Key, entry => entry.Now);
        IEnumerable<Portrait> Near(Portrait was) =>
            was.Keys.Select(key => byKey[key]).Where(found => found.Count() <= CommonKey).SelectMany(found => found);

        var pairs = went.SelectMany(was => Near(was).Distinct().Select(now => (Was: was, Now: now)));
        return [.. pairs.Where(pair => Likeness.AreAtAllAlike(pair.Was, pair.Now))];
    }

    // One that was a legacy option before has a neutral value in every file, which must not reach its heir.
    private bool IsRetired(Symbol old) =>
        newTree.Defined(old.Name) is { } kept && retirements.IsRetired(kept) && !oldRetirements.IsLegacy(old);

    private bool HasGone(Symbol old) => old.HasPrompt && NamesakeOf(old) is not { HasPrompt: true };

    private void AddDeclared(Symbol old)
    {
        if (newTree.Defined(old.Name) is not { } kept || !IsRetired(old))
            return;
        string evidence = $"the tree keeps the old name as {(kept.IsTransitional ? "transitional" : "legacy")}";
        foreach (var heir in retirements.HeirsOf(kept))
            Add(new Rename(old, heir, evidence) { OnlyWhenOn = !IsNewOption(heir) || heir.Choice is not null });
    }

    private void Add(Rename rename)
    {
        sure.Add(rename);
        newNames.TryAdd(rename.Old.Name, rename.New.Name);
    }

    private List<Likeness> Compare(List<(Portrait Was, Portrait Now)> pairs)
    {
        var taken = sure.Select(rename => rename.New).ToHashSet();
        string NewName(string name) => newNames.GetValueOrDefault(name, name);
        var open = pairs.Where(pair => !newNames.ContainsKey(pair.Was.Symbol.Name) && !taken.Contains(pair.Now.Symbol));
        return [.. open.Select(pair => new Likeness(pair.Was, pair.Now, NewName)).Where(pair => pair.IsPossible)];
    }

    // An option that was split in two, or two that were joined, has no clear winner and is only offered.
    private bool AddClearWinners(List<Likeness> open)
    {
        var strong = open.FindAll(pair => pair.IsSure);
        var byOld = strong.ToLookup(pair => pair.Old);
        var byNew = strong.ToLookup(pair => pair.New);
        bool Leads(Likeness pair) => byOld[pair.Old].Concat(byNew[pair.New])
            .All(rival => rival == pair || rival.Score <= pair.Score - ClearLead);

        var winners = strong.FindAll(Leads);
        winners.ForEach(pair => Add(ToRename(pair)));
        return winners.Count > 0;
    }
}
