using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The text of the files that a build reads.</summary>
/// <param name="configuration">The values.</param>
/// <param name="negatives">List every symbol but the strings, with 0 or n where it is off, as <c>KCONFIG_NEGATIVES</c> asks.</param>
internal sealed class GeneratedText(Configuration configuration, bool negatives = false)
{
    private readonly KconfigTree tree = configuration.Tree;
    private readonly Dialect dialect = configuration.Tree.Dialect;
    private readonly Symbol[] symbols = HashOrder.Of(configuration.Tree);

    private IEnumerable<Symbol> Listed => symbols.Where(IsListed);

    /// <summary><c>autoconf.h</c>. <paramref name="header"/> takes the place of the banner, in a dialect that has none.</summary>
    public ReadOnlyMemory<byte> CHeader(string? header = null)
    {
        string pad = dialect.PaddedHeaderBanner ? " *\n" : "";
        var text = NewText().Add(dialect.WritesBanner ? $"/*\n{pad} * Automatically generated file; DO NOT EDIT.\n * {tree.Title}\n{pad} */\n" : header ?? "");
        foreach (var symbol in symbols)
        {
            var value = configuration.ValueOf(symbol);
            if (dialect.WritesEnabledMacros && symbol.IsLogical)
            {
                text.Add($"#define __enabled_{tree.Prefix}{symbol.Name} {(value == Tristate.Y ? 1 : 0)}\n");
                text.Add($"#define __enabled_{tree.Prefix}{symbol.Name}_MODULE {(value == Tristate.M ? 1 : 0)}\n");
            }
            if (IsListed(symbol))
                text.Add("#define "u8).Add(tree.Prefix).Add(symbol.Name).Add(value == Tristate.M ? "_MODULE "u8 : " "u8).Add(CValue(symbol)).Add("\n"u8);
        }
        return text.Bytes;
    }

    /// <summary><c>auto.conf</c>, which Makefiles include.</summary>
    public ReadOnlyMemory<byte> AutoConf()
    {
        var text = NewText().Add(ConfigWriter.Banner(tree, null));
        foreach (var (name, value) in AutoConfValues())
            text.Add(tree.Prefix).Add(name).Add("="u8).Add(value).Add("\n"u8);
        return text.Bytes;
    }

    public ReadOnlyMemory<byte> TristateConf()
    {
        var text = NewText().Add(ConfigWriter.Banner(tree, null));
        foreach (var symbol in Listed.Where(symbol => symbol.Type == SymbolType.Tristate))
            text.Add(tree.Prefix).Add(symbol.Name).Add(configuration.ValueOf(symbol) == Tristate.Y ? "=Y\n"u8 : "=M\n"u8);
        return text.Bytes;
    }

    public ReadOnlyMemory<byte> RustcCfg()
    {
        var text = NewText();
        foreach (var symbol in Listed.Where(symbol => !IsOff(symbol)))
        {
            string value = symbol.Type == SymbolType.Hex ? Numbers.WithHexPrefix(configuration.TextOf(symbol)) : configuration.TextOf(symbol);
            if (symbol.IsLogical)
                text.Add("--cfg="u8).Add(tree.Prefix).Add(symbol.Name).Add("\n"u8);
            text.Add("--cfg="u8).Add(tree.Prefix).Add(symbol.Name).Add("="u8).Add(ConfigLine.Quote(value, dialect)).Add("\n"u8);
        }
        return text.Bytes;
    }

    /// <summary><c>auto.conf.cmd</c>: the rules by which <c>make</c> knows that <paramref name="autoConf"/> is out of date.</summary>
    public ReadOnlyMemory<byte> Dependencies(string autoConf)
    {
        var layout = dialect.DependencyLayout;
        bool named = layout == DependencyLayout.NamedTarget;
        string files = string.Concat((named ? tree.Files : tree.Files.Reverse()).Select(file => $" \\\n\t{file.Name}"));
        string Guards(string before, string target) =>
            string.Concat(tree.Variables.Select(v => $"{before}ifneq \"$({v.Key})\" \"{v.Value}\"\n{target}: FORCE\nendif\n"));
        return RawText.Encode(layout switch
        {
            DependencyLayout.NamedTarget =>
                $"autoconfig := {autoConf}\n\ndeps_config :={files} \\\n\n$(autoconfig): $(deps_config)\n$(deps_config): ;\n{Guards("\n", "$(autoconfig)")}",
            DependencyLayout.OneLineRule => $"deps_config :={files} \\\n\n{autoConf}: $(deps_config)\n\n{Guards("", autoConf)}\n$(deps_config): ;\n",
            _ => $"deps_config :={files}\n\n{autoConf}: \\\n\t$(deps_config)\n\n{Guards("", autoConf)}\n$(deps_config): ;\n",
        });
    }

    internal IEnumerable<(string Name, string Value)> AutoConfValues() =>
        Listed.Select(symbol => (symbol.Name, dialect.QuotesAutoConf ? ConfigWriter.Spell(configuration, symbol) : configuration.TextOf(symbol)));

    private bool IsOff(Symbol symbol) => symbol.IsLogical && configuration.ValueOf(symbol) == Tristate.N;

    private bool IsListed(Symbol symbol) =>
        symbol.Type != SymbolType.Unknown
        && (dialect.HeaderListsAll || (negatives && symbol.Type != SymbolType.String) || (configuration.IsWritten(symbol) && !IsOff(symbol)));

    private string CValue(Symbol symbol) => symbol.Type switch
    {
        SymbolType.Hex => Numbers.WithHexPrefix(configuration.TextOf(symbol)),
        SymbolType.Int when configuration.TextOf(symbol) == "" && (dialect.HeaderListsAll || dialect.HonoursNegatives) => "0",
        SymbolType.Int or SymbolType.String => ConfigWriter.Spell(configuration, symbol),
        _ => IsOff(symbol) ? "0" : "1",
    };

    private ByteWriter NewText() => new(tree.Symbols.Count * 4 + 256);
}
