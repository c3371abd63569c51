using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The text of <c>.config</c> and of a minimal defconfig.</summary>
public static class ConfigWriter
{
    /// <summary>
    /// The whole configuration. <paramref name="header"/> takes the place of the banner, in a dialect that has none.
    /// A banner has no date here.
    /// </summary>
    public static ReadOnlyMemory<byte> DotConfig(Configuration configuration, string? header = null) =>
        Under(new Banners(configuration, time: null).OfConfig(header), configuration);

    internal static ReadOnlyMemory<byte> Under(string banner, Configuration configuration)
    {
        var tree = configuration.Tree;
        int likelySize = tree.Symbols.Count * 10 + 256;
        var text = new ByteWriter(likelySize).Add(banner);
        bool afterMenu = false;
        var node = tree.Root.FirstChild;
        while (node is not null)
        {
            if (HasLine(configuration, node))
            {
                if (afterMenu)
                    text.Add("\n"u8);
                AddLine(text, configuration, node.Symbol!);
                afterMenu = false;
            }
            else if (node.Symbol is null && configuration.IsVisible(node))
            {
                text.Add("\n#\n# "u8).Add(node.PromptText.Bytes).Add("\n#\n"u8);
                afterMenu = false;
            }
            node = node.FirstChild ?? Leave(node);
        }
        return text.Bytes;

        // Climbs to the entry that comes next, and ends each menu on the way.
        MenuNode? Leave(MenuNode leaf)
        {
            for (var done = leaf; done != tree.Root; done = done.Parent!)
            {
                if (HasEndComment(configuration, done))
                {
                    text.Add("# end of "u8).Add(done.PromptText.Bytes).Add("\n"u8);
                    afterMenu = true;
                }
                if (done.Next is not null)
                    return done.Next;
            }
            return null;
        }
    }

    /// <summary>Only the values that differ from their defaults, as <c>savedefconfig</c> writes them.</summary>
    public static ReadOnlyMemory<byte> Defconfig(Configuration configuration)
    {
        var text = new ByteWriter();
        foreach (var symbol in configuration.Tree.SymbolList)
        {
            if (BelongsInDefconfig(configuration, symbol))
                AddLine(text, configuration, symbol);
        }
        return text.Bytes;
    }

    /// <summary>The value as it stands after the <c>=</c>, with a string in quotes.</summary>
    public static string Spell(Configuration configuration, Symbol symbol)
    {
        string text = configuration.TextOf(symbol);
        return symbol.Type == SymbolType.String ? ConfigLine.Quote(text, configuration.Tree.Dialect) : text;
    }

    /// <summary>The same as a <c>.config</c> has it, where some dialects give an empty number as 0.</summary>
    internal static string AsWritten(Configuration configuration, Symbol symbol)
    {
        var dialect = configuration.Tree.Dialect;
        string text = Spell(configuration, symbol);
        bool isZero = symbol.Type == SymbolType.Int ? dialect.WritesEmptyIntAsZero : dialect.WritesEmptyHexAsZero;
        return text.Length == 0 && isZero ? "0" : text;
    }

    /// <summary>Whether <c>.config</c> has an assignment in the place of this entry.</summary>
    internal static bool HasLine(Configuration configuration, MenuNode node)
    {
        var dialect = configuration.Tree.Dialect;
        if (node.Symbol is not { Type: not SymbolType.Unknown } symbol || symbol is Choice)
            return false;
        if (node != symbol.FirstNode && dialect.WrittenSymbols != WrittenSymbols.EveryDefinition)
            return false;
        if (dialect.OmitsModules && configuration.ValueOf(symbol) == Tristate.M)
            return false;
        return dialect.WrittenSymbols != WrittenSymbols.Active || configuration.IsWritten(symbol);
    }

    private static bool HasEndComment(Configuration configuration, MenuNode node)
    {
        var dialect = configuration.Tree.Dialect;
        if (node.Kind != NodeKind.Menu || !dialect.WritesMenuEnds)
            return false;
        return (node.HasEntries || dialect.WritesEmptyMenuEnds) && configuration.IsVisible(node);
    }

    private static void AddLine(ByteWriter text, Configuration configuration, Symbol symbol)
    {
        string prefix = configuration.Tree.Prefix;
        if (symbol.IsLogical && configuration.ValueOf(symbol) == Tristate.N)
            text.Add("# "u8).Add(prefix).Add(symbol.Name).Add(" is not set\n"u8);
        else
            text.Add(prefix).Add(symbol.Name).Add("="u8).Add(AsWritten(configuration, symbol)).Add("\n"u8);
    }

    private static bool BelongsInDefconfig(Configuration configuration, Symbol symbol) =>
        configuration.IsWritten(symbol)
        && configuration.IsChangeable(symbol)
        && configuration.TextOf(symbol) != DefaultText(configuration, symbol)
        && !IsDefaultPick(configuration, symbol);

    private static bool IsDefaultPick(Configuration configuration, Symbol symbol) =>
        symbol is { Type: SymbolType.Bool, Choice: { IsOptional: false } choice }
        && configuration.ValueOf(symbol) == Tristate.Y
        && configuration.DefaultPickOf(choice) == symbol;

    // The tools' own idea of the default, which is not quite what evaluation would give: `imply` is not capped here.
    private static string DefaultText(Configuration configuration, Symbol symbol)
    {
        var dialect = configuration.Tree.Dialect;
        bool ignoresDefaults = symbol.Choice is not null && dialect.MembersIgnoreDefaults;
        var line = ignoresDefaults ? null : configuration.ActiveDefault(symbol);
        if (dialect.DefconfigComparesWithZero && symbol.Type is SymbolType.Int or SymbolType.Hex)
            return "0";
        if (!symbol.IsLogical)
        {
            string text = line?.Value is Symbol source ? configuration.SourceText(source) : "";
            if (text.Length == 0)
                text = Numbers.Unset(symbol.Type, dialect);
            return dialect.DefconfigComparesClamped ? configuration.Clamped(symbol, text) : text;
        }
        var value = line is null ? Tristate.N : configuration.LevelOf(line);
        value = value.Or(configuration.SelectLevelOf(symbol));
        if (symbol.Choice is null || symbol.Type == SymbolType.Bool)
            value = configuration.Rounded(symbol, value);
        return value.Or(configuration.ImpliedLevel(symbol)).Spelling();
    }
}
