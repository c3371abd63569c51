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
    /// </summary>
    public static ReadOnlyMemory<byte> DotConfig(Configuration configuration, string? header = null)
    {
        var tree = configuration.Tree;
        int likelySize = tree.Symbols.Count * 10 + 256;
        var text = new ByteWriter(likelySize).Add(Banner(tree, header));
        var written = new bool[tree.AllSymbols.Count];
        bool afterMenu = false;
        var node = tree.Root.FirstChild;
        while (node is not null)
        {
            if (node.Symbol is { } symbol && !written[symbol.Id] && configuration.IsWritten(symbol))
            {
                written[symbol.Id] = true;
                if (afterMenu)
                    text.Add("\n"u8);
                AddLine(text, configuration, symbol);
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

    internal static string Banner(KconfigTree tree, string? header)
    {
        if (!tree.Dialect.WritesBanner)
            return header ?? "";
        return $"#\n# Automatically generated file; DO NOT EDIT.\n# {tree.Title}\n#\n";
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
            text.Add(prefix).Add(symbol.Name).Add("="u8).Add(Spell(configuration, symbol)).Add("\n"u8);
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
        if (!symbol.IsLogical)
        {
            string text = line?.Value is Symbol source ? configuration.SourceText(source) : "";
            if (text.Length == 0)
                text = Numbers.Unset(symbol.Type, dialect);
            return dialect.DefconfigComparesClamped ? configuration.Clamped(symbol, text) : text;
        }
        var value = Tristate.N;
        if (line is not null)
            value = configuration.Evaluate(line.Value).And(configuration.Evaluate(line.Condition));
        value = value.Or(configuration.SelectionOf(symbol));
        if (symbol.Choice is null || symbol.Type == SymbolType.Bool)
            value = configuration.Rounded(symbol, value);
        return value.Or(configuration.ImpliedLevel(symbol)).Spelling();
    }
}
