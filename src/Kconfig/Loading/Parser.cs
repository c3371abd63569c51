using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// Reads statements into a <see cref="TreeBuilder"/>. Macros and <c>source</c> make order matter, so the whole tree is read in one
/// pass. This part holds the statements; the others hold attributes, expressions and <c>source</c>.
/// </summary>
internal sealed partial class Parser
{
    private readonly TreeBuilder builder;
    private readonly KconfigTree tree;
    private readonly Dialect dialect;
    private readonly Host host;
    private readonly DiagnosticBag diagnostics;
    private readonly MacroExpander macros;
    private Lexer lexer = null!;

    // The entry that attribute lines belong to. As in the C tools, it stays open past the end of a sourced file.
    private MenuNode? entry;
    private bool sawStatement;

    // How many blocks were open when the present file began.
    private int fileDepth;

    public Parser(TreeBuilder builder, Host host, DiagnosticBag diagnostics)
    {
        (this.builder, this.host, this.diagnostics) = (builder, host, diagnostics);
        (tree, dialect) = (builder.Tree, builder.Tree.Dialect);
        macros = new MacroExpander(host, dialect, diagnostics);
    }

    /// <inheritdoc cref="LoadOptions.NamesProbes"/>
    public bool NamesProbes { get; init; }

    public CancellationToken Cancellation { get; init; }

    public void ParseTree(SourceFile top)
    {
        ParseFile(top);
        string title = tree.Root.Prompt ?? dialect.DefaultTitle;
        tree.Root.PromptText = new(dialect.Has(Feature.SymbolsInPaths) ? EarlyValues.Expand(title, tree, host) : title);
        tree.Root.PromptProperty = new Property(PropertyKind.Prompt, tree.Root, tree.Root.Location, null, null);
        tree.Variables = [.. dialect.Has(Feature.Macros) ? macros.UsedVariables : macros.UsedVariables.Reverse()];
        if (dialect.ModulesByName)
            tree.Modules ??= tree.Defined("MODULES");
    }

    private void ParseFile(SourceFile file)
    {
        var (outerLexer, outerDepth) = (lexer, fileDepth);
        (lexer, fileDepth) = (new Lexer(file, dialect, macros, diagnostics), builder.Depth);
        openFiles.Add(file.Name);
        if (readFiles.Add(file.Name))
            tree.FileList.Add(file);
        while (lexer.Kind != TokenKind.EndOfFile)
        {
            try
            {
                ParseStatements();
            }
            catch (SyntaxException e)
            {
                diagnostics.Add(e.Diagnostic);
                lexer.SkipStatement();
            }
        }
        for (; builder.Depth > fileDepth; builder.CloseBlock())
            diagnostics.Error("unclosed-block", $"this block has no '{Ending(builder.Block.Kind).Spelling()}' in its file", builder.Block.Location);
        openFiles.RemoveAt(openFiles.Count - 1);
        host.KconfigSource?.Close(file);
        (lexer, fileDepth) = (outerLexer, outerDepth);
    }

    private void ParseStatements()
    {
        for (lexer.Next(); lexer.Kind != TokenKind.EndOfFile; lexer.Next())
        {
            if (lexer.Kind == TokenKind.EndOfLine)
                continue;
            if (lexer.Kind != TokenKind.Word)
                throw Expected("a statement");
            ParseStatement(lexer.Keyword, lexer.Location);
            sawStatement = true;
            ExpectEndOfLine();
        }
    }

    private void ParseStatement(Keyword keyword, Location at)
    {
        if (keyword == Keyword.None || !IsKeywordHere(keyword))
        {
            ParseAssignment(keyword, at);
            return;
        }
        lexer.Next();
        ParseKeywordStatement(keyword, at);
    }

    private void ParseKeywordStatement(Keyword keyword, Location at)
    {
        switch (keyword)
        {
            case Keyword.Config or Keyword.Menuconfig:
                ParseConfig(keyword == Keyword.Config ? NodeKind.Config : NodeKind.MenuConfig, at);
                break;
            case Keyword.Menu or Keyword.Comment:
                if (keyword == Keyword.Menu)
                    RefuseInChoice(keyword, at);
                entry = Begin(keyword == Keyword.Menu ? NodeKind.Menu : NodeKind.Comment, null, at);
                SetPrompt(entry, at, ParseText("a title"), null);
                break;
            case Keyword.Choice:
                ParseChoice(at);
                break;
            case Keyword.If:
                entry = null;
                var block = Begin(NodeKind.If, null, at);
                builder.Add(new Property(PropertyKind.DependsOn, block, at, null, ParseExpression()));
                break;
            case Keyword.Endif or Keyword.Endmenu or Keyword.Endchoice:
                CloseBlock(keyword, at);
                break;
            case Keyword.Source or Keyword.Rsource or Keyword.Osource or Keyword.Orsource:
                ParseSource(keyword, at);
                break;
            case Keyword.Mainmenu:
                if (sawStatement || openFiles.Count > 1)
                    Require(Feature.LateMainMenu, "'mainmenu' after other statements", at);
                entry = null;
                tree.Root.PromptText = PromptOf(tree.Root, ParseText("a title"), at);
                break;
            default:
                ParseAttribute(keyword, at);
                break;
        }
    }

