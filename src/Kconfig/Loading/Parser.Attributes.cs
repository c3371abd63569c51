using Kconfig.Dialects;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

internal sealed partial class Parser
{
    private void ParseAttribute(Keyword keyword, Location at)
    {
        if (entry is not { } node || !Accepts(node.Kind, keyword))
        {
            SkipMisplaced(keyword, at);
            return;
        }
        switch (keyword)
        {
            case Keyword.Depends:
                ParseDependsOn(node, at);
                break;
            case Keyword.Requires:
                builder.Add(new Property(PropertyKind.DependsOn, node, at, null, ParseExpression()));
                break;
            case Keyword.Select or Keyword.Enable or Keyword.Imply:
                var kind = keyword == Keyword.Imply ? PropertyKind.Imply : PropertyKind.Select;
                builder.Add(new Property(kind, node, at, ParseName(), ParseCondition()));
                break;
            case Keyword.Help or Keyword.DashedHelp:
                ParseHelp(node, at);
                break;
            case Keyword.Default:
                ParseDefault(node, at);
                break;
            case Keyword.DefBool or Keyword.DefBoolean or Keyword.DefTristate:
            case Keyword.DefInt or Keyword.DefHex or Keyword.DefString:
                SetType(node.Symbol!, TypeOf(keyword), at);
                ParseDefault(node, at);
                break;
            case Keyword.Prompt:
                SetPrompt(node, at, ParseText("a prompt"), ParseCondition());
                break;
            case Keyword.Range:
                builder.Add(new RangeProperty(node, at, ParseOperand(), ParseOperand(), ParseCondition()));
                break;
            case Keyword.Visible:
                builder.Add(new Property(PropertyKind.VisibleIf, node, at, null, ParseCondition()));
                break;
            case Keyword.Modules:
                SetModules(node.Symbol!, at);
                break;
            case Keyword.Transitional:
                node.Symbol!.IsTransitional = true;
                node.Symbol.IsNeverWritten = true;
                break;
            case Keyword.Optional:
                ((Choice)node.Symbol!).IsOptional = true;
                break;
            case Keyword.Reset:
                var choice = (Choice)node.Symbol!;
                choice.Resets = [.. choice.Resets, ParseCondition()];
                break;
            case Keyword.Option:
                while (lexer.Kind == TokenKind.Word)
                    ParseOption(node, at);
                break;
            default:
                ParseType(node, TypeOf(keyword), at);
                break;
        }
    }

    private void SkipMisplaced(Keyword keyword, Location at)
    {
        string? open = entry?.Kind.ToString().ToLowerInvariant();
        string place = open is null ? "here: no entry is open" : $"under '{open}'";
        diagnostics.Error("misplaced", $"'{keyword.Spelling()}' cannot stand {place}", at);
        lexer.SkipStatement();
        lexer.SkipBodyOf(at);
    }

    private static bool Accepts(NodeKind kind, Keyword keyword) => kind switch
    {
        _ when keyword is Keyword.Depends or Keyword.Requires => true,
        NodeKind.Config or NodeKind.MenuConfig =>
            keyword is not (Keyword.Visible or Keyword.Optional or Keyword.Reset or Keyword.On),
        NodeKind.Choice => keyword is Keyword.Prompt or Keyword.Bool or Keyword.Boolean or Keyword.Tristate
            or Keyword.Default or Keyword.Help or Keyword.DashedHelp or Keyword.Optional or Keyword.Reset,
        NodeKind.Menu => keyword is Keyword.Visible,
        _ => false,
    };

    private static SymbolType TypeOf(Keyword keyword) => keyword switch
    {
        Keyword.Tristate or Keyword.DefTristate => SymbolType.Tristate,
        Keyword.Int or Keyword.DefInt => SymbolType.Int,
        Keyword.Hex or Keyword.DefHex => SymbolType.Hex,
        Keyword.String or Keyword.DefString => SymbolType.String,
        _ => SymbolType.Bool,
    };

    private void ParseDefault(MenuNode node, Location at)
    {
        var value = node.Kind == NodeKind.Choice ? ParseOperand() : ParseExpression();
        builder.Add(new Property(PropertyKind.Default, node, at, value, ParseCondition()));
    }

    private void ParseType(MenuNode node, SymbolType type, Location at)
    {
        bool hasPrompt = lexer.Kind is TokenKind.String or TokenKind.Word;
        if (node.Kind == NodeKind.Choice && (type == SymbolType.Tristate || !hasPrompt))
            Require(Feature.TristateChoices, $"'{type.Spelling()}' on a choice", at);
        else if (node.Kind == NodeKind.Choice)
            Require(Feature.TypedChoicePrompt, "'bool' with a prompt on a choice", at);
        if (node.Kind != NodeKind.Choice || dialect.Has(Feature.TristateChoices))
            SetType(node.Symbol!, type, at);
        if (hasPrompt)
            SetPrompt(node, at, ParseText("a prompt"), ParseCondition());
    }

    private void SetType(Symbol symbol, SymbolType type, Location at)
    {
        var old = symbol.Type;
        if (old == SymbolType.Unknown || dialect.LastAttributeWins)
            symbol.Type = type;
        if (old != SymbolType.Unknown && old != type)
        {
            string both = $"{old.Spelling()} and {type.Spelling()}";
            string message = $"{symbol} is declared both {both}; it is {symbol.Type.Spelling()}";
            string conf = $"ignoring type redefinition of '{symbol}' from '{ConfName(old)}' to '{ConfName(type)}'";
            diagnostics.Warning("type-conflict", message, at, ConfText.Warning(entry?.Location ?? at, conf));
        }
    }

