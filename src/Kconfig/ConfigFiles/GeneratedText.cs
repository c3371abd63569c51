using Kconfig.Dialects;
using Kconfig.Evaluation;
using Kconfig.Model;
using Kconfig.Text;

namespace Kconfig.ConfigFiles;

/// <summary>The text of the files that a build reads.</summary>
/// <param name="configuration">The values.</param>
/// <param name="negatives">
/// List every symbol but the strings, with 0 or n where it is off, as <c>KCONFIG_NEGATIVES</c> asks.
/// </param>
internal sealed class GeneratedText(Configuration configuration, bool negatives = false)
{
    private readonly KconfigTree tree = configuration.Tree;
    private readonly Dialect dialect = configuration.Tree.Dialect;
    private readonly Symbol[] symbols = HashOrder.Of(configuration.Tree);

    private IEnumerable<Symbol> Listed => symbols.Where(IsListed);

    private bool WritesEmptyIntAsZero => dialect.HeaderListsAll || dialect.HonoursNegatives;

    /// <summary>
    /// <c>autoconf.h</c>. <paramref name="header"/> takes the place of the banner, in a dialect that has none.
    /// </summary>
    public ReadOnlyMemory<byte> CHeader(string? header = null)
    {
        var text = NewText().Add(CBanner(header));
        foreach (var symbol in symbols)
        {
            var value = configuration.ValueOf(symbol);
            if (dialect.WritesEnabledMacros && symbol.IsLogical)
            {
                text.Add($"#define __enabled_{tree.Prefix}{symbol.Name} {(value == Tristate.Y ? 1 : 0)}\n");
                text.Add($"#define __enabled_{tree.Prefix}{symbol.Name}_MODULE {(value == Tristate.M ? 1 : 0)}\n");
            }
            if (!IsListed(symbol))
                continue;
            text.Add("#define "u8).Add(tree.Prefix).Add(symbol.Name);
            if (value == Tristate.M)
                text.Add("_MODULE"u8);
            text.Add(" "u8).Add(CValue(symbol)).Add("\n"u8);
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
        {
            var assignment = configuration.ValueOf(symbol) == Tristate.Y ? "=Y\n"u8 : "=M\n"u8;
            text.Add(tree.Prefix).Add(symbol.Name).Add(assignment);
        }
        return text.Bytes;
    }

    public ReadOnlyMemory<byte> RustcCfg()
    {
        var text = NewText();
        foreach (var symbol in Listed.Where(symbol => !IsOff(symbol)))
        {
            string value = configuration.TextOf(symbol);
            if (symbol.Type == SymbolType.Hex)
                value = Numbers.WithHexPrefix(value);
            string quoted = ConfigLine.Quote(value, dialect);
            if (symbol.IsLogical)
                text.Add("--cfg="u8).Add(tree.Prefix).Add(symbol.Name).Add("\n"u8);
            text.Add("--cfg="u8).Add(tree.Prefix).Add(symbol.Name).Add("="u8).Add(quoted).Add("\n"u8);
        }
        return text.Bytes;
    }

    /// <summary>
    /// <c>auto.conf.cmd</c>: the rules by which <c>make</c> knows that <paramref name="autoConf"/> is out of date.
    /// </summary>
    public ReadOnlyMemory<byte> Dependencies(string autoConf)
    {
        var layout = dialect.DependencyLayout;
        var files = layout == DependencyLayout.NamedTarget ? tree.Files : tree.Files.Reverse();
        string fileList = string.Concat(files.Select(file => $" \\\n\t{file.Name}"));
        string rules = layout switch
        {
            DependencyLayout.NamedTarget =>
                $"autoconfig := {autoConf}\n\n"
                + $"deps_config :={fileList} \\\n\n"
                + "$(autoconfig): $(deps_config)\n"
                + "$(deps_config): ;\n"
                + VariableGuards("$(autoconfig)", before: "\n"),
            DependencyLayout.OneLineRule =>
                $"deps_config :={fileList} \\\n\n"
                + $"{autoConf}: $(deps_config)\n\n"
                + VariableGuards(autoConf)
                + "\n$(deps_config): ;\n",
            _ =>
                $"deps_config :={fileList}\n\n"
                + $"{autoConf}: \\\n\t$(deps_config)\n\n"
                + VariableGuards(autoConf)
                + "\n$(deps_config): ;\n",
        };
        return RawText.Encode(rules);
    }

    internal IEnumerable<(string Name, string Value)> AutoConfValues() =>
        Listed.Select(symbol => (symbol.Name, AutoConfValue(symbol)));

    private string AutoConfValue(Symbol symbol) =>
        dialect.QuotesAutoConf ? ConfigWriter.Spell(configuration, symbol) : configuration.TextOf(symbol);

    // The target is out of date too when a variable that the tree read has changed.
    private string VariableGuards(string target, string before = "") =>
        string.Concat(tree.Variables.Select(variable =>
            $"{before}ifneq \"$({variable.Key})\" \"{variable.Value}\"\n{target}: FORCE\nendif\n"));

    private bool IsOff(Symbol symbol) => symbol.IsLogical && configuration.ValueOf(symbol) == Tristate.N;

    private bool IsListed(Symbol symbol)
    {
        if (symbol.Type == SymbolType.Unknown)
            return false;
        if (dialect.HeaderListsAll || (negatives && symbol.Type != SymbolType.String))
            return true;
        return configuration.IsWritten(symbol) && !IsOff(symbol);
    }

    private string CBanner(string? header)
    {
        if (!dialect.WritesBanner)
            return header ?? "";
        string pad = dialect.PaddedHeaderBanner ? " *\n" : "";
        return $"/*\n{pad} * Automatically generated file; DO NOT EDIT.\n * {tree.Title}\n{pad} */\n";
    }

    private string CValue(Symbol symbol) => symbol.Type switch
    {
        SymbolType.Hex => Numbers.WithHexPrefix(configuration.TextOf(symbol)),
        SymbolType.Int when configuration.TextOf(symbol) == "" && WritesEmptyIntAsZero => "0",
        SymbolType.Int or SymbolType.String => ConfigWriter.Spell(configuration, symbol),
        _ => IsOff(symbol) ? "0" : "1",
    };

    private ByteWriter NewText() => new(capacity: tree.Symbols.Count * 4 + 256);
}