    private void ParseConfig(NodeKind kind, Location at)
    {
        if (kind == NodeKind.MenuConfig && builder.OpenChoice() is not null)
            Require(Feature.SourceInChoice, "'menuconfig' in a choice", at);
        // If the name is bad, a stand-in takes the attributes, so that they raise no further errors.
        if (lexer.Kind != TokenKind.Word)
            entry = new MenuNode(kind, new Symbol(0, ""), null, at);
        var name = lexer.Location;
        var symbol = ParseName();
        if (symbol.IsConstant)
        {
            entry = new MenuNode(kind, new Symbol(0, ""), null, at);
            throw new SyntaxException("constant-defined", $"'{symbol}' is a constant, and cannot be defined", name);
        }
        entry = builder.Add(kind, symbol, at);
    }

    private void ParseChoice(Location at)
    {
        RefuseInChoice(Keyword.Choice, at);
        string name = "";
        if (lexer.Kind == TokenKind.Word || (lexer.Kind == TokenKind.String && dialect.LastAttributeWins))
        {
            Require(Feature.NamedChoices, "a name on a choice", lexer.Location);
            name = lexer.Text;
            lexer.Next();
        }
        var choice = tree.Table.Choice(name);
        if (dialect.Choices == ChoiceAlgorithm.Priorities)
            choice.Type = SymbolType.Bool;
        entry = Begin(NodeKind.Choice, choice, at);
    }

    private void RefuseInChoice(Keyword keyword, Location at)
    {
        if (builder.OpenChoice() is { } choice && (builder.Block.Symbol == choice || !dialect.Has(Feature.SourceInChoice)) && !dialect.LastAttributeWins)
            diagnostics.Error("misplaced", $"'{keyword.Spelling()}' cannot stand inside a choice", at);
    }

    private MenuNode Begin(NodeKind kind, Symbol? symbol, Location at)
    {
        if (builder.Depth > Limits.BlockDepth)
            diagnostics.Stop(Diagnostic.Error("nesting-limit", $"blocks nest more than {Limits.BlockDepth} deep", at));
        return builder.Add(kind, symbol, at);
    }

    private void CloseBlock(Keyword keyword, Location at)
    {
        entry = null;
        if (builder.Depth == fileDepth)
            throw new SyntaxException("unmatched-end", $"this '{keyword.Spelling()}' closes nothing that was opened in its file", at);
        var block = builder.Block;
        builder.CloseBlock();
        if (Ending(block.Kind) == keyword)
            return;
        // Where the block just outside is the one meant, the inner one lacks its end: close both, to report one error.
        if (builder.Depth > fileDepth && Ending(builder.Block.Kind) == keyword)
            builder.CloseBlock();
        throw new SyntaxException("unmatched-end", $"the block at {block.Location} needs '{Ending(block.Kind).Spelling()}' here", at);
    }

    private static Keyword Ending(NodeKind kind) => kind switch { NodeKind.If => Keyword.Endif, NodeKind.Menu => Keyword.Endmenu, _ => Keyword.Endchoice };

    private void ParseAssignment(Keyword foreign, Location at)
    {
        string name = lexer.Text;
        lexer.Next();
        if (lexer.Kind is TokenKind.Equal or TokenKind.ColonEqual or TokenKind.PlusEqual)
        {
            entry = null;
            Require(Feature.Macros, "variables", at);
            macros.Assign(name, lexer.Kind, lexer.ReadAssignedText(), at);
        }
        else if (foreign == Keyword.Option)
        {
            ParseAttribute(foreign, at);
        }
        else if (foreign != Keyword.None)
        {
            Require(foreign.Needs(), $"'{name}'", at);
            ParseKeywordStatement(foreign, at);
        }
        else
        {
            diagnostics.Error("unknown-statement", $"'{name}' is not a statement{NearestNames.Hint(name, Keywords.All)}", at);
            lexer.SkipStatement();
            lexer.SkipBodyOf(at);
        }
    }

    private bool IsKeywordHere(Keyword keyword) => keyword.Needs() is var feature && (feature == Feature.None || dialect.Has(feature));

    /// <summary>Records the error but lets parsing go on, since the meaning is known.</summary>
    private void Require(Feature feature, string what, Location at, string? remedy = null)
    {
        if (!dialect.Has(feature))
            diagnostics.Add(OtherDialects.Refuse(dialect, feature, what, at, remedy));
    }

    private TextSlice ParseText(string what)
    {
        if (lexer.Kind == TokenKind.Word && lexer.Keyword != Keyword.If)
            Require(Feature.UnquotedText, $"{what} without quotes", lexer.Location);
        else if (lexer.Kind != TokenKind.String)
            throw Expected($"{what} in quotes");
        var text = lexer.Slice;
        lexer.Next();
        return text;
    }

    private void ExpectEndOfLine()
    {
        if (lexer.Kind is not (TokenKind.EndOfLine or TokenKind.EndOfFile))
            throw Expected("the end of the line");
    }

    private SyntaxException Expected(string what) => new("syntax", $"expected {what}, found {lexer.Description}", lexer.Location);
}