    private string ConfName(SymbolType type) => type switch
    {
        SymbolType.Bool => new ConfWording(dialect).Bool,
        SymbolType.Int => "integer",
        _ => type.Spelling(),
    };

    private void SetPrompt(MenuNode node, Location at, TextSlice text, Expr? condition)
    {
        if (node.PromptProperty is not null)
            diagnostics.Warning("second-prompt", $"{node.Symbol} already has a prompt in this definition", at);
        node.PromptText = PromptOf(node, text, at);
        node.PromptProperty = builder.Add(new Property(PropertyKind.Prompt, node, at, null, condition));
    }

    private TextSlice PromptOf(MenuNode node, TextSlice text, Location at)
    {
        bool isTitle = node.Symbol is null;
        bool keepsBlanks = dialect.KeepsLeadingBlanks || (dialect.LastAttributeWins && isTitle);
        if (text.Bytes is [(byte)' ' or (byte)'\t', ..] && !keepsBlanks)
        {
            diagnostics.Warning("leading-blank", "the blanks at the start of this text are ignored", at);
            return new(text.Text!.TrimStart(' ', '\t'));
        }
        // Titles go into .config, so they are copied out of the file, which may be forgotten.
        return isTitle ? new(text.Text!) : text;
    }

    private void ParseDependsOn(MenuNode node, Location at)
    {
        if (lexer.Keyword == Keyword.On)
            lexer.Next();
        else if (!dialect.Has(Feature.FirstSpellings))
            throw Expected("'on'");
        var dependency = ParseExpression();
        if (lexer.Keyword == Keyword.If)
        {
            Require(Feature.ConditionalDepends, "'depends on X if Y'", lexer.Location);
            var isWaived = Simplifier.AgainstN(tree, ParseCondition()!, ExprKind.Equal);
            dependency = tree.Pool.Join(ExprKind.Or, isWaived, dependency);
        }
        builder.Add(new Property(PropertyKind.DependsOn, node, at, null, dependency));
    }

    private void ParseHelp(MenuNode node, Location at)
    {
        if (lexer.Kind is not (TokenKind.EndOfLine or TokenKind.EndOfFile))
        {
            diagnostics.Add(Expected("the end of the line, with the help text below it").Diagnostic);
            lexer.SkipStatement();
        }
        var text = lexer.ReadHelp();
        if (node.HelpSource.Exists)
            ReportOddHelp(node, "a second help text", at);
        else if (!text.Bytes.ContainsAnyExcept(" \t\n"u8))
            ReportOddHelp(node, "a blank help text", at);
        node.HelpSource = text;
    }

    private void ReportOddHelp(MenuNode node, string fault, Location at)
    {
        if (dialect.Has(Feature.SloppyEntries))
            diagnostics.Warning("odd-help", $"{node.Symbol} has {fault}", at);
        else
            Require(Feature.SloppyEntries, fault, at);
    }

    private void ParseOption(MenuNode node, Location line)
    {
        var symbol = node.Symbol!;
        string name = lexer.Text;
        var at = lexer.Location;
        lexer.Next();
        string? argument = null;
        if (lexer.Kind == TokenKind.Equal)
        {
            lexer.Next();
            argument = ParseText("a value").Text;
        }
        switch (name)
        {
            case "modules":
                Require(Feature.Options, "'option modules'", line, "write `modules`");
                SetModules(symbol, at);
                break;
            case "defconfig_list":
                const string remedy = "list the files in the variable KCONFIG_DEFCONFIG_LIST";
                Require(Feature.Options, "'option defconfig_list'", line, remedy);
                tree.DefconfigList ??= symbol;
                symbol.IsNeverWritten |= !dialect.WritesHiddenDefaults;
                break;
            case "allnoconfig_y":
                Require(Feature.Options, "'option allnoconfig_y'", line, "set the symbol in a KCONFIG_ALLCONFIG file");
                symbol.IsOnInAllNoConfig = true;
                break;
            case "env" when argument is not null && SkipsOptionEnv:
                // Skipping the line would leave the symbol empty without a word.
                var refusal = OtherDialects.Refuse(dialect, Feature.OptionEnv, "'option env', and skips it", line);
                diagnostics.Add(refusal with { Severity = Severity.Warning });
                break;
            case "env" when argument is not null:
                Require(Feature.OptionEnv, "'option env'", line);
                ReadEnvironment(node, argument, at);
                break;
            default:
                var severity = dialect.Has(Feature.UnknownOptions) ? Severity.Warning : Severity.Error;
                diagnostics.Add(new Diagnostic(severity, "unknown-option", $"there is no option '{name}'", at));
                break;
        }
    }

    private bool SkipsOptionEnv => !dialect.Has(Feature.OptionEnv) && dialect.Has(Feature.UnknownOptions);

    private void ReadEnvironment(MenuNode node, string variable, Location at)
    {
        node.Symbol!.IsNeverWritten = true;
        string? value = host.Variable(variable);
        macros.UsedVariables.TryAdd(variable, value ?? "");
        if (value is null)
            diagnostics.Warning("unset-variable", $"the environment variable {variable} is not set", at);
        else
            builder.Add(new Property(PropertyKind.Default, node, at, tree.Table.Constant(value), null));
    }

    private void SetModules(Symbol symbol, Location at)
    {
        if (tree.Modules is { } first && first != symbol)
            diagnostics.Error("second-modules", $"{first} is already the modules switch, at {first.Location}", at);
        tree.Modules ??= symbol;
    }
}
