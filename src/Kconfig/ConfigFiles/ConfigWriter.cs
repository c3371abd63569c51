using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The text of <c>.config</c> and of a minimal defconfig.</summary>
public static class ConfigWriter
{
    /// <summary>The whole configuration. <paramref name="header"/> takes the place of the banner, in a dialect that has none.</summary>
    public static ReadOnlyMemory<byte> DotConfig(Configuration configuration, string? header = null)
    {
        var (tree, dialect) = (configuration.Tree, configuration.Tree.Dialect);
        var text = new ByteWriter(tree.Symbols.Count * 10 + 256).Add(Banner(tree, header));
        var written = new bool[tree.AllSymbols.Count];
        bool afterMenu = false;
        for (var node = tree.Root.FirstChild; node is not null;)
        {
            if (node.Symbol is { } symbol && !written[symbol.Id] && configuration.IsWritten(symbol))
            {
                written[symbol.Id] = true;
                AddLine(afterMenu ? text.Add("\n"u8) : text, configuration, symbol);
                afterMenu = false;
            }
            else if (node.Symbol is null && configuration.IsVisible(node))
            {
                text.Add("\n#\n# "u8).Add(node.PromptText.Bytes).Add("\n#\n"u8);
                afterMenu = false;
            }

            var next = node.FirstChild;
            for (; next is null && node != tree.Root; (next, node) = (node.Next, node.Parent!))
            {
                if (node.Kind == NodeKind.Menu && dialect.WritesMenuEnds && (node.HasEntries || dialect.WritesEmptyMenuEnds) && configuration.IsVisible(node))
                {
                    text.Add("# end of "u8).Add(node.PromptText.Bytes).Add("\n"u8);
                    afterMenu = true;
                }
            }
            node = next;
        }
        return text.Bytes;
    }

    /// <summary>Only the values that differ from their defaults, as <c>savedefconfig</c> writes them.</summary>
    public static ReadOnlyMemory<byte> Defconfig(Configuration configuration)
    {
        var text = new ByteWriter();
        foreach (var symbol in configuration.Tree.SymbolList)
        {
            if (configuration.IsWritten(symbol) && configuration.IsChangeable(symbol)
                && configuration.TextOf(symbol) != DefaultText(configuration, symbol) && !IsDefaultPick(configuration, symbol))
            {
                AddLine(text, configuration, symbol);
            }
        }
        return text.Bytes;
    }

    /// <summary>The value as it stands after the <c>=</c>, with a string in quotes.</summary>
    internal static string Spell(Configuration configuration, Symbol symbol) =>
        symbol.Type == SymbolType.String ? ConfigLine.Quote(configuration.TextOf(symbol), configuration.Tree.Dialect) : configuration.TextOf(symbol);

    internal static string Banner(KconfigTree tree, string? header) =>
        tree.Dialect.WritesBanner ? $"#\n# Automatically generated file; DO NOT EDIT.\n# {tree.Title}\n#\n" : header ?? "";

    private static void AddLine(ByteWriter text, Configuration configuration, Symbol symbol)
    {
        if (symbol.IsLogical && configuration.ValueOf(symbol) == Tristate.N)
            text.Add("# "u8).Add(configuration.Tree.Prefix).Add(symbol.Name).Add(" is not set\n"u8);
        else
            text.Add(configuration.Tree.Prefix).Add(symbol.Name).Add("="u8).Add(Spell(configuration, symbol)).Add("\n"u8);
    }

    private static bool IsDefaultPick(Configuration configuration, Symbol symbol) =>
        symbol is { Type: SymbolType.Bool, Choice: { IsOptional: false } choice } && configuration.ValueOf(symbol) == Tristate.Y
        && configuration.DefaultPickOf(choice) == symbol;

    // The tools' own idea of the default, which is not quite what evaluation would give: `imply` is not capped here.
    private static string DefaultText(Configuration configuration, Symbol symbol)
    {
        var dialect = configuration.Tree.Dialect;
        var line = symbol.Choice is not null && dialect.MembersIgnoreDefaults ? null : configuration.ActiveDefault(symbol);
        if (!symbol.IsLogical)
        {
            string text = line?.Value is Symbol source ? configuration.SourceText(source) : "";
            text = text.Length > 0 ? text : Numbers.Unset(symbol.Type, dialect);
            return dialect.DefconfigComparesClamped ? configuration.Clamped(symbol, text) : text;
        }
        var value = line is null ? Tristate.N : configuration.Evaluate(line.Value).And(configuration.Evaluate(line.Condition));
        value = value.Or(configuration.SelectionOf(symbol));
        if (symbol.Choice is null || symbol.Type == SymbolType.Bool)
            value = configuration.Rounded(symbol, value);
        return value.Or(configuration.ImpliedLevel(symbol)).Spelling();
    }
}
