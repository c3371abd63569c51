using Kconfig.Model;

namespace Kconfig.Workflows.Upgrading;

/// <summary>The symbols that a tree keeps only to read old files, and what it says has taken their place.</summary>
internal sealed class Retirements(KconfigTree tree)
{
    // Buildroot refuses to build while this is on. Each option that it has dropped selects it.
    private static readonly string[] AlarmNames = ["BR2_LEGACY", "LEGACY"];

    private readonly Symbol[] alarms =
        [.. AlarmNames.Select(tree.Defined).OfType<Symbol>().Where(alarm => !alarm.HasPrompt)];

    private readonly ILookup<Symbol, (Symbol Reader, Property Line)> defaultsReading = (
        from reader in tree.Symbols
        from line in reader.Defaults
        from read in new[] { line.Value, line.OwnCondition }.SelectMany(expr => expr?.Symbols() ?? [])
        select (Read: read, Use: (reader, line))).ToLookup(pair => pair.Read, pair => pair.Use);

    /// <summary>Giving it a value raises the tree's alarm. A string does so through a hidden bool.</summary>
    public bool IsLegacy(Symbol symbol) => symbol.IsLogical
        ? RaisesAlarm(symbol)
        : ReadersOf(symbol).Any(reader => !reader.HasPrompt && RaisesAlarm(reader));

    public bool IsRetired(Symbol symbol) => symbol.IsTransitional || IsLegacy(symbol);

    /// <summary>The options that take a retired symbol's value as it is.</summary>
    public IEnumerable<Symbol> HeirsOf(Symbol symbol)
    {
        bool HandsOver(Property line) => line.OwnCondition?.Symbols().All(read => read == symbol || read.IsConstant)
            ?? true;

        var selected = symbol.Properties.Where(line => line is { Kind: PropertyKind.Select, OwnCondition: null });
        var copying = defaultsReading[symbol].Where(use => use.Line.Value == symbol && HandsOver(use.Line));
        var picked = tree.Choices.SelectMany(choice => choice.Defaults).Where(line => line.OwnCondition == symbol);
        return selected.Concat(picked).Select(line => line.Value).OfType<Symbol>()
            .Concat(copying.Select(use => use.Reader))
            .Where(heir => heir.HasPrompt && !IsRetired(heir))
            .Distinct();
    }

    /// <summary>The symbols whose defaults read it in any way.</summary>
    public IEnumerable<Symbol> ReadersOf(Symbol symbol) => defaultsReading[symbol].Select(use => use.Reader).Distinct();

    private bool RaisesAlarm(Symbol symbol) => alarms.Length > 0 && Portrait.Selected(symbol).Any(alarms.Contains);
}
