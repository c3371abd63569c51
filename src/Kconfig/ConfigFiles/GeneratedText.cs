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
/// <param name="time">For the banners; null for no date.</param>
internal sealed class GeneratedText(Configuration configuration, bool negatives = false, WritingTime? time = null)
{
    private readonly Banners banners = new(configuration, time);
    private readonly KconfigTree tree = configuration.Tree;
    private readonly Dialect dialect = configuration.Tree.Dialect;
    private readonly Symbol[] symbols = HashOrder.Of(configuration.Tree);

    private IEnumerable<Symbol> Listed => symbols.Where(IsListed);

    private bool DefinesEmptyIntAsZero => dialect.HeaderListsAll || dialect.HonoursNegatives;

    /// <summary>
    /// <c>autoconf.h</c>. <paramref name="header"/> takes the place of the banner, in a dialect that has none.
    /// </summary>
    public ReadOnlyMemory<byte> CHeader(string? header = null)
    {
        var text = NewText().Add(banners.OfHeader(header));
        foreach (var symbol in symbols)
        {
            bool hasMacros = dialect.WritesEnabledMacros && symbol is { IsLogical: true, Name.Length: > 0 };
            if (hasMacros && !dialect.EnabledMacrosNeedLine)
                AddEnabledMacros(text, symbol);
            if (IsListed(symbol))
                AddDefine(text, symbol);
            if (hasMacros && dialect.EnabledMacrosNeedLine && configuration.IsWritten(symbol))
                AddEnabledMacros(text, symbol);
        }
        return text.Bytes;
    }

    /// <summary><c>auto.conf</c>, which Makefiles include.</summary>
    public ReadOnlyMemory<byte> AutoConf()
    {
        var text = NewText().Add(banners.OfConfig());
        foreach (var (name, value) in AutoConfValues())
            text.Add(tree.Prefix).Add(name).Add("="u8).Add(value).Add("\n"u8);
        return text.Bytes;
    }

    public ReadOnlyMemory<byte> TristateConf()
    {
        var text = NewText().Add(dialect.TristateBanner ?? banners.OfConfig());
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
            DependencyLayout.NoVariables =>
                $"deps_config :={fileList}\n\n{autoConf}: \\\n\t$(deps_config)\n\n$(deps_config): ;\n",
            DependencyLayout.ConfigAndHeader or DependencyLayout.HeaderAfterConfig =>
                $"deps_config :={fileList}\n\n"
                + $".config {dialect.HeaderFile}: $(deps_config)\n\n"
                + (layout == DependencyLayout.HeaderAfterConfig ? $"{dialect.HeaderFile}: .config\n\n" : "")
                + "$(deps_config):\n",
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
        if (symbol.Type == SymbolType.Unknown || symbol.Name.Length == 0)
            return false;
        if (dialect.HeaderListsAll || (negatives && symbol.Type != SymbolType.String))
            return true;
        return configuration.IsWritten(symbol) && !IsOff(symbol);
    }

    private void AddDefine(ByteWriter text, Symbol symbol)
    {
        text.Add("#define "u8).Add(tree.Prefix).Add(symbol.Name);
        if (configuration.ValueOf(symbol) == Tristate.M)
            text.Add("_MODULE"u8);
        text.Add(" "u8).Add(CValue(symbol)).Add("\n"u8);
    }

    private void AddEnabledMacros(ByteWriter text, Symbol symbol)
    {
        var value = configuration.ValueOf(symbol);
        text.Add($"#define __enabled_{tree.Prefix}{symbol.Name} {(value == Tristate.Y ? 1 : 0)}\n");
        text.Add($"#define __enabled_{tree.Prefix}{symbol.Name}_MODULE {(value == Tristate.M ? 1 : 0)}\n");
    }

    private string CValue(Symbol symbol) => symbol.Type switch
    {
        SymbolType.Hex => Numbers.WithHexPrefix(configuration.TextOf(symbol)),
        SymbolType.Int when configuration.TextOf(symbol) == "" && DefinesEmptyIntAsZero => "0",
        SymbolType.Int or SymbolType.String => ConfigWriter.Spell(configuration, symbol),
        _ => IsOff(symbol) ? "0" : "1",
    };

    private ByteWriter NewText() => new(capacity: tree.Symbols.Count * 4 + 256);
}
