using Kconfig.Dialects;
using Kconfig.Hosting;
using Kconfig.Model;
using Kconfig.Syntax;
using Kconfig.Text;

namespace Kconfig.Loading;

/// <summary>
/// Reads statements into a <see cref="TreeBuilder"/>. Macros and <c>source</c> make order matter, so the whole tree is
/// read in one pass. This part holds the statements; the others hold attributes, expressions and <c>source</c>.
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
        this.builder = builder;
        this.host = host;
        this.diagnostics = diagnostics;
        tree = builder.Tree;
        dialect = tree.Dialect;
        macros = new MacroExpander(host, dialect, diagnostics);
    }

    /// <inheritdoc cref="LoadOptions.NamesProbes"/>
    public bool NamesProbes { get; init; }

    public CancellationToken Cancellation { get; init; }

    public void ParseTree(SourceFile top)
    {
        ParseFile(top);
        string title = tree.Root.Prompt ?? dialect.DefaultTitle;
        if (dialect.Has(Feature.SymbolsInPaths))
            title = EarlyValues.Expand(title, tree, host);
        tree.Root.PromptText = new(title);
        tree.Root.PromptProperty = new Property(PropertyKind.Prompt, tree.Root, tree.Root.Location, null, null);
        var variables = dialect.Has(Feature.Macros) ? macros.UsedVariables : macros.UsedVariables.Reverse();
        tree.Variables = [.. variables];
        if (dialect.ModulesByName)
            tree.Modules ??= tree.Defined("MODULES");
    }

    private void ParseFile(SourceFile file)
    {
        var outerLexer = lexer;
        int outerDepth = fileDepth;
        lexer = new Lexer(file, dialect, macros, diagnostics);
        fileDepth = builder.Depth;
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
        CloseUnclosedBlocks();
        openFiles.RemoveAt(openFiles.Count - 1);
        host.KconfigSource?.Close(file);
        lexer = outerLexer;
        fileDepth = outerDepth;
    }

    private void CloseUnclosedBlocks()
    {
        while (builder.Depth > fileDepth)
        {
            var block = builder.Block;
            string message = $"this block has no '{Ending(block.Kind).Spelling()}' in its file";
            diagnostics.Error("unclosed-block", message, block.Location);
            builder.CloseBlock();
        }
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
            case Keyword.Menu:
                RefuseInChoice(keyword, at);
                ParseTitled(NodeKind.Menu, at);
                break;
            case Keyword.Comment:
                ParseTitled(NodeKind.Comment, at);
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
                var title = PromptOf(tree.Root, ParseText("a title"), at);
                if (!dialect.IgnoresMainMenu)
                    tree.Root.PromptText = title;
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
        if (lexer.Kind != TokenKind.Word)
            entry = StandIn(kind, at);
        var name = lexer.Location;
        var symbol = ParseName();
        if (symbol.IsConstant)
        {
            entry = StandIn(kind, at);
            throw new SyntaxException("constant-defined", $"'{symbol}' is a constant, and cannot be defined", name);
        }
        entry = builder.Add(kind, symbol, at);
    }

    // Takes the attributes of an entry whose name is bad, so that they raise no further errors.
    private static MenuNode StandIn(NodeKind kind, Location at) => new(kind, new Symbol(0, ""), null, at);

    private void ParseTitled(NodeKind kind, Location at)
    {
        entry = Begin(kind, null, at);
        SetPrompt(entry, at, ParseText("a title"), null);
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
        if (builder.OpenChoice() is not { } choice || dialect.LastAttributeWins)
            return;
        // The older tools let it pass inside an `if` block of the choice.
        bool isDirectlyInside = builder.Block.Symbol == choice;
        if (isDirectlyInside || !dialect.Has(Feature.SourceInChoice))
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
        {
            string message = $"this '{keyword.Spelling()}' closes nothing that was opened in its file";
            throw new SyntaxException("unmatched-end", message, at);
        }
        var block = builder.Block;
        builder.CloseBlock();
        if (Ending(block.Kind) == keyword)
            return;
        // Where the block just outside is the one meant, the inner one lacks its end: close both, to report one error.
        if (builder.Depth > fileDepth && Ending(builder.Block.Kind) == keyword)
            builder.CloseBlock();
        string needed = Ending(block.Kind).Spelling();
        throw new SyntaxException("unmatched-end", $"the block at {block.Location} needs '{needed}' here", at);
    }

    private static Keyword Ending(NodeKind kind) => kind switch
    {
        NodeKind.If => Keyword.Endif,
        NodeKind.Menu => Keyword.Endmenu,
        _ => Keyword.Endchoice,
    };

    // The first word is no keyword in this dialect. It may name a variable, or be the `foreign` keyword of another.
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
            string hint = NearestNames.Hint(name, Keywords.All);
            diagnostics.Error("unknown-statement", $"'{name}' is not a statement{hint}", at);
            lexer.SkipStatement();
            lexer.SkipBodyOf(at);
        }
    }

    private bool IsKeywordHere(Keyword keyword)
    {
        var feature = keyword.Needs();
        return feature == Feature.None || dialect.Has(feature);
    }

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

    private SyntaxException Expected(string what) =>
        new("syntax", $"expected {what}, found {lexer.Description}", lexer.Location);
}
