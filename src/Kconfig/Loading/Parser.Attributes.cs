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
            string place = entry is null ? "here: no entry is open" : $"under '{entry.Kind.ToString().ToLowerInvariant()}'";
            diagnostics.Error("misplaced", $"'{keyword.Spelling()}' cannot stand {place}", at);
            lexer.SkipStatement();
            lexer.SkipBodyOf(at);
            return;
        }
        switch (keyword)
        {
            case Keyword.Depends:
                ParseDependsOn(node, at);
                break;
            case Keyword.Select or Keyword.Imply:
                var kind = keyword == Keyword.Select ? PropertyKind.Select : PropertyKind.Imply;
                builder.Add(new Property(kind, node, at, ParseName(), ParseCondition()));
                break;
            case Keyword.Help or Keyword.DashedHelp:
                ParseHelp(node, at);
                break;
            case Keyword.Default or Keyword.DefBool or Keyword.DefTristate or Keyword.DefInt or Keyword.DefHex or Keyword.DefString:
                if (keyword != Keyword.Default)
                    SetType(node.Symbol!, TypeOf(keyword), at);
                var value = node.Kind == NodeKind.Choice ? ParseOperand() : ParseExpression();
                builder.Add(new Property(PropertyKind.Default, node, at, value, ParseCondition()));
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
                node.Symbol!.IsTransitional = node.Symbol.IsNeverWritten = true;
                break;
            case Keyword.Optional:
                ((Choice)node.Symbol!).IsOptional = true;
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

    private static bool Accepts(NodeKind kind, Keyword keyword) => kind switch
    {
        NodeKind.Config or NodeKind.MenuConfig => keyword is not (Keyword.Visible or Keyword.Optional or Keyword.On),
        NodeKind.Choice => keyword is Keyword.Prompt or Keyword.Bool or Keyword.Boolean or Keyword.Tristate or Keyword.Default
            or Keyword.Depends or Keyword.Help or Keyword.DashedHelp or Keyword.Optional,
        NodeKind.Menu => keyword is Keyword.Depends or Keyword.Visible,
        _ => keyword == Keyword.Depends,
    };

    private static SymbolType TypeOf(Keyword keyword) => keyword switch
    {
        Keyword.Tristate or Keyword.DefTristate => SymbolType.Tristate,
        Keyword.Int or Keyword.DefInt => SymbolType.Int,
        Keyword.Hex or Keyword.DefHex => SymbolType.Hex,
        Keyword.String or Keyword.DefString => SymbolType.String,
        _ => SymbolType.Bool,
    };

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
            diagnostics.Warning("type-conflict", $"{symbol} is declared both {old.Spelling()} and {type.Spelling()}; it is {symbol.Type.Spelling()}", at);
    }

    private void SetPrompt(MenuNode node, Location at, TextSlice text, Expr? condition)
    {
        if (node.PromptProperty is not null)
            diagnostics.Warning("second-prompt", $"{node.Symbol} already has a prompt in this definition", at);
        node.PromptText = PromptOf(node, text, at);
        node.PromptProperty = builder.Add(new Property(PropertyKind.Prompt, node, at, null, condition));
    }

    private TextSlice PromptOf(MenuNode node, TextSlice text, Location at)
    {
        // Titles go into .config, so they are copied out of the file, which may be forgotten.
        bool isTitle = node.Symbol is null;
        if (text.Bytes is not [(byte)' ' or (byte)'\t', ..] || (dialect.LastAttributeWins && isTitle))
            return isTitle ? new(text.Text!) : text;
        diagnostics.Warning("leading-blank", "the blanks at the start of this text are ignored", at);
        return new(text.Text!.TrimStart(' ', '\t'));
    }

    private void ParseDependsOn(MenuNode node, Location at)
    {
        if (lexer.Keyword != Keyword.On)
            throw Expected("'on'");
        lexer.Next();
        var dependency = ParseExpression();
        if (lexer.Keyword == Keyword.If)
        {
            Require(Feature.ConditionalDepends, "'depends on X if Y'", lexer.Location);
            dependency = tree.Pool.Join(ExprKind.Or, Simplifier.AgainstN(tree, ParseCondition()!, ExprKind.Equal), dependency);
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
        string? fault = node.HelpSource.Exists ? "a second help text" : text.Bytes.ContainsAnyExcept(" \t\n"u8) ? null : "a blank help text";
        if (fault is not null && dialect.Has(Feature.SloppyEntries))
            diagnostics.Warning("odd-help", $"{node.Symbol} has {fault}", at);
        else if (fault is not null)
            Require(Feature.SloppyEntries, fault, at);
        node.HelpSource = text;
    }

    private void ParseOption(MenuNode node, Location line)
    {
        var (name, at, symbol) = (lexer.Text, lexer.Location, node.Symbol!);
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
                Require(Feature.Options, "'option defconfig_list'", line, "list the files in the variable KCONFIG_DEFCONFIG_LIST");
                tree.DefconfigList ??= symbol;
                symbol.IsNeverWritten |= !dialect.WritesHiddenDefaults;
                break;
            case "allnoconfig_y":
                Require(Feature.Options, "'option allnoconfig_y'", line, "set the symbol in a KCONFIG_ALLCONFIG file");
                symbol.IsOnInAllNoConfig = true;
                break;
            case "env" when argument is not null && (dialect.Has(Feature.OptionEnv) || !dialect.Has(Feature.UnknownOptions)):
                Require(Feature.OptionEnv, "'option env'", line);
                ReadEnvironment(node, argument, at);
                break;
            case "env" when argument is not null:
                // These tools skip the line, which would leave the symbol empty without a word.
                diagnostics.Add(OtherDialects.Refuse(dialect, Feature.OptionEnv, "'option env', and skips it", line) with { Severity = Severity.Warning });
                break;
            default:
                var severity = dialect.Has(Feature.UnknownOptions) ? Severity.Warning : Severity.Error;
                diagnostics.Add(new Diagnostic(severity, "unknown-option", $"there is no option '{name}'", at));
                break;
        }
    }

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
