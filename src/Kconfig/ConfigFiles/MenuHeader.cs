using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The C header of the oldest tools, which follows <c>.config</c> line for line.</summary>
internal sealed class MenuHeader(Configuration configuration)
{
    private readonly KconfigTree tree = configuration.Tree;
    private readonly Dialect dialect = configuration.Tree.Dialect;
    private readonly ByteWriter text = new();

    public ReadOnlyMemory<byte> Render(WritingTime? time)
    {
        text.Add(new Banners(configuration, time).OfHeader());
        foreach (var node in tree.Root.Descendants())
        {
            if (node.Symbol is null && configuration.IsVisible(node))
                text.Add($"\n/*\n * {node.Prompt}\n */\n");
            else if (ConfigWriter.HasLine(configuration, node))
                AddSymbol(node.Symbol!);
        }
        return text.Bytes;
    }

    private void AddSymbol(Symbol symbol)
    {
        string macro = tree.Prefix + symbol.Name;
        var level = symbol.IsLogical ? configuration.ValueOf(symbol) : Tristate.Y;
        text.Add(level switch
        {
            Tristate.N => $"#undef {macro}\n",
            Tristate.M => $"#define {macro}_MODULE 1\n",
            _ => $"#define {macro} {CValue(symbol)}\n",
        });
        if (dialect.HeaderHasEnableMacros && level != Tristate.M)
            text.Add(level == Tristate.Y ? Enabled(symbol.Name, macro) : Disabled(symbol.Name));
    }

    private string CValue(Symbol symbol) => symbol.Type switch
    {
        SymbolType.Hex => Numbers.WithHexPrefix(configuration.TextOf(symbol)),
        SymbolType.Int when dialect.HeaderHasEnableMacros => ConfigWriter.AsWritten(configuration, symbol),
        SymbolType.Int or SymbolType.String => ConfigWriter.Spell(configuration, symbol),
        _ => "1",
    };

    private static string Enabled(string name, string macro) => $"""
        #define ENABLE_{name} 1
        #ifdef MAKE_SUID
        # define IF_{name}(...) __VA_ARGS__ "{macro}"
        #else
        # define IF_{name}(...) __VA_ARGS__
        #endif
        #define IF_NOT_{name}(...)

        """;

    private static string Disabled(string name) => $"""
        #define ENABLE_{name} 0
        #define IF_{name}(...)
        #define IF_NOT_{name}(...) __VA_ARGS__

        """;
}
